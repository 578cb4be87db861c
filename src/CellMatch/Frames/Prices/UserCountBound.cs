using CellMatch.Frames.Goals;

namespace CellMatch.Frames.Prices;

/// <summary>
/// Bounds on whole slots under rates that count users. A user needs at least demand / best rate slots, rounded up, and in each an SINR with some
/// rate. So every frame is also one of the problem without rates that has those demands and thresholds, and that problem's bounds hold.
/// </summary>
internal static class UserCountBound
{
    private const int LaneNumber = 2;

    public static Subsolver<FrameState> Subsolver { get; } = new("user-count", Role.Bound, Run)
    {
        Applies = state => state.Goal is ShortestGoal && state.Problem.Rules.Rate is not null,
    };

    /// <summary>Searches the problem without rates until it has a frame too short to prove anything.</summary>
    private static IEnumerable<Turn> Run(FrameState state)
    {
        FrameProblem problem = state.Problem;
        if (problem.SetUpSteps > state.Control.SecondsLeft * 1e9)
        {
            yield break;
        }

        var (counted, start) = FirstFrame.Of(new ShortestGoal(WithoutRates((ShortestGoal)state.Goal)));
        yield return counted.Goal.Problem.SetUpSteps;

        // The caller's algorithm was chosen for the rates, and may take no other rules.
        FrameOptions options = state.Options with { Solve = state.Options.Solve with { Algorithm = Algorithm.Auto } };
        RunControl control = state.Control.Apart(steps: 0);
        var nested = new FrameState(LaneNumber, counted, start, options, control);
        using var inner = new Lane<FrameState>(nested, FramePortfolio.LanesOf(FrameGoal.Shortest).SelectMany(subsolvers => subsolvers));
        DualBound? offered = null;
        long steps = 0;
        while (true)
        {
            if (!ReferenceEquals(offered, counted.Prices))
            {
                offered = counted.Prices;
                state.Best.Offer(offered with { Prices = problem.ByUser(user => offered.Prices[user] / problem.BestRates[user]) });
            }

            _ = state.Best.Tighten(counted.Bound);
            yield return steps;

            long before = control.StepsSpent;
            control.Allow(state.Control.StepsLeft);
            if (!state.Best.WouldTighten(counted.Value) || !inner.RunTask())
            {
                yield break;
            }

            steps = control.StepsSpent - before;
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
