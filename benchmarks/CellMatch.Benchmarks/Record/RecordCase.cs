namespace CellMatch.Benchmarks.Record;

/// <summary>Some networks of one family, posed as one problem under a work limit.</summary>
/// <param name="Family">See <see cref="Families"/>.</param>
/// <param name="Networks">How many seeds are taken.</param>
/// <param name="WorkLimit">In millions of steps, which are about a millisecond each.</param>
internal sealed record RecordCase(string Family, int Networks, long WorkLimit)
{
    /// <summary>The first seed of the stored record.</summary>
    public const long FirstSeed = 1000;

    private static readonly Rules PowerControl = new() { PowerControl = true };
    private static readonly Rules Shannon = new() { Rate = RateModel.Shannon(Ratio.FromDb(6)) };
    private static readonly Rules Continuous = Shannon with { PowerControl = true };
    private static readonly Rules Lte = new() { Rate = RateModel.LteCqi };
    private static readonly Rules Wifi = new() { PowerControl = true, Rate = RateModel.WifiMapc };

    public static IReadOnlyList<RecordCase> All { get; } =
    [
        // Proofs of one slot.
        new("paper16", 20, 10) { IsQuick = true },
        new("disc30", 10, 10) { IsQuick = true },
        new("field30", 10, 100) { IsQuick = true },
        new("field30w", 5, 100) { IsQuick = true },
        new("field20low", 5, 100) { IsQuick = true },
        new("field60", 10, 500),
        new("field100", 8, 2000),
        new("field100", 2, 100) { Algorithm = Algorithm.Exact, IsQuick = true },

        // Gaps of one slot.
        new("field200", 3, 2000),
        new("field300", 1, 100) { IsQuick = true },
        new("field300", 1, 300) { Algorithm = Algorithm.Search },
        new("field1000", 1, 1000),
        new("city2000", 1, 1000),
        new("town2000", 1, 500),
        new("field60needy", 4, 2000),
        new("field40needy", 1, 100) { IsQuick = true },
        new("crowd100", 2, 500),
        new("crowd30", 10, 1) { IsQuick = true },
        new("crowd100", 5, 1) { Algorithm = Algorithm.Search, IsQuick = true },
        new("crowd300", 2, 10),
        new("grid5000", 1, 500),
        new("field300w", 1, 1000),

        // Protected users and regular shapes.
        new("pairs40", 1, 100) { IsQuick = true },
        new("guard80", 3, 300),
        new("guards60w", 2, 300),
        new("macro80w", 2, 300),
        new("equal40w", 1, 100) { IsQuick = true },
        new("hall24", 2, 300),
        new("ring60", 1, 300),
        new("lattice64w", 1, 300),
        new("star40", 2, 100) { IsQuick = true },
        new("stars60w", 2, 300),
        new("triple60w", 2, 300),
        new("field30deepw", 2, 300),
        new("field60deepw", 1, 500),
        new("few60low", 2, 300),
        new("few40deepboth", 1, 100) { IsQuick = true },
        new("field40lowboth", 2, 300),
        new("field60faintboth", 2, 300),
        new("field300faintboth", 1, 500),

        // Channels, power control and rates.
        new("crowd10", 2, 100) { Rules = new Rules { Channels = 4 }, IsQuick = true },
        new("field100", 2, 500) { Rules = new Rules { Channels = 3 } },
        new("field30", 2, 100) { Rules = PowerControl, IsQuick = true },
        new("field100", 2, 1000) { Rules = PowerControl },
        new("d2d8", 10, 100) { Rules = Shannon, IsQuick = true },
        new("d2d40", 5, 1000) { Rules = Shannon },
        new("d2d30", 2, 100) { Rules = Shannon, IsQuick = true },
        new("d2d80", 2, 300) { Rules = Shannon },
        new("d2d500", 1, 500) { Rules = Shannon },
        new("rayleigh20", 5, 100) { Rules = Continuous, IsQuick = true },
        new("faint20", 3, 100) { Rules = Continuous, IsQuick = true },
        new("faint30", 2, 1000) { Rules = Continuous },
        new("d2d16", 3, 1000) { Rules = Continuous },
        new("d2d100", 1, 500) { Rules = Continuous },
        new("field8", 2, 300) { Rules = Continuous },
        new("field20", 3, 100) { Rules = Lte, IsQuick = true },
        new("field100", 1, 500) { Rules = Lte },
        new("rooms16", 2, 500) { Rules = Wifi },

        // Frames.
        new("field12", 3, 100) { Goal = FrameGoal.MaxMin, IsQuick = true },
        new("field30", 2, 1000) { Goal = FrameGoal.MaxMin },
        new("field100", 1, 1000) { Goal = FrameGoal.MaxMin },
        new("field30", 2, 100) { Goal = FrameGoal.Shortest, IsQuick = true },
        new("field100", 2, 500) { Goal = FrameGoal.Shortest },
        new("field1000", 1, 1000) { Goal = FrameGoal.Shortest },
        new("field60", 1, 500) { Goal = FrameGoal.Shortest, Rules = new Rules { Channels = 2 } },
        new("field60", 1, 500) { Goal = FrameGoal.Shortest, Rules = Lte },
        new("field12", 1, 100) { Goal = FrameGoal.Proportional, IsQuick = true },
        new("field100", 1, 1000) { Goal = FrameGoal.Proportional },
        new("field1000", 1, 1000) { Goal = FrameGoal.Proportional },
        new("tiers4", 1, 1000) { Goal = FrameGoal.Proportional, Rules = Shannon },
        new("field100", 1, 1000) { Goal = FrameGoal.Proportional, Rules = Shannon },
        new("tiers2", 1, 1000) { Goal = FrameGoal.MaxMin, Rules = Lte },
        new("field20", 1, 500) { Goal = FrameGoal.MaxMin, Rules = Shannon },
        new("d2d8", 2, 500) { Goal = FrameGoal.MaxMin, Rules = Continuous },
        new("rooms4", 2, 100) { Goal = FrameGoal.MaxMin, Rules = Wifi, IsQuick = true },
        new("rooms16", 1, 1000) { Goal = FrameGoal.MaxMin, Rules = Wifi },
        new("rooms36", 1, 2000) { Goal = FrameGoal.MaxMin, Rules = Wifi },
    ];

    public Rules Rules { get; init; } = Rules.Default;

    public Algorithm Algorithm { get; init; } = Algorithm.Auto;

    /// <summary>Null for one slot.</summary>
    public FrameGoal? Goal { get; init; }

    /// <summary>Whether the tests run it too.</summary>
    public bool IsQuick { get; init; }

    public string Name => string.Join(' ', NameParts().OfType<string>());

    public IEnumerable<RecordEntry> Run(long firstSeed, int threads) =>
        Enumerable.Range(0, Networks).Select(number => Run(Families.Make(Family, firstSeed + number), firstSeed + number, threads));

    /// <summary>Frames use the built-in linear solver, so that the record depends on no native library.</summary>
    public RecordEntry Run(Network network, long seed, int threads)
    {
        var options = new SolveOptions { Algorithm = Algorithm, Rules = Rules, TimeLimit = null, WorkLimit = 1000 * WorkLimit, Threads = threads };
        if (Goal is FrameGoal goal)
        {
            Frame frame = FramePlanner.Plan(network, new FrameOptions { Goal = goal, Solve = options });
            return new RecordEntry(Name, seed, frame.Status != SolveStatus.Feasible, frame.Objective, frame.Bound, frame.Statistics.Steps);
        }

        Solution solution = Solver.Solve(network, options);
        return new RecordEntry(Name, seed, solution.Status != SolveStatus.Feasible, solution.Objective, solution.Bound, solution.Statistics.Steps);
    }

    private string?[] NameParts() =>
    [
        Family,
        Goal is FrameGoal goal ? Frames.GoalNames.Of(goal) : null,
        Algorithm == Algorithm.Auto ? null : Algorithm.Name,
        Rules.Channels > 1 ? $"{Rules.Channels}-channels" : null,
        Rules.PowerControl ? "power-control" : null,
        Rules.Rate?.Name,
    ];
}
