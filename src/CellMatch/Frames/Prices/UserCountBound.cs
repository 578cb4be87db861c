using CellMatch.Frames.Goals;

namespace CellMatch.Frames.Prices;

/// <summary>
/// Bounds on whole slots under rates that count users. A user needs at least demand / best rate slots, rounded up, and in each an SINR with some
/// rate. So every frame is also one of the problem without rates that has those demands and thresholds, and that problem's bounds hold.
/// </summary>
internal static class UserCountBound
{
    private const int LaneNumber = 2;

    /// <summary>Searches the problem without rates until it has a frame too short to prove anything. Yields the steps of each turn.</summary>
    public static IEnumerable<long> Run(Lane lane, ShortestGoal goal)
    {
        FrameProblem problem = lane.Problem;
        if (problem.SetUpSteps > lane.Clock.SecondsLeft * 1e9)
        {
            yield break;
        }

        var (counted, start) = FirstFrame.Of(new ShortestGoal(WithoutRates(goal)));
        yield return counted.Goal.Problem.SetUpSteps;

        // The caller's algorithm was chosen for the rates, and may take no other rules.
        FrameOptions options = lane.Options with { Solve = lane.Options.Solve with { Algorithm = Algorithm.Auto } };
        using var inner = new Lane(LaneNumber, counted, options, lane.Clock);
        FrameSearch.Deal(inner, inner, start);
        PriceBound? offered = null;
        while (true)
        {
            if (!ReferenceEquals(offered, counted.Prices))
            {
                offered = counted.Prices;
                lane.Standing.Offer(offered with { Prices = problem.ByUser(user => offered.Prices[user] / problem.BestRates[user]) });
            }

            lane.Standing.Tighten(counted.Bound);
            if (inner.IsDone || !lane.Standing.WouldTighten(counted.Value))
            {
                yield break;
            }

            long before = inner.Spent;
            inner.StepsLeft = lane.StepsLeft;
            inner.RunUntil(before + inner.Expected + 1, _ => { });
            yield return inner.Spent - before;
        }
    }

    private static FrameProblem WithoutRates(ShortestGoal goal)
    {
        Network network = goal.Problem.Network;
        Rules rules = goal.Problem.Rules;
        IEnumerable<User> users = network.Users.Select((user, index) => goal.Problem.BestRates[index] == 0 ? user with { Demand = 0 } : user with
        {
            Demand = Math.Min(User.MostDemand, goal.LeastSlotsOf(index)),
            Threshold = Ratio.FromLinear(rules.LeastSinr(network.UserThreshold[index])),
        });
        return new FrameProblem(new Network(network.Cells, users, network.Gains, network.Noise, network.Threshold), rules with { Rate = null }, hasWholeSlots: true);
    }
}
