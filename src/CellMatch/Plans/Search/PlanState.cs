namespace CellMatch.Plans.Search;

/// <summary>What the subsolvers of one lane share, under coverage and cheapest.</summary>
/// <param name="problem">The problem.</param>
/// <param name="ranking">What is sought.</param>
/// <param name="control">The lane's own.</param>
/// <param name="number">Keeps its random streams apart from those of other lanes.</param>
internal sealed class PlanState(PlanProblem problem, Ranking ranking, RunControl control, int number = 0) : ILaneState
{
    private int streams;

    public PlanProblem Problem => problem;

    public Ranking Ranking => ranking;

    public RunControl Control => control;

    public BestPlan Best { get; } = new(problem, ranking);

    /// <summary>Whether the objective is proved already, and the lane runs only to break ties.</summary>
    public bool BreaksTiesOnly { get; init; }

    /// <summary>For any one task to set and use.</summary>
    public Reception Reception => field ??= problem.NewReception();

    BestKnown ILaneState.Best => BreaksTiesOnly ? field ??= new TieBreak(Best) : Best;

    public RandomStream NewRandom() => new(problem.Options.Solve.Seed, number, streams++);

    /// <summary>The state of a further lane, which knows all that this one does.</summary>
    public PlanState Copy(RunControl own, int lane, bool breaksTiesOnly = false)
    {
        var copy = new PlanState(problem, ranking, own, lane) { BreaksTiesOnly = breaksTiesOnly };
        copy.Best.Absorb(Best);
        return copy;
    }

    /// <summary>Offers a working plan if it seems better than the best, and counts that as its work.</summary>
    public void Offer(WorkingPlan plan)
    {
        if (plan.Beats(ranking, Best.Plan?.Score))
        {
            _ = Best.Offer(plan.Settings);
            plan.Count(Best.StepsOfOffer);
        }
    }

    /// <summary>What a lane goes by while it breaks ties. It is settled only once that is done.</summary>
    private sealed class TieBreak(BestPlan best) : BestKnown(Criterion.LargestSum)
    {
        public override void Collect() => Tighten(best.HasBrokenTies ? Criterion.NoAnswer : Criterion.NoBound);
    }
}
