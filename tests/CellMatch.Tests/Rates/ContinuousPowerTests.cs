using CellMatch.Solvers.Links;
using CellMatch.Solvers.Powers;
using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Rates;

public class ContinuousPowerTests
{
    private const double Tolerance = 1e-3;

    private static readonly Rules Continuous = new() { Rate = RateModel.Shannon(Ratio.FromDb(0)), PowerControl = true };
    private static readonly Rules Pairs = Continuous with { Pairing = Pairing.Diagonal };

    [Theory]
    [InlineData(1, 4, 3, 150)]
    [InlineData(2, 3, 2, 60)]
    public void Under_every_rule_it_is_no_worse_than_a_fine_grid_and_its_bound_no_lower(int channels, int users, int cells, int seeds)
    {
        for (int seed = 0; seed < seeds; seed++)
        {
            var (network, rules) = RateCases.Make(seed, Continuous with { Rate = RateCases.Named("shannon"), Channels = channels }, users, cells);
            double? reached = PowerOracle.OverGrid(network, rules);
            Solution solution = Contract.Solve(network, Algorithm.Auto, rules);
            Assert.Equal(reached is null ? SolveStatus.Infeasible : SolveStatus.Optimal, solution.Status);
            if (reached > 0)
            {
                AssertProved(solution, reached.Value, $"seed {seed}");
                AssertSearchFinds(network, rules, solution.Objective, $"seed {seed}");
            }
        }
    }

    /// <summary>Networks this large reach kinks and their failures, and a slip in any reduction shows as an optimum that the search misses.</summary>
    [Theory]
    [InlineData(0, -200)]
    [InlineData(8, -200)]
    [InlineData(30, -200)]
    [InlineData(10, -3)]
    [InlineData(30, 6)]
    public void Its_search_finds_the_best_of_many_local_optima(double snrDb, double thresholdDb)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            Network network = Rayleigh(seed, links: 7, snrDb, thresholdDb, crossGain: seed % 2 == 0 ? 1 : 0.15);
            network = seed % 3 == 0 ? network.Weighted(user => 1 + (user % 3)) : network;
            double reached = PowerOracle.FromManyStarts(network, Pairs, starts: 6);
            AssertProved(Contract.Solve(network, Algorithm.Exact, Pairs), reached, $"seed {seed}");
            AssertSearchFinds(network, Pairs, reached, $"seed {seed}");
        }
    }

    /// <summary>Gjendemsjø, Gesbert, Øien and Kiani proved that the optimum of two links of equal weight is at a corner.</summary>
    [Fact]
    public void Two_links_of_equal_weight_are_each_off_or_at_full_power()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            Network network = Rayleigh(seed, links: 2, snrDb: seed % 40, thresholdDb: -200, crossGain: Math.Pow(10, -(seed % 3)));
            double Snr(int user, int cell) => network.Gains[user, cell] / network.Noise.Milliwatts;
            double both = Math.Log2(1 + (Snr(0, 0) / (1 + Snr(0, 1)))) + Math.Log2(1 + (Snr(1, 1) / (1 + Snr(1, 0))));
            Solution solution = Contract.Solve(network, Algorithm.Auto, Pairs);
            Assert.Equal(Math.Max(both, Math.Log2(1 + Math.Max(Snr(0, 0), Snr(1, 1)))), solution.Objective, 1e-9);
        }
    }

    /// <summary>
    /// The first link, of weight 2, has an SNR of 1000 and hears the second at 10 x. The second has an SNR of 100 x and hears nobody. The slope of
    /// ln(1 + 100 x) + 2 ln(1 + 1000 / (1 + 10 x)) is 0 where (1 + 10 x) (1001 + 10 x) = 200 (1 + 100 x). Each rule moves x to a limit of its own.
    /// </summary>
    [Theory]
    [InlineData(-200, null, null)]
    [InlineData(10, null, 0.1)]
    [InlineData(-200, -8.0, 0.15848931924611134)]
    public void Two_links_of_unequal_weight_meet_the_closed_form(double thresholdDb, double? leastDbm, double? limit)
    {
        Network plain = RandomNetworks.Plain(new double[,] { { 1000, 10 }, { 0, 100 } }, thresholdDb).Weighted(user => 2 - user);
        Cell second = plain.Cells[1] with { MinPower = leastDbm is double dbm ? Power.FromDbm(dbm) : null };
        var network = new Network([plain.Cells[0], second], plain.Users, plain.Gains, plain.Noise, plain.Threshold);
        double share = limit ?? (9980 - Math.Sqrt((9980.0 * 9980) - (400 * 801))) / 200;

        Solution solution = Contract.Solve(network, Algorithm.Exact, Pairs with { Tolerance = 1e-6 });
        double optimum = Math.Log2(1 + (100 * share)) + (2 * Math.Log2(1 + (1000 / (1 + (10 * share)))));
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.InRange(optimum, solution.Objective * (1 - 1e-9), solution.Bound);
        Assert.Equal(share, solution.Assignments[1].Power!.Value.Milliwatts, 0.02 * share);
    }

    /// <summary>Links that do not hear each other share a protected user's budget by water-filling: each share is the level over its load, less 1 / SNR.</summary>
    [Fact]
    public void Links_that_share_a_budget_fill_it_like_water()
    {
        double[] snrs = [50, 20, 8, 30], loads = [1, 2, 0.5, 3];
        var gains = new double[4, 4];
        Array.ForEach([0, 1, 2, 3], link => gains[link, link] = snrs[link]);
        Network network = RandomNetworks.Plain(gains, thresholdDb: -200).Guarded(cell => loads[cell]);
        double level = (1 + loads.Zip(snrs, (load, snr) => load / snr).Sum()) / 4;

        Solution solution = Contract.Solve(network, Algorithm.Auto, Continuous);
        AssertProved(solution, loads.Zip(snrs, (load, snr) => Math.Log2(snr * level / load)).Sum(), "water");
        Assert.True(solution.Objective <= loads.Zip(snrs, (load, snr) => Math.Log2(snr * level / load)).Sum() * (1 + 1e-7));
    }

    [Fact]
    public void Wmmse_follows_its_paper()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            Network network = Rayleigh(seed, links: 6, snrDb: 10, thresholdDb: -200, crossGain: 0.5).Weighted(user => 1 + (seed * user % 3));
            double expected = PlainWmmse(network);
            Assert.Equal(expected, Contract.Solve(network, Algorithm.Wmmse, Pairs).Objective, 1e-4 * expected);
        }
    }

    [Theory]
    [InlineData(8, null)]
    [InlineData(120, 30_000L)]
    public void Auto_is_never_below_a_baseline_nor_depends_on_threads(int links, long? work)
    {
        Network network = Scenario.Preset("d2d").With("users", links).Drop(seed: links);
        var options = new SolveOptions { Rules = Continuous, WorkLimit = work, TimeLimit = null, Threads = 1 };
        Solution solution = Solver.Solve(network, options, TestContext.Current.CancellationToken);
        SolveOptions[] others =
        [
            .. new[] { Algorithm.Wmmse, Algorithm.FullPower, Algorithm.FpLinQ, Algorithm.Mrcg }.Select(baseline => options with { Algorithm = baseline }),
            options with { Rules = Continuous with { PowerControl = false } },
        ];
        Assert.All(others, other => Assert.InRange(Contract.Solve(network, other).Objective, 1, solution.Objective * (1 + 1e-12)));

        Solution threaded = Contract.Solve(network, options with { Threads = 3 });
        Assert.Equal(solution.Assignments, threaded.Assignments);
        Assert.Equal(solution.Bound, threaded.Bound);
    }

    [Fact]
    public void Parts_that_do_not_hear_each_other_are_proved_apart()
    {
        Network[] parts = [.. Enumerable.Range(0, 25).Select(seed => Rayleigh(seed, links: 3, snrDb: 20, thresholdDb: -200, crossGain: 0.1))];
        Network whole = RandomNetworks.SideBySide(parts);
        AssertProved(Contract.Solve(whole, Algorithm.Auto, Pairs), parts.Sum(part => PowerOracle.OverGrid(part, Pairs)!.Value), "apart");
    }

    /// <summary>With a crowd of users most links are dominated, and a cluster's bound may serve a user twice.</summary>
    [Fact]
    public void Among_many_users_the_proof_and_a_clusters_bound_still_hold()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            Network crowd = RandomNetworks.Crowd(seed, cells: 2, users: 14);
            var network = new Network(crowd.Cells, crowd.Users, crowd.Gains, crowd.Noise, Ratio.FromDb(seed % 2 == 0 ? -200 : -6));
            double reached = PowerOracle.OverGrid(network, Continuous)!.Value;
            AssertSearchFinds(network, Continuous, reached, $"seed {seed}");
            RunControl control = new SolveOptions().Start(TestContext.Current.CancellationToken);
            Assert.InRange(PowerProof.BoundOf(Presolve.Run(network, Continuous), [0, 1], Tolerance, control, new Pacer(null), long.MaxValue)!.Value, reached, 1.2 * reached);
        }
    }

    [Fact]
    public void A_start_and_a_handover_cost_keep_the_proof()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            Network before = Rayleigh(seed, links: 5, snrDb: 15, thresholdDb: -200, crossGain: 0.3);
            Network network = Rayleigh(seed + 100, links: 5, snrDb: 15, thresholdDb: -200, crossGain: 0.3);
            Solution first = Contract.Solve(before, Algorithm.Auto, Pairs);
            Solution next = Contract.Solve(network, new SolveOptions { Rules = Pairs, StartFrom = first.AsStart(), HandoverCost = 1 });

            // Each set of links that are allowed is a problem without costs, less the costs of the new links among them.
            double optimum = Enumerable.Range(1, 31).Max(set =>
            {
                bool IsIn(int user) => (set >> user & 1) == 1;
                double worth = Contract.Solve(network.Weighted(user => IsIn(user) ? 1 : 0), Algorithm.Exact, Pairs).Objective;
                return worth - Enumerable.Range(0, 5).Count(user => IsIn(user) && first.Assignments.All(pair => pair.User != user));
            });
            Assert.Equal(SolveStatus.Optimal, next.Status);
            Assert.InRange(optimum, next.Objective * (1 - (2 * Tolerance)), next.Bound);
        }
    }

    [Theory]
    [InlineData(0, -200, true)]
    [InlineData(1e-30, -200, true)]
    [InlineData(1e-12, 3, true)]
    [InlineData(1e-3, 3, false)]
    public void A_link_at_next_to_no_power_is_silent_and_not_invalid(double milliwatts, double thresholdDb, bool isSilent)
    {
        Network network = RandomNetworks.Plain(new double[,] { { 15, 1 }, { 1, 15 } }, thresholdDb);
        Assignment[] answer = [new(0, 0), new(1, 1) { Power = Power.FromMilliwatts(milliwatts) }];
        Verification found = Verifier.Verify(network, answer, Continuous);
        Assert.Equal((isSilent, 1), (found.IsFeasible, found.Held));
        Assert.Equal(4, found.Objective, 0.002);
        Assert.False(Verifier.Verify(network, answer, Continuous with { Rate = RateCases.Steps }).IsFeasible);
        if (isSilent)
        {
            Assert.Equal(1, Contract.Solve(network, Algorithm.From("own", _ => answer), Continuous).Served);
        }
    }

    /// <summary>Two links, each with an SNR of 100 and an INR of 1. Either alone gets log2(101), and both at full power log2(51) each, which is the fairest.</summary>
    [Theory]
    [InlineData(FrameGoal.MaxMin)]
    [InlineData(FrameGoal.Proportional)]
    public void A_frame_of_two_equal_links_has_both_at_full_power(FrameGoal goal)
    {
        Network network = RandomNetworks.Plain(new double[,] { { 100, 1 }, { 1, 100 } }, thresholdDb: -200);
        Frame frame = FramePlanner.Plan(network, new FrameOptions { Goal = goal, Solve = new SolveOptions { Rules = Pairs } }, TestContext.Current.CancellationToken);
        Assert.Equal(SolveStatus.Optimal, frame.Status);
        Assert.InRange(Math.Log2(51), frame.Objective * (1 - 1e-9), frame.Bound);
    }

    [Theory]
    [InlineData(FrameGoal.Shortest)]
    [InlineData(FrameGoal.MaxMin)]
    [InlineData(FrameGoal.Proportional)]
    public void A_frames_bound_admits_the_best_frame_under_a_table_below_the_formula(FrameGoal goal)
    {
        RateModel staircase = RateModel.FromTable(Enumerable.Range(-4, 16).Select(step => Ratio.FromDb(3 * step)).Select(sinr => new RateStep(sinr, Math.Log2(1 + sinr.Linear))));
        for (int seed = 0; seed < 25; seed++)
        {
            var (drawn, rules) = RateCases.Make(seed, Continuous, mostUsers: 4, mostCells: 3);
            Network network = drawn.WithUsers(drawn.Users.Select(user => user with { Demand = 7, Threshold = Ratio.FromDb(Math.Max(-12, (user.Threshold ?? drawn.Threshold).Db)) }));
            Frame Plan(Rules posed) =>
                FramePlanner.Plan(network, new FrameOptions { Goal = goal, Solve = new SolveOptions { Rules = posed, WorkLimit = 200_000, TimeLimit = null } });
            Frame frame = Plan(rules), coarse = Plan(rules with { Rate = staircase });
            Assert.Equal(coarse.Users.Count, frame.Users.Count);
            Assert.True(goal == FrameGoal.Shortest ? frame.Bound <= coarse.Objective : frame.Bound >= coarse.Objective * (1 - 1e-9), $"seed {seed}");
            Assert.True(goal == FrameGoal.Shortest || frame.Status != SolveStatus.Feasible, $"seed {seed}: {frame.Objective} below {frame.Bound}");
        }
    }

    private static Network Rayleigh(int seed, int links, double snrDb, double thresholdDb, double crossGain)
    {
        var random = new Random(seed);
        var gains = new double[links, links];
        for (int entry = 0; entry < gains.Length; entry++)
        {
            var (user, cell) = Math.DivRem(entry, links);
            gains[user, cell] = -Math.Log(1 - random.NextDouble()) * (user == cell ? 1 : crossGain);
        }

        return RandomNetworks.Plain(gains, thresholdDb, noiseDbm: -snrDb);
    }

    private static void AssertProved(Solution solution, double reached, string label)
    {
        label = $"{label}: {solution.Status} {solution.Objective}, bound {solution.Bound}, another reached {reached}";
        Assert.True(Math.Abs((RateOracle.Value(solution.Network, solution.Assignments, solution.Rules) ?? double.NaN) - solution.Objective) <= 1e-9 * reached, label);
        Assert.True(solution.Status == SolveStatus.Optimal && solution.Bound >= reached * (1 - 1e-9) && solution.Objective >= solution.Bound * (1 - Tolerance), label);
    }

    /// <summary>With a goal just below a worth that some answer has, the search over boxes must not end without one that beats it.</summary>
    private static void AssertSearchFinds(Network network, Rules rules, double reached, string label)
    {
        LinkTable table = Presolve.Run(network, rules);
        int[] cells = [.. Enumerable.Range(0, table.CellCount).Where(table.HasLinks)];
        var problem = new PowerProblem(table, new CellOptions(table, cells, table.Channels, servesUsersOnce: true));
        var search = new BoxSearch(problem, new Crew<BoxSolver>(1, () => new BoxSolver(problem)), Tolerance / 2);
        RunControl control = new SolveOptions { TimeLimit = null }.Start(default);
        while (!search.HasEnded)
        {
            _ = search.Advance(worth: reached * (1 - (0.6 * Tolerance)), enough: 0, control, long.MaxValue);
        }

        Assert.True(search.Bound >= reached * (1 - 1e-9), $"{label}: the bound {search.Bound} beside {reached}");
    }

    private static double PlainWmmse(Network network)
    {
        int[] links = [.. Enumerable.Range(0, network.Users.Length)];
        double G(int user, int cell) => network.Gains[user, cell] / network.Noise.Milliwatts;
        double W(int user) => network.Users[user].Weight;
        double[] v = [.. links.Select(_ => 1.0)];
        for (int round = 0; round < 1000; round++)
        {
            double[] u = [.. links.Select(i => Math.Sqrt(G(i, i)) * v[i] / (1 + links.Sum(j => G(i, j) * v[j] * v[j])))];
            double[] m = [.. links.Select(i => 1 / (1 - (u[i] * Math.Sqrt(G(i, i)) * v[i])))];
            v = [.. links.Select(i => Math.Min(1, W(i) * m[i] * u[i] * Math.Sqrt(G(i, i)) / links.Sum(j => W(j) * m[j] * u[j] * u[j] * G(j, i))))];
        }

        return links.Sum(i => W(i) * Math.Log2(1 + (G(i, i) * v[i] * v[i] / (1 + links.Where(j => j != i).Sum(j => G(i, j) * v[j] * v[j])))));
    }
}
