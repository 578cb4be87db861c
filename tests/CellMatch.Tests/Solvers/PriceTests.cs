using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Prices;

namespace CellMatch.Tests.Solvers;

/// <summary>The bounds that rest on prices, with blocks small enough that networks which can be enumerated need several.</summary>
public class PriceTests
{
    [Theory]
    [InlineData(1, false, null)]
    [InlineData(1, false, 0.4)]
    [InlineData(1, true, null)]
    [InlineData(2, false, null)]
    [InlineData(3, true, null)]
    public void Every_priced_bound_is_valid_and_the_last_is_often_tight(int channels, bool powerControl, double? reliability)
    {
        var rules = new Rules { Channels = channels, PowerControl = powerControl, Reliability = reliability };
        int tight = 0, count = 0;
        for (int seed = 0; seed < 50; seed++)
        {
            Network network = RandomNetworks.Make(seed, channels > 1 ? 5 : 6, channels > 1 ? 3 : 7, exactSize: true);
            double? optimum = powerControl ? Contract.Solve(network, Algorithm.BruteForce, rules).Objective : Oracle.Optimum(network, rules);
            if (optimum > 0)
            {
                double bound = StepToTheEnd(network, rules, blockSize: 2, optimum.Value, out _);
                count++;
                tight += bound <= 1.05 * optimum ? 1 : 0;
            }
        }

        Assert.True(tight > count / 3, $"{tight} of {count}");
    }

    [Fact]
    public void Ruling_links_out_keeps_an_optimum()
    {
        int ruledOut = 0;
        for (int seed = 0; seed < 16; seed++)
        {
            Network network = RandomNetworks.Needy(seed, 11);
            double optimum = Oracle.OptimumOverCellSets(network);
            Assert.InRange(StepToTheEnd(network, Rules.Default, blockSize: 4, optimum, out int gone), 0, 1.3 * optimum);
            ruledOut += gone;
        }

        Assert.True(ruledOut > 100, $"Only {ruledOut} links were ruled out.");
    }

    [Fact]
    public void A_search_under_any_prices_on_the_guards_finds_the_optimum()
    {
        int priced = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            Network network = RandomNetworks.Make(seed, 6, 6, exactSize: true);
            network = seed % 2 == 0 ? network : RandomNetworks.Apart(6).Weighted(_ => 1 + random.Next(seed % 5 + 1)).Guarded(_ => 0.6 * random.NextDouble());
            if (Oracle.Optimum(network, Rules.Default) is not (> 0 and double optimum))
            {
                continue;
            }

            var (job, state) = Jobs.Prepare(network, Rules.Default);
            var rows = new SharedRows(job.Table, new Remainder(job.Table, state.Cells));
            for (int row = job.Table.UserCount; row < rows.Count; row++)
            {
                rows.Prices[row] = 4 * random.NextDouble();
            }

            Carrier[] carriers = Array.ConvertAll(state.Cells, cell => new Carrier(cell, 0));
            Subproblem problem = SubproblemBuilder.Build(job.Table, carriers, null, job.Scratch, new Pacer(null))!;
            CarrierPrices? prices = rows.ForSearch(carriers, toBeat: 0, state.Grid);
            SearchResult result = new SubproblemSolver(problem, job.Scratch, job.Control, 0).Solve(new StepBudget(long.MaxValue), prices);
            Assert.True(result.IsProved && Math.Abs(result.Value - optimum) <= 1e-9 * optimum, $"seed {seed}: {result.Value}, not {optimum}");
            Assert.True(Oracle.IsFeasible(network, result.Assignments(job.Table), Rules.Default));
            priced += rows.HasGuards ? 1 : 0;
        }

        Assert.True(priced > 50, $"Only {priced} networks had a guard that could bind.");
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.3)]
    [InlineData(1.0 / 3)]
    [InlineData(7e-150)]
    public void Pairs_that_meet_only_at_a_protected_user_are_proved_at_once(double weight)
    {
        // Loads of exactly a twentieth make the prices' bound a whole number but for rounding, which must not take it below 20.
        foreach (double stands in (double[])[20, 20.5, 20.999])
        {
            Network network = RandomNetworks.Apart(40).Weighted(_ => weight).Guarded(_ => 1 / stands);
            Contract.Check(Contract.Solve(network, new SolveOptions { WorkLimit = 5000 }), 20 * weight, mustProve: true, $"{stands}");
        }
    }

    [Fact]
    public void A_protected_user_that_hears_all_alike_admits_the_heaviest()
    {
        Network network = RandomNetworks.Apart(200).Weighted(user => 1.0 / (1 + (user % 7))).Guarded(_ => 1 / 100.5);
        double optimum = network.Users.Take(200).Select(user => user.Weight).OrderDescending().Take(100).Sum();
        Contract.Check(Contract.Solve(network, new SolveOptions { WorkLimit = 200_000 }), optimum, mustProve: true, "alike");
    }

    [Fact]
    public void A_protected_user_s_budget_is_filled_as_well_as_a_knapsack_can_be()
    {
        const int Pairs = 70, Budget = 1000;
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);
            int[] sizes = [.. Enumerable.Range(0, Pairs).Select(_ => random.Next(1, 80))];
            double[] weights = [.. sizes.Select(size => 0.1 + random.NextDouble() + (seed % 2 * size / 40.0))];
            var best = new double[Budget + 1];
            for (int pair = 0; pair < Pairs; pair++)
            {
                for (int room = Budget; room >= sizes[pair]; room--)
                {
                    best[room] = Math.Max(best[room], best[room - sizes[pair]] + weights[pair]);
                }
            }

            Network network = RandomNetworks.Apart(Pairs).Weighted(user => weights[user]).Guarded(cell => (double)sizes[cell] / Budget);
            Contract.Check(Contract.Solve(network, new SolveOptions { WorkLimit = 300_000 }), best[Budget], mustProve: true, $"seed {seed}");
        }
    }

    [Fact]
    public void A_long_solve_with_small_blocks_proves_the_optimum()
    {
        var shrunk = new AnytimeAlgorithm("shrunk", Tactics.Prove | Tactics.Improve, new Sizes(FewLinks: 0, Direct: 1, Neighbourhood: 2, Cluster: 2, PricedCluster: 3));
        int proved = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var rules = new Rules { Channels = seed % 3 == 0 ? 2 : 1 };
            Network network = RandomNetworks.Make(seed, 6, rules.Channels > 1 ? 3 : 7, exactSize: true);
            Solution solution = Contract.Solve(network, new SolveOptions { Algorithm = shrunk, Rules = rules, WorkLimit = 20_000, Threads = 1 });
            Contract.Check(solution, Oracle.Optimum(network, rules), mustProve: false, $"seed {seed}");
            proved += solution.Status == SolveStatus.Feasible ? 0 : 1;
        }

        Assert.True(proved > 80, $"{proved} of 120");
    }

    [Fact]
    public void Users_shared_between_channels_are_priced_to_within_a_percent()
    {
        for (int seed = 0; seed < 3; seed++)
        {
            Solution solution = Contract.Solve(RandomNetworks.Crowd(seed, 10, 50), new SolveOptions { Rules = new Rules { Channels = 4 }, WorkLimit = 150_000 });
            Assert.True(Oracle.IsFeasible(solution.Network, solution.Assignments, solution.Rules));
            Assert.InRange(solution.Bound / solution.Objective, 1, 1.01);
        }
    }

    [Theory]
    [InlineData(50, 1)]
    [InlineData(12, 3)]
    public void A_priced_result_is_the_same_at_any_thread_count(int cells, int channels)
    {
        Network network = RandomNetworks.Needy(4, cells).Guarded(cell => (1 + (cell % 7)) / (1.5 * cells));
        var options = new SolveOptions { Rules = new Rules { Channels = channels }, WorkLimit = 200_000 };
        Solution one = Contract.Solve(network, options with { Threads = 1 }), five = Contract.Solve(network, options with { Threads = 5 });
        Assert.Equal(one.Assignments, five.Assignments);
        Assert.Equal(one.Bound, five.Bound);
    }

    [Theory]
    [InlineData(new[] { 2.0, 6, 10 }, 2, 9.99, 8)]
    [InlineData(new[] { 0.1 * 3, 0.7, 1.2 }, 0.1, 0.1 + 0.7, 0.8)]
    [InlineData(new[] { 0.052632, 1 }, 8e-6, 1.0000079, 1)]
    [InlineData(new[] { 1.0 / 3, 2.0 / 3 }, 1.0 / 3, 1.3, 1)]
    [InlineData(new[] { Math.PI, Math.E }, 0, 5.5, 5.5)]
    [InlineData(new[] { 1, 1 + 1e-13 }, 0, 1.5, 1.5)]
    public void A_bound_is_rounded_down_to_what_the_weights_can_sum_to(double[] weights, double unit, double bound, double rounded)
    {
        var grid = WeightGrid.Of(Presolve.Run(RandomNetworks.Apart(weights.Length).Weighted(user => weights[user]), Rules.Default));
        Assert.Equal(unit, grid.Unit, 1e-15);
        Assert.Equal(rounded, grid.RoundDown(bound), 1e-14);
    }

    /// <summary>Checks the bound after every step, and returns the last. The answer in hand lacks only an optimum's lightest link.</summary>
    private static double StepToTheEnd(Network network, Rules rules, int blockSize, double optimum, out int ruledOut)
    {
        IEnumerable<Assignment> best = Contract.Solve(network, Algorithm.Exact, rules).Assignments;
        var (job, state) = Jobs.Prepare(network, rules, [.. best.OrderBy(pair => Oracle.Value(network, [pair])).Skip(1)], new Sizes(PricedCluster: blockSize));
        Remainder remainder = state.Remainder!;
        int before = remainder.LinkCount;
        double bound = double.PositiveInfinity;
        foreach (double stated in Jobs.StatedBounds(LagrangianRelaxation.Subsolver, state))
        {
            bound = state.Grid.RoundDown(stated);
            Assert.True(bound >= optimum * (1 - 1e-12), $"{bound} < {optimum}");
            if (bound <= state.Incumbent.Value * (1 + 1e-6))
            {
                break;
            }
        }

        ruledOut = before - remainder.LinkCount;
        Carrier[] carriers = [.. Enumerable.Range(0, job.Table.Channels).SelectMany(_ => remainder.Cells, (channel, cell) => new Carrier(cell, channel))];
        Subproblem left = SubproblemBuilder.BuildReweighted(job.Table, carriers, null, remainder.Weights, job.Scratch, new Pacer(null))!;
        double bestLeft = carriers.Length == 0 ? 0 : new SubproblemSolver(left, job.Scratch, job.Control, 0).Solve(long.MaxValue / 2).Value;
        Assert.Equal(optimum, Math.Max(bestLeft, remainder.RuledOutBound), 1e-9 * optimum);
        return bound;
    }
}
