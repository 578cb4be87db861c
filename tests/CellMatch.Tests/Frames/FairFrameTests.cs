using CellMatch.Frames;
using CellMatch.Frames.Fair;
using CellMatch.Frames.Goals;
using CellMatch.Tests.Rates;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Frames;

/// <summary>The fair scheduler's frames, and the bound from parts of the network.</summary>
public class FairFrameTests
{
    /// <summary>The oracle's geometric mean is good to this share.</summary>
    private const double Slack = 2e-5;

    [Theory]
    [InlineData(FrameGoal.Proportional, "none", null, 1)]
    [InlineData(FrameGoal.Proportional, "none", 0.4, 1)]
    [InlineData(FrameGoal.Proportional, "shannon", null, 1)]
    [InlineData(FrameGoal.Proportional, "steps", null, 2)]
    [InlineData(FrameGoal.MaxMin, "shannon", null, 2)]
    [InlineData(FrameGoal.MaxMin, "steps", null, 1)]
    public void The_bound_of_parts_of_any_size_holds_the_enumerated_optimum(FrameGoal goal, string rate, double? reliability, int channels)
    {
        var posed = new Rules { Rate = RateCases.Named(rate), Reliability = reliability, Channels = channels };
        int tightened = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var (network, rules) = RateCases.Make(seed, posed, mostUsers: 5, mostCells: channels > 1 ? 3 : 5);
            double optimum = Verifier.IsOutage(network, rules) ? 0 : new FrameOracle(network, rules).Best(goal);
            if (optimum == 0)
            {
                continue;
            }

            FrameState state = Prepare(network, rules, goal);
            double before = state.Best.Bound;
            foreach (Turn _ in PartBound.Of(firstCells: 1).Run(state))
            {
                Assert.True(state.Best.Bound >= optimum * (1 - Slack), $"Seed {seed}: {state.Best.Bound} < {optimum}");
            }

            tightened += state.Best.Bound < before ? 1 : 0;
        }

        Assert.True(tightened >= 2, $"It tightened only {tightened} bounds.");
    }

    [Theory]
    [InlineData(FrameGoal.Proportional, 0.99, 1.15)]
    [InlineData(FrameGoal.MaxMin, 0.93, 1.4)]
    public void Copies_of_a_field_come_near_the_optimum_of_one_from_both_sides(FrameGoal goal, double leastShare, double mostShare)
    {
        var rules = new Rules { Rate = RateModel.Shannon(Ratio.FromDb(0)) };
        Network one = RandomNetworks.Field(4, 3);
        double optimum = new FrameOracle(one, rules).Best(goal);
        Network copies = RandomNetworks.SideBySide([.. Enumerable.Repeat(one, 20)]);
        FrameState state = Prepare(copies, rules, goal);
        foreach (Subsolver<FrameState> subsolver in (Subsolver<FrameState>[])[FairScheduler.Subsolver, PartBound.Subsolver])
        {
            using var lane = new Lane<FrameState>(state, [subsolver]);
            lane.Run(steps: 60_000_000);
        }

        Assert.InRange(state.Best.Value / optimum, leastShare, 1 + Slack);
        Assert.InRange(state.Best.Bound / optimum, 1 - Slack, mostShare);
    }

    private static FrameState Prepare(Network network, Rules rules, FrameGoal goal)
    {
        var options = new FrameOptions { Goal = goal, Solve = new SolveOptions { Rules = rules, TimeLimit = null, Threads = 1 } };
        var (best, start) = FirstFrame.Of(Goal.Of(goal, new FrameProblem(network, rules)));
        return new FrameState(number: 0, best, start, options, options.Solve.Start(TestContext.Current.CancellationToken));
    }
}
