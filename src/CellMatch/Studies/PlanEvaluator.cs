using CellMatch.Plans;

namespace CellMatch.Studies;

/// <summary>Scores one drop of a study whose goal is a plan's. Each algorithm makes a plan, and usual practice stands beside them.</summary>
internal sealed class PlanEvaluator(StudyPoint point, Network network, long seed, CancellationToken cancellation)
{
    private readonly List<CellPlan> plans = [];
    private readonly List<(Outcome Outcome, double Value)> scored = [];

    public void Run(Algorithm algorithm, Outcome outcome)
    {
        CellPlan plan = Plan(point.Solve with { Algorithm = algorithm });
        Measure(outcome, plan, plan.Objective, counts: plan.HasPlan);
        outcome.Proofs = plan.Status is SolveStatus.Optimal or SolveStatus.Infeasible ? 1 : 0;
        outcome.Seconds = plan.SolveSeconds;
    }

    /// <summary>Scores the baselines, and compares every outcome with the best plan.</summary>
    public void Finish(Outcome[] ofBaselines)
    {
        if (plans.Count == 0 || (point.Reference is not null && plans.TrueForAll(plan => plan.Status is SolveStatus.Feasible or SolveStatus.Unknown)))
        {
            _ = Plan(point.Reference ?? point.Solve);
        }

        foreach (var (outcome, baseline) in ofBaselines.Zip(plans[0].Baselines))
        {
            Measure(outcome, baseline.Outcome, baseline.Objective, counts: baseline.KeepsProtected);
        }

        Criterion criterion = PlanGoals.CriterionOf(point.Plan!.Goal);
        double bound = plans.Select(plan => plan.Bound).Aggregate(criterion.Tighter);
        foreach (var (outcome, value) in plans.Exists(plan => plan.HasPlan) ? scored : [])
        {
            // Usual practice need not keep the limits, so it may pass the bound.
            outcome.Reference = Criterion.GapScale(value, bound);
            outcome.Shortfall = criterion.Beats(bound, value) && Criterion.Gap(value, bound) > criterion.Tolerance ? Math.Abs(bound - value) : 0;
            outcome.KnownOptima = plans.Exists(plan => plan.Status == SolveStatus.Optimal) ? 1 : 0;
        }
    }

    private CellPlan Plan(SolveOptions options)
    {
        plans.Add(CellPlanner.Plan(network, point.Plan! with { Solve = options with { Seed = seed } }, cancellation));
        return plans[^1];
    }

    /// <summary>Having no plan, or breaking a protected user, is an outage, in which nobody counts as served.</summary>
    private void Measure(Outcome outcome, CellPlan plan, double objective, bool counts)
    {
        outcome.Slots = 1;
        outcome.Outages = counts ? 0 : 1;
        if (counts)
        {
            outcome.Served = plan.Assignments.Count;
            outcome.Cost = plan.Cost;
            outcome.GeometricMean = objective;
            outcome.Throughputs = plan.Throughputs.GetValueOrDefault();
            scored.Add((outcome, objective));
        }
    }
}
