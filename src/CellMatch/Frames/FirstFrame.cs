using CellMatch.Frames.Goals;
using CellMatch.Frames.Slots;

namespace CellMatch.Frames;

/// <summary>The frame and the bound that every run has, whatever its limits.</summary>
internal static class FirstFrame
{
    /// <summary>Up to this many links <see cref="FirstFit"/>, which tries them all, takes about a tenth of a second at most.</summary>
    private const int MostLinksForFirstFit = 500_000;

    /// <summary>Returns the frame with its bound, and a draft that serves each user once for local search to start from.</summary>
    public static (BestFrame BestFrame, Draft Start) Of(Goal goal)
    {
        FrameProblem problem = goal.Problem;
        var hardness = new double[problem.UserCount];
        Draft start = Coloured(goal, hardness), coloured = start;
        if (problem.SearchLinks <= MostLinksForFirstFit)
        {
            start = FirstFit.Run(problem, goal is ProportionalGoal ? problem.ByUser(_ => 1) : goal.Claims, hardness);
        }

        var best = new BestFrame(goal, start, OfEachUserAlone(goal));
        if (coloured != start)
        {
            best.Offer(coloured);
        }

        best.NoteHardness(hardness);
        OfferCountingBounds(best);
        return (best, start);
    }

    private static Draft Coloured(Goal goal, double[] hardness)
    {
        FrameProblem problem = goal.Problem;
        if (goal is ProportionalGoal)
        {
            // Local search keeps the lengths, and gains most from the emptiest slots, so those must not be short.
            Column[] slots = GreedyColouring.Run(problem, goal.Claims, hardness);
            return new Draft(slots, Array.ConvertAll(slots, _ => 1.0));
        }

        double LengthOf(int user)
        {
            double length = goal.Claims[user] / problem.Survey.FirstLinks[user].Weight;
            return problem.HasWholeSlots ? SlotLengths.WholeAtLeast(length) : length;
        }

        return SlotLengths.Meeting(goal.Claims, GreedyColouring.Run(problem, problem.ByUser(LengthOf), hardness));
    }

    /// <summary>A slot serves a user once, at no more than its best rate.</summary>
    private static DualBound OfEachUserAlone(Goal goal)
    {
        FrameProblem problem = goal.Problem;
        int neediest = problem.Users.MaxBy(user => goal.Claims[user] / problem.BestRates[user]);
        double[] prices = goal is ProportionalGoal
            ? problem.ByUser(user => goal.Claims[user] / problem.BestRates[user])
            : problem.ByUser(user => user == neediest ? 1 : 0);
        return new DualBound(prices, Kernels.Dot(prices, problem.BestRates));
    }

    /// <summary>A slot has only so many links. At a price of 1 / best rate each is worth at most 1, and at a price of 1 at most its cell's best rate.</summary>
    private static void OfferCountingBounds(BestFrame best)
    {
        FrameProblem problem = best.Goal.Problem;
        best.Offer(new DualBound(problem.ByUser(_ => 1), problem.Survey.MostRateEachSlot));
        best.Offer(new DualBound(problem.ByUser(user => 1 / problem.BestRates[user]), problem.Survey.MostLinksEachSlot));
        if (best.Goal is ShortestGoal whole)
        {
            // Counted in whole numbers, these need no allowance for rounding, which would cost slots once the demands are large.
            _ = best.Tighten(problem.Users.Max(whole.LeastSlotsOf));
            _ = best.Tighten(Math.Ceiling(problem.Users.Sum(whole.LeastSlotsOf) / problem.Survey.MostLinksEachSlot));
        }
    }
}
