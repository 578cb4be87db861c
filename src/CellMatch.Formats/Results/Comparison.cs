using CellMatch.Frames.Goals;
using CellMatch.Portfolio;

namespace CellMatch.Formats.Results;

/// <summary>A stored answer beside what is known of its network's optimum.</summary>
/// <param name="Objective">What the answer is worth; null if it is infeasible.</param>
/// <param name="Best">The worth of the best association or frame known, the answer included.</param>
/// <param name="Bound">A value that the optimum does not beat: for a shortest frame a lower bound, and otherwise an upper one.</param>
internal sealed record Comparison(double? Objective, double Best, double Bound)
{
    /// <summary>Null unless it is proved.</summary>
    public double? Optimum => Bound == Best ? Best : null;

    /// <summary>The larger of the answer and the bound, which the gap is a share of.</summary>
    public double Scale => Criterion.GapScale(Objective ?? 0, Bound);

    /// <summary>How far the answer is from the optimum, or else from the bound; null if it is infeasible.</summary>
    public double? Gap => Objective is double worth ? BeyondTolerance(Criterion.Gap(worth, Bound)) : null;

    /// <summary>A gap of up to this share counts as none.</summary>
    private double Tolerance { get; init; }

    public static Comparison Of(Verification answer, Solution ours) => Of(answer, Criterion.LargestSum, ours.Objective, ours.Bound);

    public static Comparison Of(Verification answer, Frame ours) => Of(answer, Goal.CriterionOf(ours.Goal, ours.Rules), ours.Objective, ours.Bound);

    public static Comparison Of(Verification answer, CellPlan ours) => Of(answer, Plans.PlanGoals.CriterionOf(ours.Options.Goal), ours.Objective, ours.Bound);

    /// <exception cref="InvalidOperationException">The stored answer is feasible and beats our bound.</exception>
    private static Comparison Of(Verification answer, Criterion criterion, double ours, double bound)
    {
        double? objective = answer.IsFeasible ? answer.Objective : null;
        double best = criterion.Better(objective ?? ours, ours);

        // The stored answer can complete a proof that our own search left open.
        return new Comparison(objective, best, criterion.Proves(best, bound) ? best : bound) { Tolerance = criterion.Tolerance };
    }

    private double BeyondTolerance(double gap) => gap <= Tolerance ? 0 : gap;
}
