using CellMatch.Cli.Frames;
using CellMatch.Formats;

namespace CellMatch.Benchmarks;

/// <summary>Slots at a scheduler's deadlines, and fair frames, on one thread and beside the <see cref="Yardsticks"/> if those are given.</summary>
internal static class DeadlineBenchmarks
{
    private const int Repeats = 5, FrameSeconds = 10;

    public static void RunSlots(Setting setting)
    {
        setting.Output.Header("Family", "Limit", "Median time", "`mrcg`", "`auto`", "Plain annealing in twice the time", "Ratio");
        foreach (var (family, count, seconds) in setting.Select([("crowd30", 30, 0.0003), ("crowd100", 30, 0.001), ("crowd300", 10, 0.01)], row => row.Item1))
        {
            Network[] networks = Families.Make(family, setting.Seed, setting.Networks ?? count);
            SolveOptions options = Ours.Auto(seconds) with { Threads = 1 };
            Solver.WarmUp(networks[0], options);
            Solution[] ours = [.. networks.SelectMany(network => Enumerable.Range(0, Repeats).Select(seed => Solver.Solve(network, options with { Seed = seed })))];
            double objective = ours.Average(solution => solution.Objective);
            double greedy = networks.Average(network => Solver.Solve(network, options with { Algorithm = Algorithm.Mrcg }).Objective);
            double? plain = setting.Yardsticks is null ? null : networks.Average(network => Yardsticks.Anneal(setting, network, 2 * seconds));
            setting.Output.Row(
                $"`{family}`", Figures.Time(seconds), Figures.Time(ours.Select(solution => solution.SolveSeconds).Median()), $"{greedy:0.00}", $"{objective:0.00}",
                $"{plain:0.00}", $"{objective / plain:0.000}");
        }
    }

    public static void RunFrames(Setting setting)
    {
        SolveOptions solve = Ours.Auto(FrameSeconds) with { Threads = 1, Rules = new Rules { Rate = RateModel.Shannon(Ratio.FromDb(0)) } };
        FrameOptions options = ToolFrames.Options(FrameGoal.Proportional, solve);
        ToolFrames.WarmUp(options).Join();
        setting.Output.Header("`proportional` of", "Ours", "The textbook scheduler", "Ratio", "Bound over ours");
        foreach (var (name, drawn) in NetworksOfFrames(setting))
        {
            var network = new Network(drawn.Cells, drawn.Users, drawn.Gains, drawn.Noise, Ratio.FromDb(RateModel.NoThresholdDb));
            Frame frame = FramePlanner.Plan(network, options);
            double? plain = setting.Yardsticks is null ? null : Yardsticks.ScheduleFairly(setting, network, FrameSeconds);
            setting.Output.Row(name, $"{frame.Objective:0.0000}", $"{plain:0.0000}", $"{frame.Objective / plain:0.000}", $"{frame.Bound / frame.Objective:0.00}");
        }
    }

    private static IEnumerable<(string Name, Network Network)> NetworksOfFrames(Setting setting)
    {
        if (setting.Melbourne is string folder && setting.Wants("melbourne"))
        {
            Scenario sites = Scenario.Paper.With("sites_file", "site-optus-melbCBD.csv").With("users_file", "users-melbcbd-generated.csv");
            yield return ("Melbourne", SiteFiles.Load(sites, folder).Drop(0));
        }

        foreach (string family in setting.Select(["tiers4", "field100"], family => family))
        {
            yield return ($"`{family}`", Families.Make(family, setting.Seed));
        }
    }
}
