namespace CellMatch.Plans.Search;

/// <summary>The first plans: the one nearest to today, only the required cells, usual practice, and a greedy one.</summary>
internal static class GreedyPlans
{
    public static Subsolver<PlanState> Subsolver { get; } = new("greedy", Role.Setup, Run);

    /// <summary>Offers a plan that has these cells on, each at the setting that gains most when its turn comes.</summary>
    public static bool OfferCells(PlanState state, WorkingPlan plan, IEnumerable<int> cells)
    {
        plan.Load(state.Problem.LeastOn());
        foreach (int cell in cells.Where(cell => plan.Settings[cell] == PlanProblem.Off && state.Problem.Choices[cell].Length > 1))
        {
            plan.Put(cell, state.Problem.Choices[cell][..^1].MaxBy(setting => (plan.GainOf(cell, setting), -state.Problem.ChangeOf(cell, setting))));
        }

        plan.Keep();
        plan.Count(state.Best.StepsOfOffer);
        return state.Best.Offer(plan.Settings);
    }

    /// <summary>Offers the plans that need no search, which even a run without any time gets.</summary>
    public static void OfferPlain(PlanState state)
    {
        _ = state.Best.Offer(state.Problem.LeastOn());
        if (state.Problem.KnowsToday)
        {
            _ = state.Best.Offer(state.Problem.NearestToToday());
        }

        _ = state.Best.Offer(UsualSettings(state.Problem));
    }

    private static IEnumerable<Turn> Run(PlanState state)
    {
        PlanProblem problem = state.Problem;
        var plan = new WorkingPlan(problem);
        plan.Load(state.Ranking.LimitsChanges ? problem.NearestToToday() : problem.LeastOn());
        Fill(state, plan);
        state.Offer(plan);
        yield return plan.TakeSteps() + (6 * state.Best.StepsOfOffer);
    }

    private static int[] UsualSettings(PlanProblem problem)
    {
        var usual = new int[problem.Costs.Length];
        foreach (var (cell, channel, _) in UsualPractice.OnLeastDisturbedChannels(problem.Network, problem.Channels))
        {
            int setting = problem.Setting(Array.IndexOf(problem.Channels, channel), step: 0);
            usual[cell] = problem.Allows(cell, setting) ? setting : PlanProblem.Off;
        }

        return usual;
    }

    /// <summary>Makes the move with the most gain for its cost until none gains. A cell's gain is worked out again only when it seems the best.</summary>
    private static void Fill(PlanState state, WorkingPlan plan)
    {
        var pacer = Pacer.ForFirstAnswer(state.Control);
        var queue = new PriorityQueue<int, (double Loss, int Cell)>(state.Problem.Switchable.Select(cell => (cell, (double.NegativeInfinity, cell))));
        while (plan.Score.Covered < state.Ranking.Target && queue.TryDequeue(out int cell, out _))
        {
            long before = plan.Steps;
            var (setting, worth) = BestMove(state, plan, cell);
            if (worth > 0 && queue.TryPeek(out _, out var next) && next.Loss < -worth)
            {
                queue.Enqueue(cell, (-worth, cell));
            }
            else if (worth > 0)
            {
                plan.Put(cell, setting);
                plan.Keep();
            }

            if (pacer.Tick(plan.Steps - before + 100))
            {
                return;
            }
        }
    }

    private static (int Setting, double Worth) BestMove(PlanState state, WorkingPlan plan, int cell)
    {
        Ranking ranking = state.Ranking;
        bool mindsCost = double.IsFinite(ranking.Budget) || double.IsFinite(ranking.Target);
        double covered = plan.Score.Covered, cost = mindsCost ? Math.Max(state.Problem.Costs[cell], 1 / Decibels.LinearLimit) : 1;
        int violations = plan.Violations;
        (int Setting, double Worth) best = (PlanProblem.Off, 0);
        foreach (int setting in state.Problem.Choices[cell])
        {
            plan.Put(cell, setting);
            double worth = plan.Violations < violations ? double.MaxValue : (plan.Score.Covered - covered) / cost;
            if (worth > best.Worth && plan.Violations <= violations && plan.Score.Cost <= ranking.Budget && plan.Score.Changes <= ranking.MostChanges)
            {
                best = (setting, worth);
            }

            plan.Undo();
        }

        return best;
    }
}
