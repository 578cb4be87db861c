using CellMatch.Declarations;
using CellMatch.Frames;
using CellMatch.Radio;

namespace CellMatch.Studies;

/// <summary>The keys that say how drops are solved. Like a scenario's keys, each can be set or swept.</summary>
internal static class StudyKeys
{
    private const double MostWork = 1e15, MostErrorDb = 50;
    private static readonly ScheduleOptions UsualSchedule = new();

    public static ScenarioKey WorkLimit { get; } = Integer("work_limit", "Work limit", "units", "The work of one solve.", (1, MostWork), 1_000_000);

    public static ScenarioKey ReferenceWork { get; } = Integer(
        "reference_work", "Reference work", "units", "The work spent on the optimum of a drop that no listed algorithm proves.", (0, MostWork), 10_000);

    /// <summary>It has no default, and so is absent from the resolved settings of a study without it.</summary>
    public static ScenarioKey Goal { get; } = new("goal", KeyKind.Choice, "Goal", "What a frame or a plan of each drop optimises.")
    {
        ListChoices = () => GoalNames.All.Concat(Plans.PlanGoals.Names),
    };

    /// <summary>The keys of plans have no defaults either.</summary>
    public static ScenarioKey Budget { get; } = new("budget", KeyKind.Number, "Budget", "The most that a plan's cells may cost.") { Range = (0, Decibels.LinearLimit) };

    public static ScenarioKey Cover { get; } = new("cover", KeyKind.Number, "Share to serve", "The share that the cheapest plan serves.") { Range = (1e-9, 1) };

    public static ScenarioKey MinSignal { get; } = new("min_signal_dbm", KeyKind.Number, "Least signal", "The least signal that covers a user in a plan.")
    {
        Unit = "dBm",
        Range = (-Decibels.Limit, Decibels.Limit),
    };

    public static ScenarioKey Bias { get; } = new("bias_db", KeyKind.Number, "Bias of range expansion", "What that baseline adds to the switchable cells.")
    {
        Unit = "dB",
        Range = (-Decibels.Limit, Decibels.Limit),
    };

    /// <summary>Nor have the keys of imperfect knowledge, since a study that sets one, even to 0, has further metrics.</summary>
    public static ScenarioKey EstimateError { get; } =
        new("estimate_error_db", KeyKind.Number, "Estimate error", "The standard deviation of the error on each gain that algorithms see.")
        {
            Unit = "dB",
            Range = (0, MostErrorDb),
        };

    public static ScenarioKey Margin { get; } = new("margin_db", KeyKind.Number, "Margin", "What is added to every threshold that algorithms see.")
    {
        Unit = "dB",
        Range = (0, MostErrorDb),
    };

    public static ScenarioKey WidestMargin { get; } = new("widest_margin", KeyKind.Flag, "Widest margin", "Of the best answers, take that with the largest least margin.")
    {
        Default = _ => false,
    };

    public static ScenarioKey Slots { get; } = Integer("slots", "Slots", "", "The slots of a drop.", (1, 1e9), UsualSchedule.Slots);

    public static ScenarioKey Fairness { get; } = new("fairness", KeyKind.Choice, "Fairness", "What changes the weights from slot to slot.")
    {
        ListChoices = () => Enum.GetNames<Fairness>().Select(name => name.ToLowerInvariant()),
        Default = _ => UsualSchedule.Fairness.ToString().ToLowerInvariant(),
    };

    public static ScenarioKey Window { get; } = Integer(
        "window", "Window", "slots", "The slots that count toward the weights.", (1, 1e9), UsualSchedule.Window);

    public static ScenarioKey Arrivals { get; } = new("arrivals", KeyKind.Number, "Arrivals", "The mean packets a slot for a user of demand 1.")
    {
        Unit = "packets a slot",
        Range = (0, Traffic.MostPackets),
    };

    public static ScenarioKey Load { get; } = new("load", KeyKind.Number, "Load", "The arrivals as a share of each drop's capacity.")
    {
        Range = (0, Traffic.MostPackets),
    };

    public static ScenarioKey Trace { get; } = new("trace", KeyKind.File, "Trace", "A table of arrivals, the same for every drop.");

    /// <summary>A study has at most one of these. Like <see cref="Goal"/>, they have no default.</summary>
    public static IReadOnlyList<ScenarioKey> OfTraffic { get; } = [Arrivals, Load, Trace];

    public static IReadOnlyList<ScenarioKey> OfSolve { get; } =
        [.. RuleKeys.All.Select(rule => rule.Key), WorkLimit, ReferenceWork, Goal, Budget, Cover, MinSignal, Bias, EstimateError, Margin, WidestMargin];

    /// <summary>Setting or sweeping any of these turns scheduling on.</summary>
    public static IReadOnlyList<ScenarioKey> OfSchedule { get; } = [Slots, Fairness, Window, .. OfTraffic];

    public static IEnumerable<ScenarioKey> Sweepable => [.. ScenarioKeys.All, .. OfSolve, .. OfSchedule];

    public static bool Contains(ScenarioKey key) => OfSolve.Contains(key) || OfSchedule.Contains(key);

    /// <exception cref="ScenarioException">There is no such key.</exception>
    public static ScenarioKey Named(string name) => Sweepable.FirstOrDefault(key => key.Name == name)
        ?? throw new ScenarioException(name, $"'{name}' is not a key of a study. The keys are {string.Join(", ", Sweepable)}.");

    /// <exception cref="ScenarioException">The key does not take this value.</exception>
    public static object Coerce(ScenarioKey key, object value)
    {
        IEnumerable<string> words = key == RuleKeys.Rate.Key ? RateModel.Names.Append(RuleKeys.None)
            : Contains(key) && key.Default?.Invoke(Scenario.Paper) is RuleKeys.None && key.Kind != KeyKind.Choice ? [RuleKeys.None] : [];
        return words.FirstOrDefault(word => word.Equals((value as string)?.Trim(), StringComparison.OrdinalIgnoreCase)) ?? key.Coerce(value);
    }

    private static ScenarioKey Integer(string name, string label, string unit, string help, (double, double) range, long usual) =>
        new(name, KeyKind.Integer, label, help) { Unit = unit, Range = range, Default = _ => usual };
}
