namespace CellMatch;

/// <summary>The state of a running solve.</summary>
/// <param name="Elapsed">The time since it began.</param>
/// <param name="Objective">The value of the best answer so far.</param>
/// <param name="Bound">A value that the optimum does not exceed; where less is better, as for the shortest frame, one that it does not fall below.</param>
public readonly record struct SolveProgress(TimeSpan Elapsed, double Objective, double Bound)
{
    /// <summary>The distance between the objective and the bound, as a share of the larger.</summary>
    public double Gap => Criterion.Gap(Objective, Bound);
}
