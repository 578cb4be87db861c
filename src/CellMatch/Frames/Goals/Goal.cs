namespace CellMatch.Frames.Goals;

/// <summary>A goal on one problem: what a draft is worth, and what prices prove. The defaults are those of a goal that is maximised.</summary>
internal abstract class Goal(FrameGoal kind, FrameProblem problem)
{
    /// <summary>A frame of shares is called optimal within this share of its bound, unless its rules have a tolerance.</summary>
    public const double ProofTolerance = 1e-6;

    /// <summary>Bounds are eased by this share, for the rounding of slot bounds and of sums.</summary>
    protected const double Rounding = 1e-11;

    public FrameProblem Problem { get; } = problem;

    /// <summary>What each user counts for: the throughput that it needs, or its share of the weight.</summary>
    public abstract double[] Claims { get; }

    public Criterion Criterion { get; } = CriterionOf(kind, problem.Rules);

    /// <summary>Whole slots are counted exactly.</summary>
    public static Criterion CriterionOf(FrameGoal goal, Rules rules) =>
        goal == FrameGoal.Shortest ? new(Minimises: true, Tolerance: 0) : new(Minimises: false, rules.ProofTolerance ?? ProofTolerance);

    public static Goal Of(FrameGoal goal, FrameProblem problem) => goal switch
    {
        FrameGoal.Shortest => new ShortestGoal(problem),
        FrameGoal.MaxMin => new MaxMinGoal(problem),
        _ => new ProportionalGoal(problem),
    };

    /// <summary>Gives a draft that serves everybody the kind of lengths that the goal asks for.</summary>
    public virtual Draft Fit(Draft draft) => draft.AsShares();

    public virtual double ValueOf(Draft draft) => ValueOf(draft.Throughputs(Problem.UserCount));

    /// <summary>The value of a frame that gives these throughputs in unit time, if lengths need not be whole.</summary>
    public abstract double ValueOf(double[] throughputs);

    /// <summary>The bound if lengths need not be whole.</summary>
    public abstract double RawBoundOf(DualBound prices);

    public virtual double BoundOf(DualBound prices) => RawBoundOf(prices);

    /// <summary>The best bound that any prices could give, if a fractional frame of this length meets their users' claims.</summary>
    public virtual double BoundAtLength(double length) => (1 + (ProofTolerance / 4)) / length;

    /// <summary>For prices at which the claims have this worth, the largest slot bound that proves as much as one of 1.</summary>
    public virtual double EnoughSlotBound(double worth) => 1;
}
