using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Solvers.Bounds;

namespace CellMatch.Tests.Solvers;

/// <summary>The methods for large networks, shrunk so that they run on networks that can be enumerated.</summary>
public class AnytimeTests
{
    [Theory]
    [InlineData(2, 200_000)]
    [InlineData(3, 200_000)]
    [InlineData(100, 100)]
    public void Small_clusters_and_neighbourhoods_keep_answers_feasible_and_bounds_valid(int mostCarriers, long clusterSteps)
    {
        int loose = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            var rules = new Rules { Reliability = seed % 4 == 0 ? 0.4 : null, Channels = seed % 5 == 0 ? 2 : 1 };
            Network network = RandomNetworks.Make(seed, rules.Channels > 1 ? 6 : 7, rules.Channels > 1 ? 3 : 7);
            double? optimum = Oracle.Optimum(network, rules);
            foreach (Tactics tactics in (Tactics[])[Tactics.Prove, Tactics.Improve, Tactics.Prove | Tactics.Improve])
            {
                var sizes = new Sizes(FewLinks: 0, Direct: 1, Neighbourhood: Math.Min(3, mostCarriers), mostCarriers, clusterSteps, StepsBeforeCliques: seed % 2 * long.MaxValue / 2);
                Solution solution = Contract.Solve(network, new SolveOptions { Algorithm = new AnytimeAlgorithm("shrunk", tactics, sizes), Rules = rules, Threads = 1, WorkLimit = 2000 });
                Contract.Check(solution, optimum, mustProve: mostCarriers == 100 && tactics == Tactics.Prove, $"seed {seed}, {tactics}");
                loose += solution.Status == SolveStatus.Feasible ? 1 : 0;
            }
        }

        Assert.True(loose > 20, "The shrunken sizes should leave some networks unproved.");
    }

    [Fact]
    public void Every_bound_on_the_way_to_a_proof_is_valid()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            Network network = Weighted(RandomNetworks.Field(seed, 12), seed);
            double optimum = Oracle.OptimumOverCellSets(network);

            // A budget this small makes most unions fail at first, and so be split anew.
            var (_, state) = Jobs.Prepare(network, Rules.Default, sizes: new Sizes(ClusterSteps: 500));
            var clusters = new ClusterBound(state, 1);
            for (; !clusters.IsExhausted; _ = clusters.Step())
            {
                Assert.True(clusters.Bound >= optimum - 1e-9, $"seed {seed}: {clusters.Bound} < {optimum}");
            }

            Assert.Equal(optimum, clusters.Bound, 1e-9);
        }
    }

    [Fact]
    public void The_clique_bound_is_valid_and_often_tight()
    {
        int tight = 0, count = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var rules = new Rules { Reliability = seed % 4 == 0 ? 0.4 : null, PowerControl = seed % 4 == 1 };
            Network network = RandomNetworks.Make(seed, 7, 7);
            double? optimum = rules.PowerControl ? Contract.Solve(network, Algorithm.BruteForce, rules).Objective : Oracle.Optimum(network, rules);
            if (optimum > 0)
            {
                double bound = Jobs.StatedBounds(CliqueBound.Subsolver, Jobs.Prepare(network, rules).State).Take(40).Min();
                Assert.True(bound >= optimum - 1e-9, $"seed {seed}: {bound} < {optimum}");
                count++;
                tight += bound <= 1.05 * optimum ? 1 : 0;
            }
        }

        Assert.True(tight > count / 2, $"{tight} of {count}");
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(1, false)]
    [InlineData(1, true)]
    public void Cells_with_many_users_lose_most_links_and_keep_their_optimum(int channels, bool powerControl)
    {
        var rules = new Rules { Channels = channels, PowerControl = powerControl };
        var afterPruning = new AnytimeAlgorithm("pruned", Tactics.Prove, new Sizes(FewLinks: 0, DirectLinks: 0));
        int links = 0, essential = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            Network network = RandomNetworks.Make(seed, channels > 1 ? 12 : 18, channels > 1 ? 2 : 3, exactSize: true);
            double? optimum = Verifier.IsOutage(network) ? null : Contract.Solve(network, Algorithm.BruteForce, rules).Objective;
            Contract.Check(Contract.Solve(network, afterPruning, rules), optimum, mustProve: true, $"seed {seed}");
            if (optimum > 0)
            {
                var (job, state) = Jobs.Prepare(network, rules);
                links += job.Table.LinkCount;
                essential += state.Cells.Sum(cell => job.Table.EndOfEssential(cell) - job.Table.FirstLink(cell));
            }
        }

        Assert.InRange(essential, 1, 0.8 * links);
    }

    [Fact]
    public void Independent_parts_are_proved_one_by_one()
    {
        const int Parts = 60, Cells = 8;
        Network[] parts = [.. Enumerable.Range(0, Parts).Select(seed => RandomNetworks.Field(seed, Cells))];
        Network whole = RandomNetworks.SideBySide(parts);
        double optimum = parts.Sum(Oracle.OptimumOverCellSets);
        Contract.Check(Contract.Solve(whole, Algorithm.Exact), optimum, true, "parts");
        Contract.Check(Contract.Solve(whole, Algorithm.Auto), optimum, true, "parts");
    }

    [Theory]
    [InlineData("auto", 110, 1, false)]
    [InlineData("exact", 110, 1, false)]
    [InlineData("auto", 400, 1, false)]
    [InlineData("search", 400, 1, false)]
    [InlineData("auto", 120, 3, false)]
    [InlineData("auto", 120, 1, true)]
    public void The_result_is_the_same_at_any_thread_count(string name, int cells, int channels, bool powerControl)
    {
        Network network = RandomNetworks.Field(cells, cells);
        var options = new SolveOptions { Algorithm = Contract.Named(name), Rules = new Rules { Channels = channels, PowerControl = powerControl }, WorkLimit = 250_000, Seed = 7 };
        Solution one = Contract.Solve(network, options with { Threads = 1 }), five = Contract.Solve(network, options with { Threads = 5 });
        Assert.Equal(one.Assignments, five.Assignments);
        Assert.Equal(one.Bound, five.Bound);
        Assert.True(Oracle.IsFeasible(network, one.Assignments, options.Rules));
        Assert.True(one.Objective >= Contract.Solve(network, Algorithm.Mrcg, options.Rules).Objective);
    }

    [Fact]
    public void Search_beats_the_greedy_rule_on_a_large_network_and_never_trails_it()
    {
        Network large = RandomNetworks.Field(3, 300);
        Assert.True(Contract.Solve(large, new SolveOptions { Algorithm = Algorithm.Search, WorkLimit = 100_000 }).Objective > 1.03 * Contract.Solve(large, Algorithm.Mrcg).Objective);
        for (int seed = 0; seed < 100; seed++)
        {
            Network network = RandomNetworks.Make(seed, 60, 40);
            Assert.True(Contract.Solve(network, new SolveOptions { Algorithm = Algorithm.Search, WorkLimit = 1 }).Objective >= Contract.Solve(network, Algorithm.Mrcg).Objective - 1e-9);
        }
    }

    [Fact]
    public void Progress_is_reported_until_the_caller_cancels()
    {
        using var cancel = new CancellationTokenSource();
        List<SolveProgress> seen = [];
        var progress = new Listener(report =>
        {
            seen.Add(report);
            cancel.CancelAfter(seen.Count < 3 ? Timeout.Infinite : 0);
        });
        Solution solution = Solver.Solve(RandomNetworks.Field(0, 600), new SolveOptions { TimeLimit = null, Progress = progress }, cancel.Token);
        Assert.Equal(SolveStatus.Feasible, solution.Status);
        Assert.All(seen, report => Assert.True(report.Objective <= solution.Objective && report.Bound >= solution.Bound));
        Assert.True(seen.Count >= 3);
    }

    private static Network Weighted(Network network, int seed) => seed % 2 == 0 ? network : network.Weighted(user => 1.0 / (1 + (user * seed % 20)));

    private sealed class Listener(Action<SolveProgress> onReport) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => onReport(value);
    }
}
