namespace CellMatch.Benchmarks;

/// <summary>What the widest margin costs in plain solves, and what it adds to the least margin.</summary>
internal static class MarginBenchmarks
{
    private const int Networks = 1000, Rounds = 9;

    private static readonly (string Name, Rules Rules)[] Problems =
        [("", new()), (" with power control", new() { PowerControl = true }), (" on 2 channels", new() { Channels = 2 })];

    public static void Run(Setting setting)
    {
        setting.Output.Header("Widest margin", "Plain solve", "In plain solves", "On the worst network", "Mean least margin");
        foreach (string family in new[] { "paper16", "field30" }.Where(setting.Wants))
        {
            Network[] networks = Families.Make(family, setting.Seed, setting.Networks ?? Networks);
            foreach (var (name, rules) in family == "paper16" ? Problems : Problems[..1])
            {
                WriteRow(setting, $"`{family}`{name}", networks, new SolveOptions { Rules = rules, Threads = 1 });
            }
        }
    }

    private static void WriteRow(Setting setting, string name, Network[] networks, SolveOptions plain)
    {
        SolveOptions widest = plain with { WidestMargin = true };
        Solver.WarmUp(networks[0], widest);
        double[] plainSeconds = Array.ConvertAll(networks, network => LeastSeconds(network, plain));
        double[] widestSeconds = Array.ConvertAll(networks, network => LeastSeconds(network, widest));
        setting.Output.Row(
            name, Figures.Time(plainSeconds.Average()), $"{widestSeconds.Sum() / plainSeconds.Sum():0.0}",
            $"{widestSeconds.Zip(plainSeconds, (longer, shorter) => longer / shorter).Max():0.0}",
            $"{MeanMarginDb(networks, plain):0.00} dB, widened to {MeanMarginDb(networks, widest):0.00} dB");
    }

    private static double LeastSeconds(Network network, SolveOptions options) => Enumerable.Range(0, Rounds).Min(_ => Solver.Solve(network, options).SolveSeconds);

    private static double MeanMarginDb(Network[] networks, SolveOptions options) => networks.Select(network => Solver.Solve(network, options))
        .Where(solution => solution.Served > 0).Average(solution => solution.Links.Concat(solution.ProtectedLinks).Min(link => Math.Max(0, link.Margin.Db)));
}
