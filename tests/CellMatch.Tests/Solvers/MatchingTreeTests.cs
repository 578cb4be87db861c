using CellMatch.Solvers.Bounds;

namespace CellMatch.Tests.Solvers;

/// <summary>The methods for cells that compete for users, at thresholds of 0 dB and below.</summary>
public class MatchingTreeTests
{
    [Theory]
    [InlineData(null)]
    [InlineData(0.4)]
    public void Every_bound_of_the_tree_is_valid_and_it_ends_with_an_optimum(double? reliability)
    {
        var rules = new Rules { Reliability = reliability };
        int branched = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            Network network = RandomNetworks.Make(seed, 6, 6, exactSize: true);
            if (Oracle.Optimum(network, rules) is not (> 0 and double optimum))
            {
                continue;
            }

            var (_, state) = Jobs.Prepare(network, rules);
            double[] bounds = [.. Jobs.StatedBounds(MatchingTree.Subsolver, state)];
            Assert.True(bounds.Min() >= optimum * (1 - 1e-12), $"seed {seed}: {bounds.Min()} < {optimum}");
            Assert.Equal(optimum, bounds[^1], 1e-9 * optimum);
            Assert.Equal(optimum, Oracle.Value(network, state.Incumbent.Assignments()), 1e-9 * optimum);
            Assert.True(Oracle.IsFeasible(network, state.Incumbent.Assignments(), rules));
            branched += bounds.Length > 2 ? 1 : 0;
        }

        Assert.True(branched > 30, $"Only {branched} trees had three levels.");
    }

    [Fact]
    public void A_set_that_fails_by_less_than_the_tree_rounds_is_not_taken()
    {
        // Each link stands exactly 1000, and the other two cells send it just more than the verifier tolerates.
        const double Load = 500 * (1 + 1e-8);
        Network network = RandomNetworks.Plain(new[,] { { 1001, Load, Load }, { Load, 1001, Load }, { Load, Load, 1001 } }, thresholdDb: 0);
        var (_, state) = Jobs.Prepare(network, Rules.Default);
        double bound = Jobs.StatedBounds(MatchingTree.Subsolver, state).Min();
        Assert.Equal(2, Oracle.Optimum(network, Rules.Default));
        Assert.Equal(2, state.Incumbent.Value);
        Assert.True(bound >= 2);
    }

    [Fact]
    public void A_weighted_field_below_0_dB_gets_the_integer_program_s_optimum_at_any_thread_count()
    {
        Network network = Faint(seed: 2, cells: 16, thresholdDb: -12);
        var options = new SolveOptions { WorkLimit = 300_000 };
        Solution one = Contract.Solve(network, options with { Threads = 1 }), five = Contract.Solve(network, options with { Threads = 5 });
        Contract.Check(one, Contract.Solve(network, Contract.Named("milp")).Objective, mustProve: true, "one thread");
        Assert.Equal(one.Assignments, five.Assignments);
    }

    [Fact]
    public void A_large_network_far_below_0_dB_is_matched_to_within_a_few_percent()
    {
        Solution solution = Contract.Solve(Faint(seed: 1, cells: 140, thresholdDb: -40), new SolveOptions { WorkLimit = 100_000 });
        Assert.True(Oracle.IsFeasible(solution.Network, solution.Assignments, solution.Rules));
        Assert.InRange(solution.Bound / solution.Objective, 1, 1.05);
    }

    private static Network Faint(int seed, int cells, double thresholdDb)
    {
        var random = new Random(seed);
        Network field = RandomNetworks.Field(seed, cells).Weighted(_ => 1.0 / (1 + random.Next(20)), _ => 1.0 / (1 + random.Next(20)));
        return new Network(field.Cells, field.Users, field.Gains, field.Noise, Ratio.FromDb(thresholdDb));
    }
}
