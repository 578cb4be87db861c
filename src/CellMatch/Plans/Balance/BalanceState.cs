namespace CellMatch.Plans.Balance;

/// <summary>The best association so far, as each user's link, and the best bound on the geometric mean.</summary>
internal sealed class BestBalance(BalanceProblem problem) : BestKnown(PlanGoals.CriterionOf(PlanGoal.Balance))
{
    /// <summary>Null until there is one. The array is replaced, never changed.</summary>
    public int[]? Links { get; private set; }

    public double Utility { get; private set; } = double.NegativeInfinity;

    /// <summary>Keeps a copy of links that respect the capacities, if they are the best so far.</summary>
    public void Offer(int[] links)
    {
        double utility = problem.UtilityOf(links);
        if (utility > Utility)
        {
            _ = Improve(problem.ObjectiveOf(utility));
            Utility = utility;
            Links = [.. links];
        }
    }

    public void BoundUtility(double utility) => Tighten(problem.ObjectiveOf(utility));

    public void Absorb(BestBalance other)
    {
        if (other.Utility > Utility)
        {
            Offer(other.Links!);
        }

        _ = Tighten(other.Bound);
    }
}

/// <summary>What the subsolvers of one lane share, under balance.</summary>
internal sealed class BalanceState(BalanceProblem problem, RunControl control, long seed) : ILaneState
{
    public BalanceProblem Problem => problem;

    public RunControl Control => control;

    public long Seed => seed;

    public BestBalance Best { get; } = new(problem);

    BestKnown ILaneState.Best => Best;
}
