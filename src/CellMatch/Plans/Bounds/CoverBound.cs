using CellMatch.Plans.Search;

namespace CellMatch.Plans.Bounds;

/// <summary>
/// Bounds that leave out interference, which only takes coverage away. Capacities alone give a matching. A limit on cost gives a
/// <see cref="CoverRelaxation"/>, and then a branch and bound that refutes one value after another, from the bound toward the best plan.
/// </summary>
internal sealed class CoverBound
{
    private const long StepsEachTask = 1_000_000;

    private const int RootPatience = 40, MostRootSteps = 3000, NodePatience = 8, NodeSteps = 40;

    /// <summary>Beyond this many links a node takes too long for branching to pay.</summary>
    private const long MostSizeToBranch = 400_000;

    private readonly PlanState state;
    private readonly CoverProblem whole;

    /// <summary>By point, the prices that the next relaxation starts from.</summary>
    private readonly double[] prices;

    private long steps;

    /// <summary>Whether the branching met a cover within the value at hand, which therefore cannot be refuted.</summary>
    private bool hasMetCover;

    private CoverBound(PlanState state)
    {
        this.state = state;
        PlanProblem problem = state.Problem;
        whole = CoverProblem.Of(problem);
        prices = Array.ConvertAll(problem.CellsOf, cells => cells.Min(cell => problem.Costs[cell] / Math.Min(problem.PointsOf[cell].Length, problem.Capacities[cell])));
        steps = 20 * whole.Size;
    }

    public static Subsolver<PlanState> Matching { get; } =
        new("matching", Role.Setup, MatchAll) { Applies = state => state.Problem.HasCapacities && !state.Ranking.SeeksCheapest };

    public static Subsolver<PlanState> Subsolver { get; } = new("set-cover", Role.Bound, state => new CoverBound(state).Run().Select(steps => new Turn(steps)))
    {
        Applies = state => double.IsFinite(state.Best.MostCost),
        Trial = _ => 500_000_000,
    };

    private WorkingPlan Plan => field ??= new WorkingPlan(state.Problem);

    private static IEnumerable<Turn> MatchAll(PlanState state)
    {
        PlanProblem problem = state.Problem;
        Dictionary<int, int[]> cellsOf = problem.Users.Zip(problem.CellsOf).ToDictionary();
        var matching = new UserMatching(problem.Network, problem.Users);
        _ = state.Best.Tighten(matching.Match((user, cells) => cells.AddRange(cellsOf[user])));
        yield return matching.Steps;
    }

    private IEnumerable<long> Run()
    {
        BestPlan best = state.Best;
        bool seeksCheapest = state.Ranking.SeeksCheapest;

        // Under a budget each round asks for the weight of the last bound, and its rate tells how much less the budget buys.
        for (double last = double.NaN; !(Criterion.Gap(last, best.Bound) < 1e-4);)
        {
            last = best.Bound;
            double wanted = seeksCheapest ? state.Ranking.Target : best.Bound * (1 - Criterion.SumRounding);
            var root = new CoverRelaxation(whole, point => prices[point], stepShare: 1);
            for (int step = 0; step < MostRootSteps && !root.HasConverged && root.Bound < double.PositiveInfinity; step++)
            {
                steps += root.Step(wanted, Math.Max(best.MostCost, 1.05 * root.Bound), RootPatience);
                if (steps > StepsEachTask)
                {
                    State(root, wanted);
                    yield return TakeSteps();
                }
            }

            State(root, wanted);
            KeepPrices(whole, root);
            yield return TakeSteps();
        }

        while (whole.Size <= MostSizeToBranch && best.HasAnswer && !hasMetCover)
        {
            // Refuting a value takes far longer the nearer it is to the optimum, so each try takes only a part of the gap.
            double part = Criterion.Gap(best.Value, best.Bound) < 0.004 ? 1 : 0.25, next = best.Bound + (part * (best.Value - best.Bound));
            double wanted = seeksCheapest ? state.Ranking.Target : Math.Max(best.LeastCovered, state.Problem.WeightGrid.RoundUp(next) * (1 - Criterion.SumRounding));
            double most = seeksCheapest ? Math.Min(best.MostCost, state.Problem.CostGrid.RoundDown(next) * (1 + Criterion.SumRounding)) : best.MostCost;
            double[] rootPrices = [.. prices];
            foreach (long taken in Refute(whole, wanted, most))
            {
                yield return taken;
            }

            rootPrices.CopyTo(prices, 0);
            if (!hasMetCover)
            {
                double unit = seeksCheapest ? state.Problem.CostGrid.Unit : -state.Problem.WeightGrid.Unit;
                double refuted = (seeksCheapest ? most : wanted) + (unit / 2);
                _ = best.Tighten(best.Criterion.Better(refuted, best.Value));
            }

            // A cover that is a better plan too leaves a new gap.
            hasMetCover &= !(seeksCheapest ? best.MostCost < most : best.LeastCovered > wanted);
            yield return TakeSteps();
        }
    }

    private long TakeSteps()
    {
        long taken = steps;
        steps = 0;
        return taken;
    }

    private void State(CoverRelaxation root, double wanted)
    {
        if (state.Ranking.SeeksCheapest)
        {
            _ = state.Best.Tighten(root.Bound);
        }
        else if (root.Rate > 0 && double.IsFinite(root.Bound))
        {
            _ = state.Best.Tighten((wanted * (1 + Criterion.SumRounding)) + ((state.Ranking.Budget - root.Bound) / root.Rate));
        }
    }

    private void KeepPrices(CoverProblem cover, CoverRelaxation relaxation)
    {
        for (int row = 0; row < cover.Points.Length; row++)
        {
            prices[cover.Points[row]] = relaxation.BestPrices[row];
        }
    }

    /// <summary>Shows that no cover of this weight costs at most this much, or ends with <see cref="hasMetCover"/>.</summary>
    private IEnumerable<long> Refute(CoverProblem cover, double wanted, double most)
    {
        while (cover.Paid <= most && !hasMetCover)
        {
            var node = new CoverRelaxation(cover, point => prices[point], stepShare: 1);
            for (int step = 0; step < NodeSteps && node.Bound <= most && cover.Covered < wanted; step++)
            {
                steps += node.Step(wanted, most * 1.02, NodePatience);
            }

            if (node.Bound > most)
            {
                break;
            }

            KeepPrices(cover, node);
            sbyte[] marks = Array.ConvertAll(node.ReducedCosts, cost => (sbyte)(node.Bound + Math.Abs(cost) > most ? -Math.Sign(cost) : 0));
            int[] open = [.. Enumerable.Range(0, marks.Length).Where(column => cover.Costs[column] > 0)];
            if (cover.Covered >= wanted || open.Length == 0)
            {
                hasMetCover = true;
                _ = GreedyPlans.OfferCells(state, Plan, cover.Taken.Concat(cover.Covered >= wanted ? [] : cover.Cells));
                steps += Plan.TakeSteps();
                break;
            }

            // The column that is most in doubt, and most is paid for, is first taken and then ruled out.
            int branch = open.MaxBy(column => marks[column] != 0
                ? -1 : (0.02 + (node.Means[column] * (1 - node.Means[column]))) * (cover.Costs[column] - node.ReducedCosts[column]));
            steps += 12 * cover.Size;
            if (marks[branch] == 0)
            {
                marks[branch] = 1;
                foreach (long taken in Refute(cover.With(marks), wanted, most))
                {
                    yield return taken;
                }

                KeepPrices(cover, node);
                marks[branch] = -1;
            }

            cover = cover.With(marks);
            if (steps > StepsEachTask)
            {
                yield return TakeSteps();
            }
        }
    }
}
