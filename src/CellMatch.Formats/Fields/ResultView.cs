namespace CellMatch.Formats.Fields;

/// <summary>A slot's result, a frame, a plan or a schedule, as all outputs see it. <c>verify</c> makes one from the links of a stored result.</summary>
internal sealed record ResultView(Field[] Fields, Network Network, Rules Rules, string Algorithm)
{
    public Solution? Solution { get; private init; }

    public Frame? Frame { get; private init; }

    public CellPlan? Plan { get; private init; }

    /// <summary>Null while the schedule still runs.</summary>
    public Schedule? Schedule { get; private init; }

    public ScheduleOptions? Scheduling { get; private init; }

    /// <summary>Its solution, frame or plan.</summary>
    public object Answer => Solution ?? Plan ?? (object)Frame!;

    public SolveStatus Status => Solution?.Status ?? Plan?.Status ?? Frame!.Status;

    public double Objective => Solution?.Objective ?? Found?.Objective ?? Plan?.Objective ?? Frame!.Objective;

    /// <summary>Null where a stored result states none.</summary>
    public double? Bound { get; init; }

    public double Gap => Solution?.Gap ?? Plan?.Gap ?? Frame!.Gap;

    public int Served => Solution?.Served ?? Plan?.Assignments.Count ?? Frame!.Users.Count;

    public double SolveSeconds => Solution?.SolveSeconds ?? Plan?.SolveSeconds ?? Frame!.SolveSeconds;

    /// <summary>Null unless it is of one slot or a plan.</summary>
    public IReadOnlyList<LinkReport>? Links => Solution?.Links ?? Found?.Links ?? Plan?.Links;

    public IReadOnlyList<LinkReport> ProtectedLinks => Solution?.ProtectedLinks ?? Found?.ProtectedLinks ?? Plan?.ProtectedLinks ?? Frame!.ProtectedLinks;

    public Dictionary<int, UserThroughput> Users => field ??= Frame?.Users.ToDictionary(user => user.User) ?? [];

    public Dictionary<int, CellLoad> Cells => field ??= Frame?.Cells.ToDictionary(cell => cell.Cell) ?? [];

    public Coverage Coverage => Frame?.Coverage ?? Plan?.Coverage ?? Coverage.Of(Network, Links!);

    public BaselineFigures? Baseline => field ??= Frame is null ? null : BaselineOf(Frame);

    public Func<Frame, BaselineFigures?> BaselineOf { private get; init; } = BaselineFigures.Of;

    /// <summary>How far the rounded shares of a stored frame can have moved any sum of lengths.</summary>
    public double LengthError { get; init; }

    /// <summary>The share by which they can have moved a throughput, and so the objective.</summary>
    public double ThroughputError { get; init; }

    private Verification? Found { get; init; }

    /// <summary>The stored result of one slot. It has no <see cref="Solution"/>, so only the figures that follow from its links are checked.</summary>
    public static ResultView Of(Network network, Rules rules, Verification found) => new(SlotFields.All, network, rules, "") { Found = found };

    public static ResultView Of(Solution solution) =>
        new(SlotFields.All, solution.Network, solution.Rules, solution.Algorithm) { Solution = solution, Bound = solution.Bound };

    public static ResultView Of(Frame frame) => new(FrameFields.All, frame.Network, frame.Rules, frame.Algorithm) { Frame = frame, Bound = frame.Bound };

    /// <summary>A plan records its channels by their numbers, so its rules are only the rates.</summary>
    public static ResultView Of(CellPlan plan) =>
        new(PlanFields.All, plan.Network, new Rules { Rate = plan.Options.Solve.Rules.Rate }, plan.Algorithm) { Plan = plan, Bound = plan.Bound };

    /// <summary>A schedule that still runs.</summary>
    public static ResultView Of(Network network, ScheduleOptions options) =>
        new(ScheduleFields.All, network, options.Solve.Rules, options.Solve.Algorithm.Name) { Scheduling = options };

    public static ResultView Of(Schedule schedule) => Of(schedule.Network, schedule.Options) with { Schedule = schedule };
}
