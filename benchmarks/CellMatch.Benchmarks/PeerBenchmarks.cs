using CellMatch.Formats;

namespace CellMatch.Benchmarks;

/// <summary><c>exact</c> beside SCIP and CP-SAT on the same networks, in the library and through the command.</summary>
internal static class PeerBenchmarks
{
    private const double PeerLimit = 30;

    public static void Run(Setting setting)
    {
        setting.Output.Header("Family", "Networks", "`exact`", "SCIP", "CP-SAT", "Ratio", "`solve_seconds`, long file", "Ratio");
        foreach (var (family, usual, longFile) in setting.Select(
            [("paper16", 1000, 20_000), ("disc30", 100, 5000), ("field30", 30, 2000), ("field30w", 30, 1000), ("field20low", 30, 2000)], row => row.Item1))
        {
            int count = setting.Networks ?? usual;
            Network[] networks = Families.Make(family, setting.Seed, count);
            Timing[] ours = Ours.Time(networks, Ours.Exact);

            // The peers load their native code on their first call.
            _ = (Peers.Scip(Families.Make("paper16", 0), Rules.Default, 1), Peers.CpSat(Families.Make("paper16", 0), 1));
            Timing[] scip = [.. networks.Select(network => Peers.Scip(network, Rules.Default, PeerLimit))];
            Timing[] cpSat = [.. networks.Select(network => Peers.CpSat(network, PeerLimit))];
            CheckAgreement(family, ours, scip);
            CheckAgreement(family, ours, cpSat);

            string path = Path.Combine(setting.Scratch, family + ".jsonl");
            NetworkFile.WriteAll(path, Enumerable.Range(0, longFile).Select(i => Families.Make(family, setting.Seed + i)));
            double streamed = ToolRun.Of("solve", path, "--algorithm", "exact", "--threads", "1", "--json").Numbers("solve_seconds").Average();
            double fastest = Math.Min(scip.Mean(), cpSat.Mean());
            setting.Output.Row(
                $"`{family}`", count, Figures.Time(ours.Mean()), Figures.Time(scip.Mean()), Figures.Time(cpSat.Mean()), $"{fastest / ours.Mean():N0}",
                $"{Figures.Time(streamed)} over {longFile:N0}", $"{fastest / streamed:N0}");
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
