using CellMatch.Formats;

namespace CellMatch.Benchmarks;

/// <summary>What <c>auto</c> proves and bounds on all cores, past the reach of the general solvers.</summary>
internal static class LargeBenchmarks
{
    public static void Run(Setting setting)
    {
        Cli.Solving.WarmUp.Run(Ours.Auto(1));
        setting.Output.Header("Family", "Limit", "Proved", "Median", "Slowest");
        foreach (var (family, count, limit) in setting.Select([("field60", 200, 1), ("field100", 40, 30), ("field140", 10, 30), ("field200", 10, 20)], row => row.Item1))
        {
            Timing[] timings = [.. Families.Make(family, setting.Seed, setting.Networks ?? count).Select(network => Timing.Of(Solver.Solve(network, Ours.Auto(limit))))];
            setting.Output.Row(
                $"`{family}`", $"{limit} s", $"{timings.Count(timing => timing.IsProved)} of {timings.Length}", Figures.Time(timings.Median()),
                Figures.Time(timings.Max(timing => timing.Seconds)));
        }

        setting.Output.Header("Network", "`mrcg`", "Limit", "`auto`", "Bound", "Gap", "Time taken");
        for (int i = 0; i < 3 && setting.Wants("field1000"); i++)
        {
            Bounded(setting, $"`field1000`, seed {setting.Seed + i}", Families.Make("field1000", setting.Seed + i), [1, 30]);
        }

        if (setting.Wants("survey") && Survey(setting) is { } survey)
        {
            Bounded(setting, "UJIIndoorLoc validation, 10 dB", survey, [2, 30]);
        }
    }

    public static Network? Survey(Setting setting) => setting.Survey is null ? null : NetworkFile.Read(
        setting.Survey, new ReadOptions { Unit = ValueUnit.Dbm, Missing = ["100"], Columns = ["WAP*"], Noise = Power.FromDbm(-95), Threshold = Ratio.FromDb(10) });

    private static void Bounded(Setting setting, string name, Network network, int[] limits)
    {
        double greedy = Solver.Solve(network, new SolveOptions { Algorithm = Algorithm.Mrcg }).Objective;
        foreach (int limit in limits)
        {
            Solution found = Solver.Solve(network, Ours.Auto(limit));
            setting.Output.Row(name, greedy, $"{limit} s", found.Objective, found.Bound, $"{found.Gap:0.0%}", $"{found.SolveSeconds:0.00} s");
        }
    }
}
