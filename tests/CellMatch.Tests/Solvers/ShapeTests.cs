using CellMatch.Solvers;
using CellMatch.Solvers.Anytime;
using CellMatch.Solvers.Bounds;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Neighbourhoods;
using CellMatch.Solvers.Prices;

namespace CellMatch.Tests.Solvers;

/// <summary>The methods for networks of a special shape: crowded halls, stars, and carriers that compete for users.</summary>
public class ShapeTests
{
    /// <summary>With a gain of 1001 and a threshold of 0 dB, an own link stands this much.</summary>
    private const double Budget = 1000;

    public static TheoryData<int, double?> FullPowerRules => new() { { 1, null }, { 1, 0.4 }, { 2, null }, { 3, 0.6 } };

    [Theory]
    [MemberData(nameof(FullPowerRules))]
    public void The_crowding_and_assignment_bounds_are_valid_and_sometimes_tight(int channels, double? reliability)
    {
        var rules = new Rules { Channels = channels, Reliability = reliability };
        int tightByCrowding = 0, tightByAssignment = 0;
        foreach (var (network, optimum) in Enumerated(rules, 80))
        {
            var (job, state) = Jobs.Prepare(network, rules);
            double crowding = CrowdingBound.Of(job.Table, state.Cells, new Pacer(null));
            double assignment = AssignmentBound.Of(job.Table, state.Cells, job.Control, new Pacer(null));
            Assert.True(Math.Min(crowding, assignment) >= optimum * (1 - 1e-12), $"{crowding} and {assignment} against {optimum}");
            tightByCrowding += crowding < optimum * (1 + 1e-9) ? 1 : 0;
            tightByAssignment += assignment < optimum * (1 + 1e-9) ? 1 : 0;
        }

        Assert.True(tightByCrowding > 0 && tightByAssignment > 0, $"{tightByCrowding} and {tightByAssignment}");
    }

    [Theory]
    [MemberData(nameof(FullPowerRules))]
    public void Annealing_a_whole_small_network_finds_its_optimum(int channels, double? reliability)
    {
        var rules = new Rules { Channels = channels, Reliability = reliability };
        int missed = 0;
        foreach (var (network, optimum) in Enumerated(rules, 40))
        {
            var (job, state) = Jobs.Prepare(network, rules);
            var random = new RandomStream(1);
            Carrier[] carriers = DirectSearch.CarriersOf(job, 100).ToArray();
            NeighbourhoodResult result = new NeighbourhoodSolver(job.Table, state.Incumbent).Anneal(carriers, 200_000, ref random, job.Control);
            Assert.True(state.Incumbent.TryApply(result.Changes));
            Assert.True(Oracle.IsFeasible(network, state.Incumbent.Assignments(), rules));
            missed += state.Incumbent.Value < optimum * (1 - 1e-9) ? 1 : 0;
        }

        Assert.True(missed <= 8, $"{missed} missed");
    }

    [Theory]
    [InlineData(2, null)]
    [InlineData(3, null)]
    [InlineData(2, 0.5)]
    public void The_search_of_channels_finds_the_optimum_under_poor_prices(int channels, double? reliability)
    {
        var rules = new Rules { Channels = channels, Reliability = reliability };
        int number = 0, searched = 0;
        foreach (var (network, optimum) in Enumerated(rules, 80))
        {
            var (job, state) = Jobs.Prepare(network, rules);
            var remainder = new Remainder(job.Table, state.Cells);
            var rows = new SharedRows(job.Table, remainder);
            var decomposition = new Decomposition(job, remainder, rows, RegionCover.Of(state.Graph, state.Cells, int.MaxValue, new Pacer(null)));
            number++;
            for (int round = 0; round <= number % 6; round++)
            {
                _ = decomposition.Round(1_000_000, 0);
            }

            if (ChannelSearch.Suits(job.Table, decomposition.Blocks))
            {
                double toBeat = state.Grid.RoundDown(optimum * (number % 3) * 0.45);
                double? found = ChannelSearch.Run(job.Table, state, decomposition.Blocks[0], decomposition.Best!, rows.Unit, toBeat, new Pacer(null));
                Assert.Equal(optimum, found!.Value, 1e-9 * optimum);
                Assert.Equal(optimum, state.Incumbent.Value, 1e-9 * optimum);
                searched++;
            }
        }

        Assert.True(searched > 30, $"{searched}");
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.4)]
    public void Branching_on_any_link_keeps_the_optimum(double? reliability)
    {
        var rules = new Rules { Reliability = reliability };
        int number = 0;
        foreach (var (network, optimum) in Enumerated(rules, 100))
        {
            var (job, _) = Jobs.Prepare(network, rules);
            number++;
            Link link = job.Table[number % job.Table.LinkCount];
            Answer answer = new HubBranches(job, Algorithm.Auto, toBeat: optimum * (number % 3) * 0.45).Solve(link);
            Assert.True(Oracle.IsFeasible(network, answer.Pairs, rules));
            Assert.Equal(optimum, Oracle.Value(network, answer.Pairs), 1e-9 * optimum);
            Assert.Equal(optimum, answer.BoundGiven(optimum), 1e-9 * optimum);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(45)]
    public void A_star_is_proved_with_its_hub_or_without(double hubWeight)
    {
        const int Leaves = 70;
        var random = new Random(3);
        double[] loads = [.. Enumerable.Range(0, Leaves).Select(_ => Budget * (0.5 + random.NextDouble()) * 2 / Leaves)];
        Network star = Pairs(Leaves + 1, (user, cell) => user == 0 ? loads[cell - 1] : 0).Weighted(user => user == 0 ? hubWeight : 1);
        int fitting = Enumerable.Range(1, Leaves).Last(count => loads.Order().Take(count).Sum() <= Budget);
        Contract.Check(Contract.Solve(star, new SolveOptions { WorkLimit = 100_000 }), Math.Max(Leaves, hubWeight + fitting), mustProve: true, "star");
    }

    [Fact]
    public void A_hub_that_is_worth_little_beside_a_large_field_leaves_the_work_to_the_prices()
    {
        Network field = Enumerable.Range(0, 100)
            .Select(seed => RandomNetworks.Field(seed, 300).Weighted(user => 1.0 / (1 + (user % 20))))
            .First(network => Hubs.Heaviest(Presolve.Run(network, Rules.Default), new Pacer(null)) is not null);
        Solution solution = Contract.Solve(field, new SolveOptions { WorkLimit = 600_000 });
        Assert.InRange(solution.Bound / solution.Objective, 1, 1.18);
    }

    [Fact]
    public void Pairs_that_all_disturb_each_other_alike_are_proved()
    {
        // Each stands 19 others, so the 20 heaviest are served.
        Network hall = Pairs(60, (_, _) => Budget / 19).Weighted(user => 100 + user);
        Contract.Check(Contract.Solve(hall, new SolveOptions { WorkLimit = 100_000 }), Enumerable.Range(140, 20).Sum(), mustProve: true, "hall");
    }

    [Fact]
    public void Far_below_0_dB_the_heaviest_users_are_all_served()
    {
        // Every link holds with all cells on, so the heaviest cell takes the heaviest user, and so on down.
        const int Cells = 40;
        var random = new Random(5);
        var gains = new double[2 * Cells, Cells];
        for (int entry = 0; entry < gains.Length; entry++)
        {
            gains[entry / Cells, entry % Cells] = 1 + (9 * random.NextDouble());
        }

        Network network = RandomNetworks.Plain(gains, thresholdDb: -30).Weighted(user => 1 + user, cell => 1 + cell);
        double optimum = Enumerable.Range(1, Cells).Sum(cell => cell * (Cells + cell));
        Contract.Check(Contract.Solve(network, new SolveOptions { WorkLimit = 300_000 }), optimum, mustProve: true, "faint");
    }

    [Fact]
    public void The_last_step_of_a_work_limit_is_spent()
    {
        var (job, _) = Jobs.Prepare(RandomNetworks.Apart(2), Rules.Default);
        var union = new UnionSearch([new Carrier(0, 0), new Carrier(1, 0)], searchCount: 2, limit: 0, seed: 0, move: 0);
        union.Run(0, new Scratch(), job.Table, job.Control.Part(0));
        Assert.True(union.Steps > 0);
    }

    [Fact]
    public void A_large_network_has_the_links_of_its_users()
    {
        // Its links are found twice. Each user's strongest cell is in reach, and no other.
        const int Users = 40_000, Cells = 5000, Heard = 8;
        IEnumerable<(int, int, double)> entries = Enumerable.Range(0, Users * Heard)
            .Select(entry => (entry / Heard, ((entry / Heard) + (entry % Heard * 7)) % Cells, entry % Heard == 0 && entry / Heard % 3 > 0 ? 100 : 0.1));
        var network = new Network(
            Enumerable.Range(0, Cells).Select(cell => new Cell("c" + cell, Power.FromDbm(0))),
            Enumerable.Range(0, Users).Select(user => new User("u" + user)),
            GainMatrix.FromEntries(Users, Cells, entries),
            Power.FromDbm(0),
            Ratio.FromDb(3));
        IEnumerable<(int, int)> expected = Enumerable.Range(0, Users).Where(user => user % 3 > 0).Select(user => (user % Cells, user)).Order();
        Assert.Equal(expected, Presolve.Run(network, Rules.Default).Links.ToArray().Select(link => (link.Cell, link.User)));
    }

    private static Network Pairs(int count, Func<int, int, double> crossGain)
    {
        var gains = new double[count, count];
        for (int entry = 0; entry < gains.Length; entry++)
        {
            int user = entry / count, cell = entry % count;
            gains[user, cell] = user == cell ? Budget + 1 : crossGain(user, cell);
        }

        return RandomNetworks.Plain(gains, thresholdDb: 0);
    }

    /// <summary>Small networks of every regime in which somebody can be served, each with its optimum.</summary>
    private static IEnumerable<(Network Network, double Optimum)> Enumerated(Rules rules, int count)
    {
        for (int seed = 0; seed < count; seed++)
        {
            Network network = RandomNetworks.Make(seed, rules.Channels > 1 ? 5 : 6, rules.Channels > 1 ? 3 : 6, exactSize: true);
            if (Oracle.Optimum(network, rules) is > 0 and double optimum)
            {
                yield return (network, optimum);
            }
        }
    }
}
