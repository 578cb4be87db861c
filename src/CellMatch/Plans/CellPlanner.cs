using CellMatch.Plans;
using CellMatch.Plans.Balance;

namespace CellMatch;

/// <summary>Plans which cells to keep, on which channel and at what power, or balances users among given cells; with a bound on the best possible.</summary>
public static class CellPlanner
{
    /// <summary>Verifying a plan takes about this long for each gain. The search ends that much before the time limit, within a share of it.</summary>
    private const double FinishingSecondsEachGain = 1e-7, MostFinishingShare = 0.25;

    /// <summary>Makes a plan, and verifies it. Safe to call from several threads at once.</summary>
    /// <param name="network">The network. Its cells' costs, capacities and channels count here, and its users' weights.</param>
    /// <param name="options">The goal, choices and limits; null for the defaults.</param>
    /// <param name="cancellation">Stops the search like a time limit: the best plan and bound so far are returned, and nothing is thrown.</param>
    /// <exception cref="UnsupportedProblemException">A rule or the algorithm does not suit plans, or the options are at odds with each other or with the network.</exception>
    public static CellPlan Plan(Network network, PlanOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        options ??= new PlanOptions();
        RunControl control = options.Solve.Start(cancellation);
        if (PlanRefusals.Of(network, options) is string refusal)
        {
            throw new UnsupportedProblemException(refusal);
        }

        double limit = options.Solve.TimeLimit?.TotalSeconds ?? 0;
        RunControl search = control.EndingEarlier(Math.Min(FinishingSecondsEachGain * network.Gains.EntryCount, MostFinishingShare * limit));
        PlanAnswer answer = options.Goal == PlanGoal.Balance ? BalancePlanner.Run(network, options, search) : SettingPlanner.Run(network, options, search);
        CellPlan plan = answer.CellOfUser is null ? Missing(network, options, answer) : Verified(network, options, answer);
        plan.StoppedBy = control.ReasonFor(isProved: plan.Status is SolveStatus.Optimal or SolveStatus.Infeasible);
        plan.SolveSeconds = control.Seconds;
        plan.Statistics = MethodCounters.OfSolve(plan.Algorithm, control.StepsSpent, plan.SolveSeconds, control.CountersIfAny);
        return plan;
    }

    private static CellPlan Missing(Network network, PlanOptions options, PlanAnswer answer) =>
        new(network, options, double.IsFinite(answer.Bound) ? SolveStatus.Unknown : SolveStatus.Infeasible, [], [])
        {
            Bound = double.IsFinite(answer.Bound) ? answer.Bound : 0,
            Obstacle = answer.Obstacle,
            MostShare = answer.MostShare?.Found,
            MostShareBound = answer.MostShare?.Bound,
        };

    private static CellPlan Verified(Network network, PlanOptions options, PlanAnswer answer)
    {
        Assignment[] pairs = [.. answer.CellOfUser!.Select((cell, user) => new Assignment(user, cell)).Where(pair => pair.Cell >= 0)];
        PlanVerification check = PlanVerifier.Verify(network, answer.Settings, pairs, options);
        if (!check.IsFeasible)
        {
            throw new InvalidOperationException("A plan failed verification, which is a fault in CellMatch: " + check.Violations[0]);
        }

        bool isProved = PlanGoals.CriterionOf(options.Goal).Proves(check.Objective, answer.Bound);
        return new CellPlan(network, options, isProved ? SolveStatus.Optimal : SolveStatus.Feasible, answer.Settings, pairs)
        {
            Objective = check.Objective,
            Bound = isProved ? check.Objective : answer.Bound,
        };
    }
}
