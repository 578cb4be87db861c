namespace CellMatch.Formats.Results;

/// <summary>What is found of a stored result. An association can be feasible while the result says false things of it.</summary>
/// <param name="Association">The verifier's findings on the links.</param>
/// <param name="FalseClaims">A sentence for each statement of the result that does not hold.</param>
internal sealed record Verdict(Verification Association, IReadOnlyList<string> FalseClaims)
{
    public int Served { get; init; } = Association.Links.Count;

    /// <summary>The goal, if the result is a frame.</summary>
    public FrameGoal? Goal { get; init; }

    /// <summary>The goal, if the result is a plan.</summary>
    public PlanGoal? PlanGoal { get; init; }

    /// <summary>The share by which a frame's rounded shares can have moved its objective.</summary>
    public double ObjectiveError { get; init; }

    /// <summary>That of the rules that it was checked under; 0 where proofs are exact.</summary>
    public double Tolerance { get; init; }

    /// <summary>Whether it is of one slot, and so has a report for each link.</summary>
    public bool IsOfSlot => Goal is null && PlanGoal is null;

    public bool IsValid => Association.IsFeasible && FalseClaims.Count == 0;

    /// <summary>The findings on the links, followed by those on the claims.</summary>
    public Verification Whole => Association.WithViolations([.. Association.Violations, .. FalseClaims]);
}
