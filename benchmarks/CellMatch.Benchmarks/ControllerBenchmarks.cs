using System.Diagnostics;

namespace CellMatch.Benchmarks;

/// <summary>A controller's loop on one thread. In each tick 2% of the users get a new weight and new gains, and the solve starts from the last answer.</summary>
internal static class ControllerBenchmarks
{
    /// <summary>The part that <see cref="Run"/> starts in a new process, which has compiled nothing.</summary>
    public const string FirstSolvePart = "first-solve";

    private const int Ticks = 10_000, JudgedTicks = 50, UsersEachChanged = 50;

    /// <summary>The limit leaves the rest of half a millisecond to the changes and to the overrun.</summary>
    private static readonly SolveOptions Tick = Ours.Auto(0.00044) with { Threads = 1 };

    public static void Run(Setting setting)
    {
        Network network = Families.Make("crowd100", setting.Seed);
        Solver.WarmUp(network, Tick);
        setting.Output.Header("`crowd100`, each tick", "Median time", "99th percentile", "Of the best known", "Links dropped", "Allocated", $"Full collections in {Ticks:N0}");
        WriteLoop(setting, "From nothing", network, Tick, hasStarts: false);
        WriteLoop(setting, "From the last answer", network, Tick, hasStarts: true);
        WriteLoop(setting, "With a handover cost of 0.05", network, Tick with { HandoverCost = 0.05 }, hasStarts: true);

        // The benchmark's own settings would optimise every method at once, which a user's program does not.
        Environment.SetEnvironmentVariable("DOTNET_TC_QuickJit", "1");
        Environment.SetEnvironmentVariable("DOTNET_TieredPGO", "1");
        setting.Output.Write(ToolRun.Start(Environment.ProcessPath!, FirstSolvePart, "--seed", $"{setting.Seed}").Output.Split('\n', 2)[1]);
        Environment.SetEnvironmentVariable("DOTNET_TC_QuickJit", null);
        Environment.SetEnvironmentVariable("DOTNET_TieredPGO", null);
    }

    public static void RunFirstSolve(Setting setting)
    {
        Network[] networks = Families.Make("crowd100", setting.Seed, count: 2);
        SolveOptions options = Ours.Auto(0.005) with { Threads = 1 };
        var clock = Stopwatch.StartNew();
        Solver.WarmUp(networks[0], options);
        double warmUp = clock.Elapsed.TotalSeconds;
        clock.Restart();
        _ = Solver.Solve(networks[1], options);
        double first = clock.Elapsed.TotalSeconds;
        setting.Output.Header("The warm-up", "The first solve of another `crowd100` after it, under a limit of 5 ms");
        setting.Output.Row(Figures.Time(warmUp), Figures.Time(first));
    }

    private static void WriteLoop(Setting setting, string name, Network network, SolveOptions options, bool hasStarts)
    {
        var seconds = new double[Ticks];
        GC.Collect();
        int collections = GC.CollectionCount(2);
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        long before = Stopwatch.GetTimestamp();
        foreach (var (tick, _) in Loop(network, options, hasStarts).Take(Ticks).Index())
        {
            seconds[tick] = Stopwatch.GetElapsedTime(before).TotalSeconds;
            before = Stopwatch.GetTimestamp();
        }

        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;
        collections = GC.CollectionCount(2) - collections;

        // Answers are judged in a run of their own, since keeping them would cause collections.
        Solution[] answers = [.. Loop(network, options, hasStarts).Take(Ticks / 5)];
        Solution[] judged = [.. answers.Where((_, tick) => (tick + 1) % (answers.Length / JudgedTicks) == 0)];
        double share = judged.Sum(WeightOf) / judged.Sum(BestKnownBeside);
        double dropped = answers.Zip(answers[1..], (last, next) => (double)last.Assignments.Except(next.Assignments).Count() / last.Served).Average();
        setting.Output.Row(
            name, Figures.Time(seconds.Median()), Figures.Time(seconds.Order().ElementAt(Ticks * 99 / 100)), $"{share:0.0%}", $"{dropped:0.0%}", $"{bytes / Ticks / 1e3:0} KB", collections);
    }

    private static double WeightOf(Solution answer) => Verifier.Verify(answer.Network, answer.Assignments).Objective;

    private static double BestKnownBeside(Solution answer) => Solver.Solve(answer.Network, new SolveOptions { WorkLimit = 200_000, StartFrom = answer.AsStart() }).Objective;

    /// <summary>A changed user's gains are its first ones, each times 0.3 to 1.7.</summary>
    private static IEnumerable<Solution> Loop(Network first, SolveOptions options, bool hasStarts)
    {
        var random = new RandomStream(0);
        double[] weights = [.. first.Users.Select(user => user.Weight)];
        var row = new double[first.Cells.Length];
        Solution last = Solver.Solve(first, options);
        for (int tick = 0; ; tick++)
        {
            GainMatrix gains = last.Network.Gains;
            for (int change = 0; change < weights.Length / UsersEachChanged; change++)
            {
                int user = random.Next(weights.Length);
                weights[user] = 0.05 + (0.95 * random.NextDouble());
                for (int cell = 0; cell < row.Length; cell++)
                {
                    row[cell] = first.Gains[user, cell] * (0.3 + (1.4 * random.NextDouble()));
                }

                gains = gains.WithUser(user, row);
            }

            last = Solver.Solve(last.Network.WithGains(gains).WithUserWeights(weights), options with { StartFrom = hasStarts ? last.AsStart() : null, Seed = tick });
            yield return last;
        }
    }
}
