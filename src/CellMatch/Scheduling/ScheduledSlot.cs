namespace CellMatch;

/// <summary>The verified answer of one slot, and what it did to the queues.</summary>
public sealed class ScheduledSlot
{
    private readonly Assignment[] pairs;
    private IReadOnlyList<LinkReport>? links;

    internal ScheduledSlot(int index, Solution solution)
    {
        Index = index;
        Solution = solution;
        Status = solution.Status;
        Objective = solution.Objective;
        Bound = solution.Bound;
        pairs = solution.Pairs;
    }

    /// <summary>Its place in the schedule, from 0.</summary>
    public int Index { get; }

    /// <summary>Whether the answer is proved for the slot's weights, only feasible, or the slot is in outage.</summary>
    public SolveStatus Status { get; }

    /// <summary>The summed weight of the assignments, fairness weights included, each times its rate under <see cref="Rules.Rate"/>.</summary>
    public double Objective { get; }

    /// <summary>A value that the slot's optimum does not exceed.</summary>
    public double Bound { get; }

    /// <summary>The pairs, by rising user. Protected users are left out.</summary>
    public IReadOnlyList<Assignment> Assignments => field ??= pairs.AsReadOnly();

    /// <summary>What each served user receives, in the order of <see cref="Assignments"/>.</summary>
    public IReadOnlyList<LinkReport> Links => links ?? Solution!.Links;

    /// <summary>The packets that each link delivered, in the same order. It is empty without traffic.</summary>
    public IReadOnlyList<long> Packets { get; internal init; } = [];

    /// <summary>The packets that arrived at its start.</summary>
    public long Arrived { get; internal init; }

    /// <summary>The packets that wait at its end.</summary>
    public long Backlog { get; internal init; }

    internal int Served => pairs.Length;

    /// <summary>Null in a slot that is kept. Its network has the slot's weights only until the next slot begins.</summary>
    internal Solution? Solution { get; private set; }

    /// <summary>How the answer fared on the true gains; null unless it was made on an estimate.</summary>
    internal Scheduling.Score? Score { get; init; }

    /// <summary>Under fading each slot has gains of its own, which are too large to keep.</summary>
    internal void ReleaseGains()
    {
        links = Links;
        Solution = null;
    }
}
