namespace CellMatch;

/// <summary>What <see cref="PlanVerifier"/> found.</summary>
public sealed class PlanVerification
{
    internal PlanVerification(double objective, IReadOnlyList<string> violations)
    {
        Objective = objective;
        Violations = violations;
    }

    /// <summary>Whether there is no violation.</summary>
    public bool IsFeasible => Violations.Count == 0;

    /// <summary>The weight served, the cost, or the geometric mean of the throughputs, by the goal.</summary>
    public double Objective { get; }

    /// <summary>One sentence for each broken rule. They quote ids as they are: escape them for a page or a terminal.</summary>
    public IReadOnlyList<string> Violations { get; }
}
