namespace CellMatch;

/// <summary>How <see cref="Algorithm.Distributed"/> converged.</summary>
public sealed class LearningTrace
{
    internal LearningTrace(long messages, IReadOnlyList<double> objectiveByRound) => (Messages, ObjectiveByRound) = (messages, objectiveByRound);

    /// <summary>The number of rounds played.</summary>
    public int Rounds => ObjectiveByRound.Count;

    /// <summary>The reports, acknowledgements and alarms sent in all.</summary>
    public long Messages { get; }

    /// <summary>The weight successfully served in each round; 0 in a round with an alarm from a protected user.</summary>
    public IReadOnlyList<double> ObjectiveByRound { get; }
}
