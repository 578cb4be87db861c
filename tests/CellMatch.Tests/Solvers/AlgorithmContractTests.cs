namespace CellMatch.Tests.Solvers;

/// <summary>One suite for every algorithm, under every set of rules that does not need a linear program to check.</summary>
public class AlgorithmContractTests
{
    private static readonly Lazy<(Network Network, Rules Rules, double? Optimum)[]> Cases = new(() =>
    [
        .. Enumerable.Range(0, 900).Select(seed =>
        {
            var rules = new Rules { Reliability = (seed % 6) switch { 3 => 0.9, 4 => 0.3, _ => null }, Channels = seed % 5 == 0 ? 2 + (seed % 2) : 1 };
            Network network = rules.Channels > 1 ? RandomNetworks.Make(seed, 6, 3) : RandomNetworks.Small(seed);
            return (network, rules, Oracle.Optimum(network, rules));
        }),
    ]);

    public static TheoryData<string> Names => [.. Contract.All.Select(algorithm => algorithm.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Answers_are_feasible_and_bounded_and_proofs_are_right(string name)
    {
        Algorithm algorithm = Contract.Named(name);
        foreach (var (seed, (network, rules, optimum)) in Cases.Value.Index())
        {
            Contract.Check(Contract.Solve(network, algorithm, rules), optimum, Contract.Proves(algorithm), $"seed {seed}");
        }
    }

    [Fact]
    public void The_cases_cover_outage_and_crowded_networks()
    {
        Assert.InRange(Cases.Value.Count(entry => entry.Optimum is null), 20, 450);
        Assert.True(Cases.Value.Count(entry => Contract.Solve(entry.Network, Algorithm.Mrcg, entry.Rules).Objective < entry.Optimum - 1e-9) > 50);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Networks_without_users_cells_or_gains_are_solved(string name)
    {
        foreach (double[,] gains in (double[][,])[new double[0, 0], new double[3, 0], new double[0, 3], new double[2, 2]])
        {
            Solution solution = Contract.Solve(RandomNetworks.Plain(gains, 0), Contract.Named(name));
            Assert.Equal((SolveStatus.Optimal, 0, 0.0), (solution.Status, solution.Served, solution.Bound));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_sinr_that_equals_its_threshold_counts_and_one_just_below_does_not(string name)
    {
        // Each link has a signal of 20 against a noise of 1 and an interference of 1.
        Assert.Equal(2, Contract.Solve(RandomNetworks.Plain(new[,] { { 20.0, 1 }, { 1, 20 } }, 10), Contract.Named(name)).Served);
        Assert.Equal(1, Contract.Solve(RandomNetworks.Plain(new[,] { { 20 - 1e-7, 1 }, { 1, 20 } }, 10), Contract.Named(name)).Served);
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("dolls")]
    [InlineData("milp")]
    public void Three_links_that_miss_by_a_hair_together_are_not_all_served(string name)
    {
        // No pair conflicts, and the three together fail by less than the rounding of 16-bit lanes and SCIP's tolerance.
        const double Signal = 30 - 1e-6;
        Solution solution = Contract.Solve(RandomNetworks.Plain(new[,] { { Signal, 1, 1 }, { 1, Signal, 1 }, { 1, 1, Signal } }, 10), Contract.Named(name));
        Assert.Equal((SolveStatus.Optimal, 2), (solution.Status, solution.Served));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_cancelled_or_timed_out_solve_still_gives_a_valid_answer_and_bound(string name)
    {
        Network network = name == "brute-force" ? RandomNetworks.Make(1, 9, 9, exactSize: true) : RandomNetworks.Field(1, 70);
        double optimum = Contract.Solve(network, Algorithm.Exact).Objective;
        var options = new SolveOptions { Algorithm = Contract.Named(name) };
        Contract.Check(Solver.Solve(network, options, new CancellationToken(canceled: true)), optimum, false, "cancelled");
        Contract.Check(Solver.Solve(network, options with { TimeLimit = TimeSpan.Zero }, TestContext.Current.CancellationToken), optimum, false, "no time");
    }

    [Fact]
    public void The_optimum_does_not_change_with_order_or_scale()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Network network = RandomNetworks.Make(seed, 24, 16);
            var random = new Random(seed);
            int[] users = [.. Enumerable.Range(0, network.Users.Length)], cells = [.. Enumerable.Range(0, network.Cells.Length)];
            random.Shuffle(users);
            random.Shuffle(cells);

            // A user's gains and noise scale together, a cell's power against its gains, and all weights alike.
            double[] userScale = [.. users.Select(_ => Math.Pow(10, random.Next(-15, 15)))], cellScale = [.. cells.Select(_ => Math.Pow(10, random.Next(-5, 5)))];
            var changed = new Network(
                cells.Select((n, j) => network.Cells[n] with { Power = Power.FromMilliwatts(network.Cells[n].Power.Milliwatts / cellScale[j]) }),
                users.Select((k, i) => network.Users[k] with { Noise = Power.FromMilliwatts(Oracle.Noise(network, k) * userScale[i]), Weight = network.Users[k].Weight * 1e-9 }),
                GainMatrix.FromRowMajor(users.Length, cells.Length, [.. users.SelectMany((k, i) => cells.Select((n, j) => network.Gains[k, n] * userScale[i] * cellScale[j]))]),
                network.Noise,
                network.Threshold);
            Solution before = Contract.Solve(network, Algorithm.Exact), after = Contract.Solve(changed, Algorithm.Exact);
            Assert.Equal(before.Status, after.Status);
            Assert.Equal(before.Objective, after.Objective * 1e9, 1e-8);
        }
    }

    [Fact]
    public void Exact_agrees_with_scip_past_the_reach_of_enumeration()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Network network = RandomNetworks.Make(seed, 15, 14, exactSize: true);
            Solution scip = Contract.Solve(network, Contract.Named("milp"));
            Contract.Check(Contract.Solve(network, Algorithm.Exact), scip.Status == SolveStatus.Infeasible ? null : scip.Objective, true, $"seed {seed}");
        }
    }

    [Fact]
    public void Brute_force_refuses_a_hopeless_size_and_counts_its_associations()
    {
        // Σ n! · C(20, n)² for n from 1 to 20 is 1.7272e21 - 1.
        var refusal = Assert.Throws<UnsupportedProblemException>(() => Contract.Solve(RandomNetworks.Plain(new double[20, 20], 0), Algorithm.BruteForce));
        Assert.Contains("1.73e21 associations", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Unserved_users_are_told_apart_by_reason()
    {
        var network = new Network(
            [new Cell("macro", Power.FromDbm(0)) { AlwaysOn = true }, new Cell("loud", Power.FromDbm(0)), new Cell("quiet", Power.FromDbm(0))],
            [new User("guard") { ServedBy = "macro" }, new User("far"), new User("blocked"), new User("first") { Weight = 2 }, new User("second")],
            GainMatrix.FromDense(new[,] { { 10.0, 50, 0 }, { 0, 0.1, 0.1 }, { 0, 9, 0 }, { 0, 0, 9 }, { 0, 0, 9 } }),
            Power.FromDbm(0),
            Ratio.FromDb(0));
        Assert.Equal(
            [new(1, UnservedReason.OutOfReach), new(2, UnservedReason.BlockedByProtection), new UnservedUser(4, UnservedReason.CrowdedOut)],
            Contract.Solve(network, Algorithm.Auto).Unserved);
    }
}
