using CellMatch.Declarations;

namespace CellMatch.Studies;

/// <summary>The studies that a metric is for: those without a goal, those with a frame's, those with a plan's, or all.</summary>
internal enum Scope { Slots, Goal, Plan, All }

/// <summary>One thing that a study measures. A new metric is one row here, and a field of <see cref="Outcome"/>.</summary>
/// <param name="name">Its name in files.</param>
/// <param name="label">Its axis label, with the unit.</param>
/// <param name="value">Its amount on a drop, 0 or more unless <see cref="MayBeNegativeIn"/> says otherwise.</param>
internal sealed class Metric(string name, string label, Func<Outcome, double> value)
{
    /// <summary>The name of <see cref="Gap"/> where the optimum of some drop is not known.</summary>
    public const string GapToBound = "gap_to_bound";

    private static readonly List<Metric> Rows = [];

    /// <summary>In the order of the files. Checkpoints store tallies in this order.</summary>
    public static IReadOnlyList<Metric> All => Rows;

    public static Metric Served { get; } = Add(new("served", "Mean number of users served", o => o.Served / o.Slots) { IsDrawn = true, Scope = Scope.All });

    public static Metric Held { get; } =
        Add(new("held", "Mean number of links that hold", o => o.Held / o.Slots) { Applies = study => study.HasEstimates, IsDrawn = true });

    public static Metric ProtectedBroken { get; } = Add(new("protected_broken", "Protected user broken (%)", o => o.ProtectedBroken / o.Slots)
    {
        Applies = study => study.HasEstimates,
        IsShare = true,
        IsDrawn = true,
    });

    public static Metric ExpectedServed { get; } = Add(new("expected_served", "Served users who hold their threshold", o => o.ExpectedServed / o.Slots)
    {
        Applies = study => study.ValuesOf(RuleKeys.Reliability.Key).Any(value => value is double),
        IsDrawn = true,
    });

    public static Metric Objective { get; } = Add(new("objective", "Mean weight served", o => o.Objective / o.Slots)
    {
        Applies = study => study.HasSiteFiles || study.HasEstimates,
        RateLabel = "Weighted sum rate",
    });

    public static Metric Optimum { get; } =
        Add(new("optimum", "Optimum under perfect knowledge", o => o.Reference / o.Slots) { Applies = study => study.HasEstimates });

    public static Metric Gap { get; } = Add(new("gap", "Gap to the optimum (%)", o => o.Shortfall)
    {
        Base = o => o.Reference,
        IsShare = true,
        IsDrawn = true,
        Scope = Scope.All,
    });

    public static Metric OptimumKnown { get; } = OfAnyShare("optimum_known", "Drops whose optimum is known (%)", o => o.KnownOptima);

    public static Metric Proved { get; } = OfAnyShare("proved", "Answers proved optimal (%)", o => o.Proofs);

    public static Metric Outage { get; } = OfAnyShare("outage", "Outage of protected users (%)", o => o.Outages);

    public static Metric SumRate { get; } = Add(new("sum_rate", "Sum rate (bit/s/Hz)", o => o.SumRate / o.Slots) { IsDrawn = true, RateLabel = "Sum rate" });

    public static Metric JainRates { get; } = Add(
        new("jain_rates", "Jain's index of users' rates", o => o.JainRates) { Applies = study => !study.IsScheduled });

    public static Metric JainUsers { get; } = OfSchedule("jain_users", "Jain's index of users", schedule => schedule.JainUsers);

    public static Metric JainCells { get; } = OfSchedule("jain_cells", "Jain's index of small cells", schedule => schedule.JainCells);

    public static Metric LongestWait { get; } = OfSchedule("longest_wait", "Longest wait of a user (slots)", schedule => schedule.LongestWait);

    public static Metric MeanDelay { get; } = OfDelay("mean_delay", "Mean delay (slots)", queues => queues.MeanDelay);

    public static Metric DelayP95 { get; } = OfDelay("delay_p95", "95th percentile of the delay (slots)", queues => queues.DelayP95);

    public static Metric NoDelivery { get; } = Add(new("no_delivery", "Drops that deliver no packet (%)", o => o.Schedule!.Queues!.Delivered == 0 ? 1 : 0)
    {
        Applies = study => study.HasTraffic,
        IsShare = true,
    });

    public static Metric Throughput { get; } = OfQueues("throughput", "Packets delivered in a slot", queues => queues.Throughput);

    public static Metric Backlog { get; } = OfQueues("backlog", "Backlog at the end (packets)", queues => queues.Backlog);

    public static Metric BacklogGrowth { get; } =
        OfQueues("backlog_growth", "Growth of the backlog (packets a slot)", queues => queues.BacklogGrowth, isDrawn: true);

    public static Metric Capacity { get; } = OfLoad("capacity", "Capacity (packets a slot for each user)", queues => queues.Capacity);

    public static Metric CapacityBound { get; } = OfLoad("capacity_bound", "Bound on the capacity (packets a slot)", queues => queues.CapacityBound);

    public static Metric PowerSaved { get; } = Add(new("power_saved", "Power saved by active cells (%)", o => o.SavedPower)
    {
        Base = o => o.FullPower,
        Applies = study => study.ValuesOf(RuleKeys.PowerControl.Key).Contains(true),
        IsShare = true,
        IsDrawn = true,
    });

    public static Metric Rounds { get; } = OfLearning("rounds", "Rounds played", o => o.Rounds / o.Slots);

    public static Metric Messages { get; } = OfLearning("messages", "Messages sent", o => o.Messages / o.Slots);

    public static Metric FrameLength { get; } = Add(new("frame_length", "Slots in the shortest frame", o => o.FrameLength)
    {
        Applies = study => study.ValuesOf(StudyKeys.Goal).Contains(Frames.GoalNames.Of(FrameGoal.Shortest)),
        IsDrawn = true,
        Scope = Scope.Goal,
    });

    public static Metric LeastThroughput { get; } = OfGoal("least_throughput", "Throughput of the worst served user", o => o.LeastThroughput, isRate: true);

    public static Metric GeometricMean { get; } = Add(new("geometric_mean", "Geometric mean of the throughputs", o => o.GeometricMean)
    {
        Applies = study => study.HasGoal && (!study.HasPlans || IsBalance(study)),
        IsDrawn = true,
        Scope = Scope.All,
        RateLabel = "Geometric mean of the throughputs",
    });

    public static Metric JainThroughputs { get; } = OfGoal("jain_throughputs", "Jain's index of the throughputs", o => o.JainThroughputs);

    public static Metric Cost { get; } =
        Add(new("cost", "Cost of the cells that are on", o => o.Cost) { Applies = study => !IsBalance(study), IsDrawn = true, Scope = Scope.Plan });

    public static Metric ThroughputP5 { get; } = OfBalance("throughput_p5", "5th percentile of the throughputs", spread => spread.P5);

    public static Metric ThroughputP50 { get; } = OfBalance("throughput_p50", "Median of the throughputs", spread => spread.P50);

    public static Metric ThroughputP95 { get; } = OfBalance("throughput_p95", "95th percentile of the throughputs", spread => spread.P95);

    /// <summary>The only metric that differs from run to run, and so the only one kept out of the summary.</summary>
    public static Metric Seconds { get; } = Add(new("solve_seconds", "Time for a solve (s)", o => o.Seconds / o.Slots) { Scope = Scope.All });

    public string Name => name;

    public string Label => label;

    public Func<Outcome, double> Value => value;

    /// <summary>If set, the metric is the mean of <see cref="Value"/> over the mean of this.</summary>
    public Func<Outcome, double>? Base { get; private init; }

    /// <summary>The one algorithm that has this metric; null if all have it.</summary>
    public Algorithm? Only { get; private init; }

    /// <summary>Whether it runs from 0 to 1 in files, and is drawn in percent.</summary>
    public bool IsShare { get; private init; }

    /// <summary>Whether it is a delay. A drop in which no packet left has none, and delays span decades.</summary>
    public bool IsDelay { get; private init; }

    /// <summary>Whether it gets a figure when the study names none.</summary>
    public bool IsDrawn { get; private init; }

    /// <summary>Its label without a unit, if under rates it has theirs.</summary>
    private string? RateLabel { get; init; }

    private Scope Scope { get; init; }

    private Func<Study, bool> Applies { get; init; } = _ => true;

    public bool IsPartOf(Study study) => (Scope == Scope.All || Scope == (study.HasPlans ? Scope.Plan : study.HasGoal ? Scope.Goal : Scope.Slots)) && Applies(study);

    /// <summary>Its axis label in a study, whose rates decide some units.</summary>
    public string LabelIn(Study study)
    {
        string?[] units = [.. study.RateNames.Select(name => RateModel.Find(name)?.Unit).Distinct()];
        if (units.Length == 0 || RateLabel is null)
        {
            return label;
        }

        return units is [string unit] ? $"{RateLabel} ({unit})" : RateLabel;
    }

    /// <summary>An answer to an estimate can pass the optimum by breaking a protected user.</summary>
    public bool MayBeNegativeIn(Study study) => this == Gap && study.HasEstimates;

    /// <summary>The metric on a single drop, from its <see cref="Value"/> and its <see cref="Base"/>, or 1 for none. NaN where the drop has none.</summary>
    public double Of(double amount, double whole) => whole > 0 ? amount / whole : IsDelay ? double.NaN : 0;

    private static Metric OfAnyShare(string name, string label, Func<Outcome, double> count) =>
        Add(new(name, label, o => count(o) / o.Slots) { IsShare = true, Scope = Scope.All });

    private static Metric OfGoal(string name, string label, Func<Outcome, double> value, bool isRate = false) =>
        Add(new(name, label, value) { IsDrawn = true, Scope = Scope.Goal, RateLabel = isRate ? label : null });

    private static bool IsBalance(Study study) => StudyPlans.GoalsOf(study).Contains(PlanGoal.Balance);

    private static Metric OfBalance(string name, string label, Func<Percentiles, double> value) =>
        Add(new(name, label, o => value(o.Throughputs)) { Applies = IsBalance, IsDrawn = true, Scope = Scope.Plan, RateLabel = label });

    private static Metric OfSchedule(string name, string label, Func<Schedule, double> value) =>
        Add(new(name, label, o => value(o.Schedule!)) { Applies = study => study.IsScheduled, IsDrawn = true });

    // The base of 0 or 1 makes it the mean over the drops that have a delay.
    private static Metric OfDelay(string name, string label, Func<QueueReport, double?> delay) => Add(new(name, label, o => delay(o.Schedule!.Queues!) ?? 0)
    {
        Base = o => delay(o.Schedule!.Queues!) is null ? 0 : 1,
        Applies = study => study.HasTraffic,
        IsDelay = true,
        IsDrawn = true,
    });

    private static Metric OfQueues(string name, string label, Func<QueueReport, double> value, bool isDrawn = false) =>
        Add(new(name, label, o => value(o.Schedule!.Queues!)) { Applies = study => study.HasTraffic, IsDrawn = isDrawn });

    private static Metric OfLoad(string name, string label, Func<QueueReport, double?> value) =>
        Add(new(name, label, o => value(o.Schedule!.Queues!)!.Value) { Applies = study => study.Has(StudyKeys.Load) });

    private static Metric OfLearning(string name, string label, Func<Outcome, double> value) =>
        Add(new(name, label, value) { Applies = study => study.Algorithms.Contains(Algorithm.Distributed), Only = Algorithm.Distributed });

    private static Metric Add(Metric metric)
    {
        Rows.Add(metric);
        return metric;
    }
}
