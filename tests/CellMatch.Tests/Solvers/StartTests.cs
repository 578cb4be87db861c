using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Tests.Rates;

namespace CellMatch.Tests.Solvers;

/// <summary>Starts and handover costs, against enumeration.</summary>
public class StartTests
{
    /// <summary><c>auto</c> with sizes so small that its portfolio runs on networks that can be enumerated.</summary>
    private static readonly Algorithm Portfolio = new AnytimeAlgorithm("portfolio", Tactics.Prove | Tactics.Improve, new Sizes(FewLinks: 0, DirectLinks: 0, Direct: 2));

    public static TheoryData<string, bool, double?, int> AllRules => new()
    {
        { "none", false, null, 1 },
        { "none", false, 0.4, 1 },
        { "none", false, null, 2 },
        { "none", true, null, 1 },
        { "none", true, null, 2 },
        { "steps", false, null, 1 },
        { "steps", false, null, 2 },
        { "steps", true, null, 1 },
        { "shannon", false, null, 1 },
        { "shannon", false, null, 2 },
    };

    [Theory]
    [MemberData(nameof(AllRules))]
    public void Every_algorithm_counts_the_cost_and_is_never_worse_than_the_repaired_start(string rate, bool powerControl, double? reliability, int channels)
    {
        var posed = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl, Reliability = reliability, Channels = channels };
        bool isDear = powerControl || channels > 1;
        int repaired = 0, deterred = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var (earlier, rules) = RateCases.Make(seed, posed, mostUsers: isDear ? 4 : 6, mostCells: isDear ? 3 : 5);
            Network network = Moved(earlier, seed);
            Solution first = Contract.Solve(earlier, Algorithm.Auto, rules);
            double cost = ((double[])[0, 0.01, 0.3, 1, 2.5])[seed % 5];
            double WorthOf(IReadOnlyList<Assignment> pairs) =>
                RateOracle.Value(network, pairs, rules)!.Value - (cost * pairs.Count(pair => !first.Assignments.Any(old => (old.User, old.Cell) == (pair.User, pair.Cell))));
            if (Verifier.IsOutage(network, rules))
            {
                continue;
            }

            double optimum = RateOracle.Slots(network, rules).Max(WorthOf);
            double slack = 1e-9 * (optimum + cost);
            foreach (Algorithm algorithm in Contract.All.Append(Portfolio).Where(algorithm => algorithm.Refusal(network, rules) is null && (algorithm.Name != "milp" || seed < 25)))
            {
                var options = new SolveOptions { Algorithm = algorithm, Rules = rules, Threads = 1, WorkLimit = algorithm == Portfolio ? 3000 : null };
                Solution found = Contract.Solve(network, options with { StartFrom = first.AsStart(), HandoverCost = cost });
                string label = $"Seed {seed}, {algorithm}: {found.Status} {found.Objective}, bound {found.Bound}, optimum {optimum}, start {found.Start!.Objective}";
                Assert.True(Math.Abs(WorthOf(found.Assignments) - found.Objective) <= slack, label);
                Assert.True(found.Objective >= found.Start.Objective - slack && found.Objective <= optimum + slack && found.Bound >= optimum - slack, label);
                Assert.True(found.Status == SolveStatus.Optimal ? found.Objective >= optimum - slack : !Contract.Proves(algorithm), label);
                Assert.True(RateOracle.Value(network, first.Assignments, rules) is not double whole || found.Objective >= whole - slack, label);
                repaired += algorithm == Algorithm.Auto && RateOracle.Value(network, first.Assignments, rules) is null && found.Start.Objective > 0 ? 1 : 0;
            }

            deterred += optimum < RateOracle.Optimum(network, rules) - slack ? 1 : 0;
        }

        Assert.True((repaired > 0 || channels > 1) && deterred > 2, $"{repaired} starts were repaired, and the cost mattered {deterred} times.");
    }

    [Theory]
    [MemberData(nameof(AllRules))]
    public void Of_several_optima_the_start_stays(string rate, bool powerControl, double? reliability, int channels)
    {
        var posed = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl, Reliability = reliability, Channels = channels };
        for (int seed = 0; seed < 60; seed++)
        {
            var (network, rules) = RateCases.Make(seed, posed, mostUsers: 4, mostCells: 3);
            if (!Verifier.IsOutage(network, rules))
            {
                Assignment[] last = RateOracle.Slots(network, rules).Where(slot => slot.All(pair => Oracle.Value(network, [pair]) > 0))
                    .Reverse().MaxBy(slot => RateOracle.Value(network, slot, rules))!;
                var start = new Start([.. last.Select(pair => (network.Users[pair.User].Id, network.Cells[pair.Cell].Id))], last);
                Solution found = Contract.Solve(network, new SolveOptions { Rules = rules, StartFrom = start });
                Assert.True(found is { Status: SolveStatus.Optimal, Start.Changes: [] }, $"Seed {seed}");
            }
        }
    }

    [Theory]
    [InlineData("none", false, 1)]
    [InlineData("none", true, 1)]
    [InlineData("none", false, 3)]
    [InlineData("lte-cqi", false, 1)]
    [InlineData("lte-cqi", true, 1)]
    [InlineData("shannon", false, 2)]
    public void A_nudge_costs_a_large_start_little_and_a_cost_keeps_most_of_its_links(string rate, bool powerControl, int channels)
    {
        Network earlier = RandomNetworks.Crowd(3, cells: 50, users: 250);
        var options = new SolveOptions { Rules = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl, Channels = channels }, WorkLimit = 20_000 };
        Solution first = Contract.Solve(earlier, options);
        Network network = Moved(earlier, seed: 1, spreadDb: 0.1, reweighs: false);
        foreach (long work in (long[])[1, 300, 20_000])
        {
            Solution found = Contract.Solve(network, options with { StartFrom = first.AsStart(), HandoverCost = 0.2 * first.Objective / first.Served, WorkLimit = work });
            Assert.NotNull(RateOracle.Value(network, found.Assignments, options.Rules));
            Assert.InRange(found.Start!.Objective, 0.85 * first.Objective, found.Objective);
            Assert.InRange(found.Start.NewLinks, 0, first.Served / 5);
        }
    }

    [Fact]
    public void A_cell_keeps_its_user_where_the_answer_changes_elsewhere()
    {
        Network network = RandomNetworks.Plain(new double[,] { { 90, 0 }, { 10, 0 }, { 0, 10 } }, thresholdDb: 3);
        Solution found = Contract.Solve(network, new SolveOptions { StartFrom = new Start([("u1", "c0"), ("u9", "c1")]) });
        Assert.Equal([new LinkChange(2, From: null, To: 1)], found.Start!.Changes);
        Assert.Equal((2, 1, 1), (found.Objective, found.Start.Objective, found.Start.LinksGone));
    }

    [Fact]
    public void Bad_starts_and_costs_are_refused_and_an_infinite_limit_is_none()
    {
        _ = Assert.Throws<ArgumentException>(() => new Start([("u", "a"), ("u", "b")]));
        _ = Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { HandoverCost = -1 });
        _ = Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { HandoverCost = double.NaN });
        var options = new FrameOptions { Solve = new SolveOptions { StartFrom = new Start([]) } };
        _ = Assert.Throws<UnsupportedProblemException>(() => FramePlanner.Plan(RandomNetworks.Apart(2), options, TestContext.Current.CancellationToken));
        Assert.Null(new SolveOptions { TimeLimit = Timeout.InfiniteTimeSpan }.TimeLimit);
    }

    [Fact]
    public void Slots_that_a_limit_cuts_never_fall_below_the_last_at_the_same_weights()
    {
        var options = new ScheduleOptions { Slots = 20, Fairness = Fairness.None, Solve = new SolveOptions { TimeLimit = null, WorkLimit = 300 } };
        double[] objectives = [.. Scheduler.Run(RandomNetworks.Crowd(0, cells: 100, users: 500), options, TestContext.Current.CancellationToken).Slots.Select(slot => slot.Objective)];
        Assert.All(objectives.Zip(objectives[1..]), pair => Assert.True(pair.Second >= pair.First * (1 - 1e-12)));
    }

    /// <summary>The same ids with other gains and weights.</summary>
    private static Network Moved(Network network, int seed, double spreadDb = 4, bool reweighs = true)
    {
        var random = new Random(seed);
        GainMatrix gains = network.Gains;
        for (int user = 0; user < gains.UserCount; user++)
        {
            double[] row = [.. Enumerable.Range(0, gains.CellCount).Select(cell => gains[user, cell] * Math.Pow(10, spreadDb * ((2 * random.NextDouble()) - 1) / 10))];
            gains = random.Next(3) == 0 ? gains : gains.WithUser(user, row);
        }

        return network.WithGains(gains).WithUserWeights([.. network.Users.Select(user => reweighs && random.Next(3) == 0 ? random.Next(4) : user.Weight)]);
    }
}
