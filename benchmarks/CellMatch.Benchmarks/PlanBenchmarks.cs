using CellMatch.Milp;

namespace CellMatch.Benchmarks;

/// <summary>Plans beside plain annealing, a plain branch and bound and the integer program: proofs, bounded answers, set cover and a city.</summary>
internal static class PlanBenchmarks
{
    private const double Seconds = 10, CitySeconds = 60, AnnealingSeconds = 60;

    public static void Run(Setting setting)
    {
        // The first run only compiles the code.
        _ = Plan(Floor(0, 30), channels: 3, seconds: 0.5);
        WriteProofs(setting);
        WriteBounded(setting);
        WriteCovers(setting);
        WriteCity(setting);
    }

    /// <summary>A Wi-Fi survey: an access point and ten points to every 400 square metres, at a threshold of 20 dB. Levels below -100 dBm are not heard.</summary>
    private static Network Floor(long seed, int cells, double thresholdDb = 20, bool isWeighted = false)
    {
        const double Tile = 150, PowerDbm = 17, WeakestDbm = -100;
        var random = new RandomStream(seed, -3);
        double side = 20 * Math.Sqrt(cells);
        Position[] places = [.. Enumerable.Range(0, 11 * cells).Select(_ => new Position(side * random.NextDouble(), side * random.NextDouble()))];
        ILookup<(int, int), int> cellsIn = Enumerable.Range(0, cells).ToLookup(cell => ((int)(places[cell].X / Tile), (int)(places[cell].Y / Tile)));
        var gains =
            from user in Enumerable.Range(0, 10 * cells)
            let at = places[cells + user]
            from near in Enumerable.Range(0, 9)
            from cell in cellsIn[((int)(at.X / Tile) + (near % 3) - 1, (int)(at.Y / Tile) + (near / 3) - 1)]
            let lossDb = 40 + (40 * Math.Log10(Math.Max(1, double.Hypot(at.X - places[cell].X, at.Y - places[cell].Y)))) + (5 * random.NextNormal())
            where PowerDbm - lossDb >= WeakestDbm
            select (user, cell, Decibels.ToLinear(-lossDb));
        return new Network(
            Enumerable.Range(0, cells).Select(cell => new Cell($"c{cell}", Power.FromDbm(PowerDbm))),
            Enumerable.Range(0, 10 * cells).Select(user => new User($"u{user}") { Weight = isWeighted ? 0.1 + random.NextDouble() : 1 }),
            GainMatrix.FromEntries(10 * cells, cells, gains),
            Power.FromDbm(-95),
            Ratio.FromDb(thresholdDb));
    }

    /// <summary>Weighted set cover in the style of Beasley's: 400 rows, and 4,000 columns that cost 1 to 100.</summary>
    private static Network Cover(long seed, double density)
    {
        const int Users = 400, Cells = 4000;
        var random = new RandomStream(seed, -4);
        return new Network(
            Enumerable.Range(0, Cells).Select(cell => new Cell($"c{cell}", Power.FromDbm(0)) { Cost = 1 + random.Next(100) }),
            Enumerable.Range(0, Users).Select(user => new User($"u{user}")),
            GainMatrix.FromEntries(
                Users, Cells, Enumerable.Range(0, Users * Cells).Where(_ => random.NextDouble() < density).Select(at => (at / Cells, at % Cells, 1.0))),
            Power.FromDbm(0),
            Ratio.FromDb(-60));
    }

    private static CellPlan Plan(Network network, int channels, double seconds = Seconds, double? cover = null, Algorithm? algorithm = null) =>
        CellPlanner.Plan(network, new PlanOptions
        {
            Goal = cover is null ? PlanGoal.Coverage : PlanGoal.Cheapest,
            Cover = cover,
            Solve = new() { Algorithm = algorithm ?? Algorithm.Auto, TimeLimit = TimeSpan.FromSeconds(seconds), Threads = 2, Rules = new() { Channels = channels } },
        });

    private static string Proved(double?[] seconds) =>
        $"{seconds.Count(taken => taken is not null)} of {seconds.Length}"
            + (seconds.OfType<double>().Any() ? $", median {Figures.Time(seconds.OfType<double>().Median())}" : "");

    private static double? SecondsOfProof(CellPlan plan) => plan.Status == SolveStatus.Optimal ? plan.SolveSeconds : null;

    private static void WriteProofs(Setting setting)
    {
        setting.Output.Header($"Proved in {Seconds} s", "Channels", "CellMatch", "Plain branch and bound", "milp");
        foreach (var (cells, channels) in setting.Select<(int Cells, int Channels)>([(16, 3), (20, 3), (28, 3), (50, 1)], row => $"floor{row.Cells}"))
        {
            Network[] floors = [.. Enumerable.Range(0, setting.Networks ?? 10).Select(number => Floor(setting.Seed + number, cells))];
            setting.Output.Row(
                $"`floor{cells}`",
                channels,
                Proved(Array.ConvertAll(floors, floor => SecondsOfProof(Plan(floor, channels)))),
                setting.Yardsticks is null ? "" : Proved(Array.ConvertAll(floors, floor => Yardsticks.ProvePlan(setting, floor, channels, Seconds))),
                cells > 16 ? "" : Proved(Array.ConvertAll(floors, floor => SecondsOfProof(Plan(floor, channels, algorithm: IntegerProgram.Scip)))));
        }
    }

    private static void WriteBounded(Setting setting)
    {
        List<(string Name, Func<Network> Make, int Channels, double? Cover)> rows =
            [("floor100", () => Floor(setting.Seed, 100), 3, null), ("floor400", () => Floor(setting.Seed, 400), 3, null)];
        if (LargeBenchmarks.Survey(setting) is { } survey)
        {
            Network Strict() => new(survey.Cells, survey.Users, survey.Gains, survey.Noise, Ratio.FromDb(20));
            rows.AddRange(("survey10", () => survey, 1, null), ("survey20", Strict, 3, null), ("survey10", () => survey, 3, 0.95), ("survey20", Strict, 3, 0.95));
        }

        setting.Output.Header($"In {Seconds} s", "Channels", "Goal", "Usual practice", "Plan", "Bound", "Gap", $"Annealing in {AnnealingSeconds} s");
        foreach (var (name, make, channels, cover) in setting.Select([.. rows], row => row.Name))
        {
            CellPlan plan = Plan(make(), channels, cover: cover);
            var annealed = setting.Yardsticks is null
                ? default : Yardsticks.AnnealPlan(setting, plan.Network, channels, AnnealingSeconds, (int)Math.Ceiling((cover ?? 0) * plan.InReach));
            setting.Output.Row(
                $"`{name}`", channels, cover is null ? "coverage" : $"cheapest, {cover}", plan.Baselines[0].Objective, plan.Objective, plan.Bound, $"{plan.Gap:0.0%}",
                setting.Yardsticks is null ? "" : cover is null ? annealed.Covered : annealed.Cells);
        }
    }

    private static void WriteCovers(Setting setting)
    {
        setting.Output.Header("Set cover, 400 by 4,000", $"Proved in {Seconds} s", "Worst gap");
        foreach (double density in setting.Select([0.02, 0.05], _ => "cover"))
        {
            CellPlan[] plans = [.. Enumerable.Range(0, setting.Networks ?? 5).Select(number => Plan(Cover(setting.Seed + number, density), channels: 1, cover: 1))];
            setting.Output.Row($"Density {density:0%}", Proved(Array.ConvertAll(plans, SecondsOfProof)), $"{plans.Max(plan => plan.Gap):0.0%}");
        }
    }

    private static void WriteCity(Setting setting)
    {
        const int Cells = 10_000;
        setting.Output.Header("100,000 users and 10,000 cells", "Objective", "Bound", "Gap", "Time");
        foreach (string goal in setting.Select(["coverage", "balance", "weighted-balance"], name => name))
        {
            var balance = new PlanOptions { Goal = PlanGoal.Balance, Solve = new() { Threads = 2, Rules = new() { Rate = RateModel.Shannon() } } };
            CellPlan plan = goal == "coverage"
                ? Plan(Floor(setting.Seed, Cells), channels: 3, CitySeconds)
                : CellPlanner.Plan(Floor(setting.Seed, Cells, RateModel.NoThresholdDb, isWeighted: goal != "balance"), balance);
            setting.Output.Row(goal, $"{plan.Objective:G6}", $"{plan.Bound:G6}", $"{plan.Gap:0.00%}", Figures.Time(plan.SolveSeconds));
        }
    }
}
