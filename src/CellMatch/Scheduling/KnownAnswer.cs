namespace CellMatch;

/// <summary>What an earlier solve of a slot found. It stands in for the solve when a result is written again, and its maker has verified it.</summary>
internal sealed record KnownAnswer(string Algorithm, SolveStatus Status, Assignment[] Pairs, double Objective, double Bound)
{
    public StopReason StoppedBy { get; init; }

    public double SolveSeconds { get; init; }

    public StartReport? Start { get; init; }

    /// <summary>Empty unless the answer comes from distributed play.</summary>
    public double[] ObjectiveByRound { get; init; } = [];

    public long Messages { get; init; }

    public Solution On(Network network, Rules rules) => new(network, rules, Algorithm, Status, Pairs, Objective, Bound)
    {
        StoppedBy = StoppedBy,
        SolveSeconds = SolveSeconds,
        Start = Start,
        Learning = ObjectiveByRound is [] ? null : new LearningTrace(Messages, ObjectiveByRound),
    };
}
