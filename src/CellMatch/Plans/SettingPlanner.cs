using CellMatch.Plans.Search;
using static System.FormattableString;

namespace CellMatch.Plans;

/// <summary>
/// Coverage and cheapest. The cheapest plan is sought only once coverage has found one that serves the share. If none does, that search
/// has already told how much can be served.
/// </summary>
internal static class SettingPlanner
{
    public const string Outage = "The network is in outage: a protected user fails even with every switchable cell off.";

    public const string OutOfTime = "The limit came before a plan that keeps every rule, and before a proof that there is none.";

    public static PlanAnswer Run(Network network, PlanOptions options, RunControl control)
    {
        var problem = new PlanProblem(network, options);
        if (PlainObstacle(problem) is string obstacle)
        {
            return PlanAnswer.Infeasible(obstacle);
        }

        Ranking ranking = RankingOf(problem);
        if (!ranking.SeeksCheapest)
        {
            return Finish(Search(Begin(problem, ranking, control)));
        }

        PlanState cheapest = Begin(problem, ranking, control);
        if (options.Solve.Algorithm is IPlanAlgorithm && Search(cheapest).Best.HasAnswer)
        {
            return Finish(cheapest);
        }

        // Its weight is no progress of the cost. Asking the whole run then notes a limit that has cut the part.
        PlanState fullest = Search(Begin(problem, ranking with { SeeksCheapest = false }, control.Part(control.StepsLeft)));
        _ = control.ShouldStop;
        if (!fullest.Best.HasAnswer)
        {
            PlanAnswer none = Finish(fullest);
            return fullest.Best.IsSettled ? none : none with { Bound = LeastCost(problem) };
        }

        _ = cheapest.Best.Keep(fullest.Best.Plan);
        return cheapest.Best.HasAnswer ? Finish(Search(cheapest)) : ShareNotMet(fullest);
    }

    /// <summary>What the options ask of a problem.</summary>
    public static Ranking RankingOf(PlanProblem problem)
    {
        PlanOptions options = problem.Options;
        bool seeksCheapest = options.Goal == PlanGoal.Cheapest;

        // Both stay a little within what the verifier forgives.
        double needed = (options.Cover ?? 1) * problem.WeightInReach * (1 - (PlanGoals.Tolerance / 2));
        double budget = options.Budget * (1 + (PlanGoals.Tolerance / 2)) ?? double.PositiveInfinity;
        double target = seeksCheapest ? problem.WeightGrid.RoundUp(needed) * (1 - Criterion.SumRounding) : double.PositiveInfinity;
        return new Ranking(seeksCheapest, target, budget, options.MaxChanges ?? int.MaxValue);
    }

    /// <summary>A state with the plans and the bound that need no search.</summary>
    public static PlanState Begin(PlanProblem problem, Ranking ranking, RunControl control)
    {
        var state = new PlanState(problem, ranking, control);
        _ = state.Best.Tighten(ranking.SeeksCheapest ? LeastCost(problem) : Math.Min(problem.TotalWeight, ranking.Target));
        GreedyPlans.OfferPlain(state);
        if (problem.Switchable.Length == 0)
        {
            state.Best.Prove();
        }

        return state;
    }

    /// <summary>Why there is no plan, where that takes no search; otherwise null.</summary>
    public static string? PlainObstacle(PlanProblem problem)
    {
        Ranking ranking = RankingOf(problem);
        int forced = problem.ScoreOf(problem.NearestToToday(), 0).Changes;
        return problem.IsOutage ? Outage
            : problem.Network.Cells.FirstOrDefault(cell => cell is { Required: true, AlwaysOn: false, AllowedChannels: [] }) is { } stranded
            ? $"Cell '{stranded.Id}' is required, but allows no channel."
            : LeastCost(problem) > ranking.Budget ? Invariant($"The required cells alone cost {LeastCost(problem):g6}, above the budget.")
            : forced > ranking.MostChanges
            ? Invariant($"The limit on changes is below {forced}, the number of cells that are required but off today, or whose channel or power the plan does not offer.")
            : null;
    }

    private static double LeastCost(PlanProblem problem) => problem.ScoreOf(problem.LeastOn(), 0).Cost;

    private static PlanState Search(PlanState state)
    {
        state.Control.Report(state.Best);
        if (state.Problem.Options.Solve.Algorithm is not IPlanAlgorithm outside)
        {
            PlanPortfolio.Run(state);
        }
        else if (!state.Best.IsSettled)
        {
            outside.Plan(state);
        }

        return state;
    }

    private static PlanAnswer Finish(PlanState state)
    {
        if (state.Problem.Options.Solve.Algorithm is not IPlanAlgorithm)
        {
            PlanPortfolio.BreakTies(state);
        }

        return state.Best.Plan is { } plan ? new PlanAnswer(state.Problem.Spelled(plan.Settings), plan.CellOfUser, state.Best.Bound)
            : state.Best.IsSettled ? PlanAnswer.Infeasible("No settings keep the required cells on and the protected users served within the limits.")
            : new PlanAnswer([], null, state.Best.Bound) { Obstacle = OutOfTime };
    }

    private static PlanAnswer ShareNotMet(PlanState fullest)
    {
        BestPlan best = fullest.Best;
        double inReach = fullest.Problem.WeightInReach;
        bool isRefuted = best.IsSettled || best.Bound < fullest.Ranking.Target * (1 - (PlanGoals.Tolerance / 2));
        double found = best.Value / inReach, bound = (isRefuted ? best.Bound : fullest.Problem.TotalWeight) / inReach;

        // Rounded down, so that asking for the stated share succeeds.
        string most = Invariant($"{Math.Floor(found * 1e4 * (1 + Criterion.SumRounding)) / 1e4:0.####}");
        string obstacle = best.IsSettled ? $"No plan serves that share. The most is {most} of the weight in reach."
            : isRefuted ? Invariant($"No plan serves that share. One serves {most} of the weight in reach, and none over {Math.Ceiling(bound * 1e4) / 1e4:0.####}.")
            : $"The limit came before a plan that serves that share, and before a proof that there is none. One serves {most} of the weight in reach.";
        return new PlanAnswer([], null, isRefuted ? double.PositiveInfinity : LeastCost(fullest.Problem)) { Obstacle = obstacle, MostShare = (found, bound) };
    }
}
