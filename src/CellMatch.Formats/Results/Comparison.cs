using CellMatch.Frames.Goals;
using CellMatch.Portfolio;

namespace CellMatch.Formats.Results;

/// <summary>A stored answer beside what is known of its network's optimum.</summary>
/// <param name="Objective">What the answer is worth; null if it is infeasible.</param>
/// <param name="Best">The worth of the best association or frame known, the answer included.</param>
/// <param name="Bound">A value that the optimum does not beat: for a shortest frame a lower bound, and otherwise an upper one.</param>
internal sealed record Comparison(double? Objective, double Best, double Bound)
{
    /// <summary>Null unless it is proved, to the rules' tolerance if they have one.</summary>
    public double? Optimum { get; private init; }

    /// <summary>The larger of the answer and the optimum, or else the bound, which the gap is a share of.</summary>
    public double Scale => Criterion.GapScale(Objective ?? 0, Optimum ?? Bound);

    /// <summary>How far the answer is from the optimum, or else from the bound; null if it is infeasible.</summary>
    public double? Gap => Objective is double worth ? BeyondTolerance(Criterion.Gap(worth, Optimum ?? Bound)) : null;

    /// <summary>A gap of up to this share counts as none.</summary>
    private double Tolerance { get; init; }

    public static Comparison Of(Verification answer, Solution ours) =>
        Of(answer, Criterion.LargestSumWithin(ours.Rules.ProofTolerance), ours.Objective, ours.Bound, ours.Rules);

    public static Comparison Of(Verification answer, Frame ours) => Of(answer, Goal.CriterionOf(ours.Goal, ours.Rules), ours.Objective, ours.Bound, ours.Rules);

    public static Comparison Of(Verification answer, CellPlan ours) =>
        Of(answer, Plans.PlanGoals.CriterionOf(ours.Options.Goal), ours.Objective, ours.Bound, Rules.Default);

    /// <exception cref="InvalidOperationException">The stored answer is feasible and beats our bound.</exception>
    private static Comparison Of(Verification answer, Criterion criterion, double ours, double bound, Rules rules)
    {
        double? objective = answer.IsFeasible ? answer.Objective : null;
        double best = criterion.Better(objective ?? ours, ours);

        // The stored answer can complete a proof that our own search left open.
        bool isProved = criterion.Proves(best, bound);

        // A tolerance of the rules is far more than rounding, so it neither moves the bound nor hides a gap.
        bool isExact = !rules.HasContinuousPowers;
        return new Comparison(objective, best, isProved && isExact ? best : criterion.CheckedBound(best, bound))
        {
            Optimum = isProved ? best : null,
            Tolerance = isExact ? criterion.Tolerance : Criterion.SumRounding,
        };
    }

    private double BeyondTolerance(double gap) => gap <= Tolerance ? 0 : gap;
}
