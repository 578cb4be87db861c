namespace CellMatch.Benchmarks;

/// <summary>Continuous powers under Shannon rates: proofs beside a plain search, how far they reach, and WMMSE beside them.</summary>
internal static class PowerBenchmarks
{
    private const double Limit = 10;

    public static void Run(Setting setting)
    {
        (string Family, int Networks)[] quick = [("rayleigh10", 100), ("rayleigh20", 20), ("faint10", 100), ("d2d10", 20)];
        (string Family, int Networks)[] slow = [("rayleigh30", 10), ("faint20", 10), ("faint30", 10), ("d2d20", 10), ("d2d25", 4), ("d2d500", 1)];
        setting.Output.Header("Family", "Networks", "`auto`, one thread", "Plain search", "Ratio", "`wmmse` below it");
        foreach (var (family, count) in setting.Select(quick, row => row.Family))
        {
            BesidePlainSearch(setting, family, Families.Make(family, setting.Seed, setting.Networks ?? count));
        }

        setting.Output.Header("Family", "Proved in 10 s", "Median time", "Largest gap", "`wmmse` below it");
        foreach (var (family, count) in setting.Select(slow, row => row.Family))
        {
            Network[] networks = Families.Make(family, setting.Seed, setting.Networks ?? count);
            Timing[] ours = Ours.Time(networks, Ours.Auto(Limit) with { Rules = RulesOf(family) });
            double median = ours.Select(timing => timing.Seconds).Order().ElementAt(ours.Length / 2);
            setting.Output.Row(
                $"`{family}`", $"{ours.Count(timing => timing.IsProved)} of {ours.Length}", Figures.Time(median), $"{ours.Max(timing => timing.Gap):P2}",
                $"{WmmseBelow(family, networks, ours):P1}");
        }
    }

    private static Rules RulesOf(string family) =>
        new() { Rate = RateModel.Shannon(Ratio.FromDb(family.StartsWith("d2d", StringComparison.Ordinal) ? 6 : 0)), PowerControl = true };

    private static void BesidePlainSearch(Setting setting, string family, Network[] networks)
    {
        Rules rules = RulesOf(family);
        Timing[] ours = Ours.Time(networks, Ours.Auto(Limit) with { Rules = rules, Threads = 1 });
        var plain = setting.Yardsticks is null ? []
            : Array.ConvertAll(networks, network => Yardsticks.ProvePowers(setting, network, rules.Rate!.Gap!.Value, Rules.UsualTolerance, Limit));
        if (ours.Zip(plain).Any(both => both.Second.SumRate > both.First.Objective * (1 + Rules.UsualTolerance)))
        {
            throw new InvalidOperationException($"The plain search beats a proved answer on {family}.");
        }

        double? seconds = plain.Length == 0 ? null : plain.Average(run => run.Seconds);
        setting.Output.Row(
            $"`{family}`", networks.Length, Figures.Time(ours.Mean()), seconds is null ? "" : Figures.Time(seconds.Value), $"{seconds / ours.Mean():N1}",
            $"{WmmseBelow(family, networks, ours):P1}");
    }

    private static double WmmseBelow(string family, Network[] networks, Timing[] ours)
    {
        var options = new SolveOptions { Algorithm = Algorithm.Wmmse, Rules = RulesOf(family) };
        return 1 - (networks.Sum(network => Solver.Solve(network, options).Objective) / ours.Sum(timing => timing.Objective));
    }
}
