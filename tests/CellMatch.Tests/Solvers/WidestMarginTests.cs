using CellMatch.Milp;
using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Tests.Rates;

namespace CellMatch.Tests.Solvers;

public class WidestMarginTests
{
    private const double PromisedDb = 0.01;

    /// <summary>It takes the paths of large networks, where a trial ends at its cutoff.</summary>
    private static readonly Algorithm Shrunk = new AnytimeAlgorithm("shrunk", Tactics.Prove | Tactics.Improve, new Sizes(FewLinks: 0, DirectLinks: 0, Direct: 2));

    private static readonly RateModel Table = RateModel.FromTable([new(Ratio.FromDb(-4), 1), new(Ratio.FromDb(5), 2), new(Ratio.FromDb(14), 3)]);

    [Theory]
    [InlineData(1, false, Pairing.Free)]
    [InlineData(2, false, Pairing.Free)]
    [InlineData(1, true, Pairing.Free)]
    [InlineData(2, true, Pairing.Strongest)]
    [InlineData(1, false, Pairing.Diagonal)]
    public void At_fixed_powers_it_is_the_widest_of_all_best_answers(int channels, bool hasRates, Pairing pairing)
    {
        var rules = new Rules { Channels = channels, Rate = hasRates ? Table : null, Pairing = pairing };
        int gains = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            Network network = RandomNetworks.Make(seed, 6, channels > 1 ? 3 : 6);
            if (RateOracle.Optimum(network, rules) is not (double optimum and > 0))
            {
                Assert.Equal((0, StopReason.Proof), (Solve(network, rules).Served, Solve(network, rules).StoppedBy));
                continue;
            }

            double widest = RateOracle.Slots(network, rules).Where(slot => RateOracle.Value(network, slot, rules) >= optimum * (1 - 1e-12))
                .Max(slot => LeastMarginDb(network, slot, channels));
            foreach (Algorithm algorithm in AlgorithmsFor(seed))
            {
                Solution solution = Solve(network, rules, algorithm);
                Assert.Equal((SolveStatus.Optimal, StopReason.Proof), (solution.Status, solution.StoppedBy));
                Assert.Equal(optimum, RateOracle.Value(network, solution.Assignments, rules)!.Value, 1e-9 * optimum);
                Assert.Equal(widest, LeastMarginDb(network, solution.Assignments, channels), PromisedDb);
            }

            gains += widest > PromisedDb + LeastMarginDb(network, Contract.Solve(network, Algorithm.Exact, rules).Assignments, channels) ? 1 : 0;
        }

        Assert.True(gains > 0);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(1, true)]
    public void Under_power_control_no_best_answer_stands_thresholds_that_are_any_higher(int channels, bool hasRates)
    {
        var rules = new Rules { PowerControl = true, Channels = channels, Rate = hasRates ? Table : null };
        for (int seed = 0; seed < 120; seed++)
        {
            Network network = RandomNetworks.Make(seed, 4, channels > 1 ? 2 : 4);
            if (seed % 3 == 0)
            {
                network = new Network(network.Cells.Select(cell => cell with { MinPower = Power.FromDbm(10) }), network.Users, network.Gains, network.Noise, network.Threshold);
            }

            if (RateOracle.Optimum(network, rules) is double optimum and > 0)
            {
                Solution solution = Solve(network, rules, seed % 4 == 0 ? Algorithm.BruteForce : Algorithm.Exact);
                double raiseDb = LeastMarginDb(network, solution.Assignments, channels) + PromisedDb;

                Assert.Equal(optimum, RateOracle.Value(network, solution.Assignments, rules)!.Value, 1e-9 * optimum);
                Assert.True((RateOracle.Optimum(Raised(network, raiseDb), rules) ?? 0) < optimum * (1 - 1e-9), $"seed {seed}");
            }
        }
    }

    // Trials on networks too large to enumerate end at a cutoff, which the solver rounds to whole links.
    [Fact]
    public void Where_the_portfolio_solves_the_trials_no_higher_threshold_keeps_the_optimum()
    {
        Scenario sparse = Scenario.Paper.With("users", 80).With("cells", 40).With("macros", 0).With("radius_m", 63).With("power_dbm", 30).With("threshold_db", 6);
        for (int seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            Network network = sparse.Drop(seed).Guarded(_ => -Math.Log(1 - random.NextDouble()) / 5);
            Solution solution = Solve(network, new Rules());
            Network raised = Raised(network, LeastMarginDb(network, solution.Assignments, 1) + PromisedDb);

            Assert.True(solution.IsWidest);
            Assert.True(Contract.Solve(raised, Algorithm.Exact).Objective < solution.Objective, $"seed {seed}");
        }
    }

    [Fact]
    public void A_handover_cost_counts_toward_the_best_answers()
    {
        Network network = RandomNetworks.Plain(new double[,] { { 10 }, { 100 }, { 1000 } }, thresholdDb: 0);
        var options = new SolveOptions { WidestMargin = true, StartFrom = new Start([("u1", "c0")]) };

        Assert.Equal(2, Assert.Single(Contract.Solve(network, options).Assignments).User);
        Assert.Equal(1, Assert.Single(Solver.Solve(network, options with { HandoverCost = 0.1 }, TestContext.Current.CancellationToken).Assignments).User);
    }

    [Fact]
    public void A_limit_keeps_the_objective_and_says_that_it_cut_the_search()
    {
        Network network = RandomNetworks.Field(seed: 1, cells: 40);
        double widest = LeastMarginDb(network, Solve(network, new Rules()).Assignments, 1);
        HashSet<(SolveStatus, StopReason)> ends = [];
        for (long work = 10; work < 100_000; work += 1 + (work / 4))
        {
            var plain = new SolveOptions { Threads = 1, WorkLimit = work };
            Solution cut = Contract.Solve(network, plain with { WidestMargin = true });
            _ = ends.Add((cut.Status, cut.StoppedBy));

            Assert.Equal(Contract.Solve(network, plain).Objective, cut.Objective);
            Assert.True(cut.StoppedBy != StopReason.Proof || LeastMarginDb(network, cut.Assignments, 1) > widest - PromisedDb);
        }

        Assert.Superset(new HashSet<(SolveStatus, StopReason)> { (SolveStatus.Optimal, StopReason.WorkLimit), (SolveStatus.Optimal, StopReason.Proof) }, ends);
    }

    [Fact]
    public void What_does_not_take_it_says_why()
    {
        Network network = RandomNetworks.Apart(2);
        var options = new SolveOptions { WidestMargin = true };
        CancellationToken token = TestContext.Current.CancellationToken;

        Refuses("no one SINR", () => Solve(network, new Rules { Reliability = 0.9 }));
        Refuses("no ties", () => Solve(network, new Rules { Rate = RateModel.Shannon() }));
        Refuses("'mrcg' does not seek", () => Solve(network, new Rules(), Algorithm.Mrcg));
        Refuses("a frame", () => FramePlanner.Plan(network, new FrameOptions { Solve = options }, token));
        Refuses("a plan", () => CellPlanner.Plan(network, new PlanOptions { Solve = options }, token));

        static void Refuses(string reason, Func<object> run) => Assert.Contains(reason, Assert.Throws<UnsupportedProblemException>(run).Message, StringComparison.Ordinal);
    }

    private static Algorithm[] AlgorithmsFor(int seed) => (seed % 30) switch
    {
        0 => [Algorithm.Auto, IntegerProgram.Scip],
        < 10 => [Algorithm.Exact, Shrunk],
        < 15 => [Algorithm.Exact, Algorithm.BruteForce],
        _ => [Algorithm.Auto, Contract.Dolls],
    };

    private static Solution Solve(Network network, Rules rules, Algorithm? algorithm = null) => Contract.Solve(
        network, new SolveOptions { Rules = rules, Algorithm = algorithm ?? Algorithm.Auto, WidestMargin = true, Threads = 1 });

    private static Network Raised(Network network, double db) =>
        network.WithUsers(network.Users.Select(user => user with { Threshold = Ratio.FromDb((user.Threshold ?? network.Threshold).Db + db) }));

    private static double LeastMarginDb(Network network, IReadOnlyList<Assignment> pairs, int channels) => Enumerable.Range(0, channels).Min(channel =>
    {
        double[] power = [.. network.Cells.Select(cell => cell.AlwaysOn ? cell.Power.Milliwatts : 0)];
        List<Assignment> here = [.. pairs.Where(pair => pair.Channel == channel)];
        here.ForEach(pair => power[pair.Cell] = (pair.Power ?? network.Cells[pair.Cell].Power).Milliwatts);
        return here.Concat(Oracle.Guards(network)).Select(link =>
        {
            double others = power.Select((sent, cell) => cell == link.Cell ? 0 : sent * network.Gains[link.User, cell]).Sum();
            double sinr = power[link.Cell] * network.Gains[link.User, link.Cell] / (Oracle.Noise(network, link.User) + others);
            return 10 * Math.Log10(sinr / Oracle.Threshold(network, link.User));
        }).DefaultIfEmpty(double.PositiveInfinity).Min();
    });
}
