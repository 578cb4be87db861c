namespace CellMatch.Benchmarks;

/// <summary>Sums of rates on one thread: proofs beside a plain search and the general solvers, and a large network beside FPLinQ.</summary>
internal static class RateBenchmarks
{
    private const double ProofLimit = 10, PlainLimit = 15, PeerLimit = 3;

    private static readonly Ratio Gap = Ratio.FromDb(6);
    private static readonly Rules Shannon = new() { Rate = RateModel.Shannon(Gap) };

    public static void Run(Setting setting)
    {
        (string Family, Action<Setting, string> Run)[] rows = [("d2d50", BesidePlainSearch), ("field20", BesideGeneralSolvers), ("d2d500", BesideFpLinQ)];
        foreach (var (family, run) in setting.Select(rows, row => row.Family))
        {
            run(setting, family);
        }
    }

    private static void BesidePlainSearch(Setting setting, string family)
    {
        Network[] networks = Families.Make(family, setting.Seed, setting.Networks ?? 20);
        Timing[] ours = Ours.Time(networks, Ours.Exact with { Rules = Shannon, TimeLimit = TimeSpan.FromSeconds(ProofLimit) });
        Timing[] plain = Array.ConvertAll(networks, network => PlainRateSearch.Solve(network, Gap, PlainLimit));
        PeerBenchmarks.CheckAgreement(family, ours, plain);
        setting.Output.Header("Family", "Proved within 10 s", "`exact`", "Its slowest", "Plain search", "Ratio", "Optimum above `fplinq`");
        setting.Output.Row(
            $"`{family}`", $"{ours.Count(timing => timing.IsProved)} of {networks.Length}", Figures.Time(ours.Mean()), Figures.Time(ours.Max(timing => timing.Seconds)),
            MeanOf(plain), $"{plain.Mean() / ours.Mean():N1}", $"{Excess(ours, FpLinQ(networks)):P1}");
    }

    private static void BesideGeneralSolvers(Setting setting, string family)
    {
        var rules = new Rules { Rate = RateModel.LteCqi };
        Network[] networks = Families.Make(family, setting.Seed, setting.Networks ?? 6);
        Timing[] ours = Ours.Time(networks, Ours.Exact with { Rules = rules });
        Func<Network, Timing>[] solvers =
        [
            network => Peers.Scip(network, rules, PeerLimit, tuned: false), network => Peers.CpSat(network, rules, PeerLimit, tuned: false),
            network => Peers.Scip(network, rules, PeerLimit, tuned: true), network => Peers.CpSat(network, rules, PeerLimit, tuned: true),
        ];
        Peers.WarmUp();
        Timing[][] peers = Array.ConvertAll(solvers, solve => networks.Select(solve).ToArray());
        Array.ForEach(peers, peer => PeerBenchmarks.CheckAgreement(family, ours, peer));
        setting.Output.Header(["Family", "Networks", "`exact`", .. Peers.All.Select(peer => peer.Name), "Ratio", "Ratio to tuned"]);
        setting.Output.Row(
        [
            $"`{family}`, `lte-cqi`", networks.Length, Figures.Time(ours.Mean()), .. peers.Select(MeanOf),
            $"{peers[..2].Min(Figures.Mean) / ours.Mean():N0}", $"{peers[2..].Min(Figures.Mean) / ours.Mean():N0}",
        ]);
    }

    private static void BesideFpLinQ(Setting setting, string family)
    {
        Network[] networks = Families.Make(family, setting.Seed, setting.Networks ?? 5);
        Timing[] ours = Ours.Time(networks, Ours.Auto(1) with { Rules = Shannon, Threads = 1 });
        Timing[] baseline = FpLinQ(networks);
        double least = ours.Zip(baseline, (one, other) => Excess([one], [other])).Min();
        setting.Output.Header("Family", "Networks", "`auto` in 1 s", "`fplinq`", "Its time", "`auto` above it", "At least", "Gap");
        setting.Output.Row(
            $"`{family}`", networks.Length, $"{ours.Average(timing => timing.Objective):N1}", $"{baseline.Average(timing => timing.Objective):N1}",
            Figures.Time(baseline.Mean()), $"{Excess(ours, baseline):P1}", $"{least:P1}", $"{ours.Average(timing => timing.Gap):P0}");
    }

    private static Timing[] FpLinQ(Network[] networks) => Ours.Time(networks, Ours.Exact with { Algorithm = Algorithm.FpLinQ, Rules = Shannon });

    private static double Excess(Timing[] ours, Timing[] baseline) => (ours.Sum(timing => timing.Objective) / baseline.Sum(timing => timing.Objective)) - 1;

    private static string MeanOf(Timing[] timings) => (Array.TrueForAll(timings, timing => timing.IsProved) ? "" : "> ") + Figures.Time(timings.Mean());
}
