using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Solvers.Bounds;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Tests.Solvers;

/// <summary>Searches that cut their dolls, and the links that clusters rule out with them.</summary>
public class EliminationTests
{
    [Theory]
    [InlineData(1, false, null)]
    [InlineData(1, false, 0.4)]
    [InlineData(1, true, null)]
    [InlineData(2, false, null)]
    public void A_search_that_cuts_its_dolls_still_bounds_the_optimum(int channels, bool powerControl, double? reliability)
    {
        var rules = new Rules { Channels = channels, PowerControl = powerControl, Reliability = reliability };
        int loose = 0, proved = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            Network network = RandomNetworks.Make(seed, channels > 1 ? 5 : 6, channels > 1 ? 3 : 7, exactSize: true);
            double? enumerated = powerControl ? Contract.Solve(network, Algorithm.BruteForce, rules).Objective : Oracle.Optimum(network, rules);
            if (enumerated is not (> 0 and double optimum))
            {
                continue;
            }

            var (job, state) = Jobs.Prepare(network, rules);
            Subproblem problem = SubproblemBuilder.Build(job.Table, Carrier.Every(state.Cells, channels), null, job.Scratch, new Pacer(null))!;
            foreach (long stepsEachDoll in (long[])[0, 30, 100, 300, 100_000])
            {
                SearchResult result = new SubproblemSolver(problem, job.Scratch, job.Control, 0) { StepsEachDoll = stepsEachDoll }.Solve(SearchLimit.Unlimited);
                Assert.True(result.Bound >= optimum * (1 - 1e-12), $"seed {seed}: {result.Bound} < {optimum}");
                Assert.InRange(result.Value, result.IsProved ? optimum * (1 - 1e-12) : 0, optimum * (1 + 1e-12));
                loose += result.Bound > optimum * (1 + 1e-9) ? 1 : 0;
                proved += result.IsProved ? 1 : 0;
            }
        }

        Assert.True(loose > 20 && proved > 20, $"{loose} loose and {proved} proved");
    }

    [Theory]
    [InlineData(1, false, null)]
    [InlineData(1, false, 0.4)]
    [InlineData(1, true, null)]
    [InlineData(2, false, null)]
    public void A_search_with_a_value_in_hand_finds_every_better_set(int channels, bool powerControl, double? reliability)
    {
        var rules = new Rules { Channels = channels, PowerControl = powerControl, Reliability = reliability };
        int withHead = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            Network network = RandomNetworks.Make(seed, channels > 1 ? 5 : 6, channels > 1 ? 3 : 7, exactSize: true);
            double? enumerated = powerControl ? Contract.Solve(network, Algorithm.BruteForce, rules).Objective : Oracle.Optimum(network, rules);
            withHead += enumerated is > 0 and double optimum ? SearchesWithHead(network, rules, optimum) : 0;
        }

        Assert.True(withHead > 50, $"Only {withHead} searches had a head.");
    }

    [Fact]
    public void It_does_so_where_heavy_users_are_items_of_their_own()
    {
        Network[] networks = [.. Enumerable.Range(0, 30).Select(seed => RandomNetworks.Needy(seed, 11))];
        Assert.True(networks.Sum(network => SearchesWithHead(network, Rules.Default, Oracle.OptimumOverCellSets(network))) > 50);
    }

    [Fact]
    public void A_sampled_order_leads_to_the_optimum()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            Network network = RandomNetworks.Needy(seed, 11);
            var (job, state) = Jobs.Prepare(network, Rules.Default);
            var union = new UnionSearch(Carrier.Every(state.Cells, 1), 1, 500_000, seed, 0) { SamplesOrders = true };
            union.Run(0, job.Scratch, job.Table, job.Control);
            Assert.Equal(Oracle.OptimumOverCellSets(network), union.Merged!.Bound, 1e-9);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Clusters_rule_out_no_link_that_a_better_answer_needs(bool isWeighted)
    {
        int ruledOut = 0;
        for (int seed = 0; seed < 24; seed++)
        {
            Network network = isWeighted ? RandomNetworks.Needy(seed, 11) : RandomNetworks.Field(seed, 11);
            ruledOut += StepToTheEnd(network, Rules.Default, Oracle.OptimumOverCellSets(network), seed);
        }

        Assert.True(ruledOut > 50, $"Only {ruledOut} links were ruled out.");
    }

    [Fact]
    public void The_same_holds_for_weights_below_a_double_s_full_precision()
    {
        for (int seed = 1; seed < 48; seed += 2)
        {
            Network network = RandomNetworks.Field(seed, 11).Weighted(_ => 1e-161, _ => 1e-161);
            _ = StepToTheEnd(network, Rules.Default, Oracle.OptimumOverCellSets(network), seed);
        }
    }

    [Fact]
    public void The_same_holds_with_guards_fading_and_shared_users()
    {
        int ruledOut = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var rules = new Rules { Reliability = seed % 4 == 0 ? 0.4 : null };
            Network network = RandomNetworks.Make(seed, 6, 7, exactSize: true);
            ruledOut += Oracle.Optimum(network, rules) is > 0 and double optimum ? StepToTheEnd(network, rules, optimum, seed) : 0;
        }

        Assert.True(ruledOut > 50, $"Only {ruledOut} links were ruled out.");
    }

    [Fact]
    public void A_link_that_is_ruled_out_twice_is_counted_once()
    {
        var (job, state) = Jobs.Prepare(RandomNetworks.Apart(2), Rules.Default);
        var remainder = new Remainder(job.Table, state.Cells);
        remainder.RuleOut([0], 1);
        remainder.RuleOut([0], 1);
        Assert.Equal(1, remainder.LinkCount);
    }

    [Fact]
    public void A_result_with_links_ruled_out_is_the_same_at_any_thread_count()
    {
        var early = new AnytimeAlgorithm("early", Tactics.Prove | Tactics.Improve, new Sizes(Direct: 1, ClusterSteps: 20_000, StepsBeforeEliminating: 10_000));
        var options = new SolveOptions { Algorithm = early, WorkLimit = 60_000 };
        Network network = RandomNetworks.Field(3, 90);
        Solution one = Contract.Solve(network, options with { Threads = 1 }), five = Contract.Solve(network, options with { Threads = 5 });
        Assert.Equal(one.Assignments, five.Assignments);
        Assert.Equal(one.Bound, five.Bound);
    }

    /// <summary>Searches with several values in hand, and returns how many of those searches left their last dolls out.</summary>
    private static int SearchesWithHead(Network network, Rules rules, double optimum)
    {
        var (job, state) = Jobs.Prepare(network, rules);
        Subproblem problem = SubproblemBuilder.Build(job.Table, Carrier.Every(state.Cells, rules.Channels), null, job.Scratch, new Pacer(null))!;
        int withHead = 0;
        foreach (double share in (double[])[0.3, 0.7, 0.999, 1])
        {
            SearchResult result = new SubproblemSolver(problem, job.Scratch, job.Control, 0) { ToBeat = share * optimum }.Solve(SearchLimit.Unlimited);
            Assert.True(result.IsProved);
            Assert.Equal(optimum, result.Bound!.Value, 1e-11 * optimum);
            Assert.Equal(share < 1 ? optimum : result.Value, Oracle.Value(network, result.Assignments(job.Table)), 1e-11 * optimum);
            withHead += result.Floor > 0 ? 1 : 0;
        }

        return withHead;
    }

    /// <summary>Checks the bound after every step, and returns how many links went. For odd seeds the answer in hand lacks an optimum's lightest link.</summary>
    private static int StepToTheEnd(Network network, Rules rules, double optimum, int seed)
    {
        IEnumerable<Assignment> best = Contract.Solve(network, Algorithm.Exact, rules).Assignments;
        var sizes = new Sizes(ClusterSteps: 500, StepsBeforeEliminating: 0, DollSteps: 40);
        var (_, state) = Jobs.Prepare(network, rules, [.. best.OrderBy(pair => Oracle.Value(network, [pair])).Skip(seed % 2)], sizes);
        int before = state.Remainder!.LinkCount;
        double bound = double.PositiveInfinity;
        foreach (double stated in Jobs.StatedBounds(ClusterElimination.Subsolver, state).TakeWhile(_ => bound > state.Incumbent.Value * (1 + 1e-9)))
        {
            bound = stated;
            Assert.True(bound >= optimum * (1 - 1e-12), $"seed {seed}: {bound} < {optimum}");
        }

        Assert.Equal(optimum, bound, 1e-8 * optimum);
        return before - state.Remainder.LinkCount;
    }
}
