using CellMatch.Formats;

namespace CellMatch.Benchmarks;

/// <summary><c>exact</c> beside SCIP and CP-SAT on the same networks, in the library and through the command.</summary>
internal static class PeerBenchmarks
{
    private const double PeerLimit = 5;

    public static void Run(Setting setting)
    {
        Peers.WarmUp();
        setting.Output.Header(["Family", "Networks", "`exact`", .. Peers.All.Select(peer => peer.Name), "Ratio", "Ratio to tuned", "In a long file", "Its ratio"]);
        foreach (var (family, usual, longFile) in setting.Select(
            [("paper16", 1000, 20_000), ("disc30", 40, 5000), ("field30", 20, 2000), ("field30w", 8, 1000), ("field20low", 15, 2000)], row => row.Item1))
        {
            Network[] networks = Families.Make(family, setting.Seed, setting.Networks ?? usual);
            Timing[] ours = Ours.Time(networks, Ours.Exact);
            Timing[][] peers = [.. Peers.All.Select(peer => networks.Select(network => peer.Solve(network, PeerLimit)).ToArray())];
            Array.ForEach(peers, peer => CheckAgreement(family, ours, peer));

            string path = Path.Combine(setting.Scratch, family + ".jsonl");
            NetworkFile.WriteAll(path, Enumerable.Range(0, longFile).Select(i => Families.Make(family, setting.Seed + i)));
            double streamed = ToolRun.Of("solve", path, "--algorithm", "exact", "--threads", "1", "--json").Numbers("solve_seconds").Average();
            double plain = peers[..2].Min(Figures.Mean), tuned = peers[2..].Min(Figures.Mean);
            setting.Output.Row(
            [
                $"`{family}`", networks.Length, Figures.Time(ours.Mean()),
                .. peers.Select(peer => (Array.TrueForAll(peer, timing => timing.IsProved) ? "" : "> ") + Figures.Time(peer.Mean())),
                $"{plain / ours.Mean():N0}", $"{tuned / ours.Mean():N0}", $"{Figures.Time(streamed)} over {longFile:N0}", $"{plain / streamed:N0}",
            ]);
        }
    }

    /// <summary>A speed means nothing if the optima differ. A peer's tolerance lets it exceed ours on rare networks, which is said.</summary>
    public static void CheckAgreement(string family, Timing[] ours, Timing[] peer)
    {
        for (int i = 0; i < ours.Length; i++)
        {
            if (!ours[i].IsProved || (peer[i].IsProved && Math.Abs(ours[i].Objective - peer[i].Objective) > 1e-4))
            {
                Console.Error.WriteLine($"{family}, network {i}: ours {ours[i]}, the peer's {peer[i]}");
            }
        }
    }
}
