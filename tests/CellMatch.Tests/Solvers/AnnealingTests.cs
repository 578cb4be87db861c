using CellMatch.Solvers.Annealing;
using CellMatch.Solvers.Anytime;
using CellMatch.Tests.Rates;

namespace CellMatch.Tests.Solvers;

/// <summary>The local search that gives slots their first answer and frames their slots.</summary>
public class AnnealingTests
{
    [Theory]
    [InlineData("none", null, 1)]
    [InlineData("none", 0.4, 1)]
    [InlineData("none", null, 3)]
    [InlineData("steps", null, 1)]
    [InlineData("lte-cqi", null, 2)]
    [InlineData("shannon", null, 1)]
    [InlineData("shannon", null, 2)]
    public void Its_slots_are_feasible_and_have_about_the_rates_that_it_states(string rate, double? reliability, int channels)
    {
        var posed = new Rules { Rate = RateCases.Named(rate), Reliability = reliability, Channels = channels };
        double stated = 0, actual = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var (network, rules) = RateCases.Make(seed, posed, mostUsers: 60, mostCells: 40);
            var use = new AnnealingUse { HasFixedWorths = rate == "none" && seed % 2 == 0, WantsWeakLinks = seed % 3 == 0 };
            ServedLink[] links = Verifier.IsOutage(network, rules) ? [] : Anneal(network, rules, use, sweeps: 1 + (seed % 9));
            double[]? rates = RateOracle.Rates(network, SlotAnnealer.PairsOf(links), rules);
            Assert.True(links.Length == 0 || rates is not null, $"Seed {seed}");
            Assert.All(links.Index(), link => Assert.InRange(link.Item.Rate, 0, 1.001 * rates![link.Index]));
            stated += links.Sum(link => link.Rate);
            actual += rates?.Sum() ?? 0;
        }

        Assert.True(actual > 500 && stated > 0.99 * actual, $"It stated {stated} of {actual}.");
    }

    [Fact]
    public void It_comes_within_two_percent_of_enumeration_on_crowds()
    {
        Network[] crowds = [.. Enumerable.Range(0, 20).Select(seed => RandomNetworks.Crowd(seed, cells: 11, users: 55))];
        var use = new AnnealingUse { HasFixedWorths = true };
        double annealed = crowds.Sum(crowd => Oracle.Value(crowd, SlotAnnealer.PairsOf(Anneal(crowd, Rules.Default, use, sweeps: 200))));
        Assert.InRange(annealed / crowds.Sum(Oracle.OptimumOverCellSets), 0.98, 1 + 1e-12);
    }

    [Fact]
    public void A_sparse_network_of_many_blocks_gets_what_its_parts_get_alone()
    {
        Network[] parts = [.. Enumerable.Range(0, 40).Select(seed => RandomNetworks.Crowd(seed, cells: 6, users: 30))];
        Network whole = RandomNetworks.SideBySide(parts);
        double? annealed = RateOracle.Value(whole, SlotAnnealer.PairsOf(Anneal(whole, Rules.Default, default, sweeps: 400)), Rules.Default);
        Assert.InRange(annealed!.Value / parts.Sum(Oracle.OptimumOverCellSets), 0.99, 1 + 1e-12);
    }

    [Fact]
    public void The_work_of_a_millisecond_beats_the_greedy_rule_by_a_fifth_on_a_crowd()
    {
        Network crowd = RandomNetworks.Crowd(0, cells: 100, users: 500);
        var options = new SolveOptions { WorkLimit = 1000, TimeLimit = null };
        Assignment[] first = SlotAnnealing.FirstAnswer(crowd, options, [], options.Start(TestContext.Current.CancellationToken), new Scratch())!;
        Assert.True(RateOracle.Value(crowd, first, Rules.Default) > 1.2 * Contract.Solve(crowd, Algorithm.Mrcg).Objective);
    }

    [Theory]
    [InlineData(-6)]
    [InlineData(-20)]
    public void Under_a_low_threshold_a_short_limit_is_not_behind_the_greedy_rule(double thresholdDb)
    {
        Network crowd = RandomNetworks.Crowd(0, cells: 100, users: 200);
        var network = new Network(crowd.Cells, crowd.Users.Select(user => user with { Weight = 1 }), crowd.Gains, crowd.Noise, Ratio.FromDb(thresholdDb));
        Solution hurried = Solver.Solve(network, new SolveOptions { TimeLimit = TimeSpan.FromMicroseconds(1) }, TestContext.Current.CancellationToken);
        Assert.InRange(hurried.Objective, Contract.Solve(network, Algorithm.Mrcg).Objective, network.Cells.Length);
    }

    private static ServedLink[] Anneal(Network network, Rules rules, AnnealingUse use, int sweeps)
    {
        var pacer = new Pacer(null);
        var annealer = new SlotAnnealer(LoadMatrix.Of(network, rules, use, Scratch.None, pacer)!, rules, new RandomStream(1), Scratch.None);
        annealer.Run(network.UserWeight, sweeps, heat: 0.4, pacer);
        return [.. annealer.Links];
    }
}
