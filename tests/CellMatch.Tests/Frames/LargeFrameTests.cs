using CellMatch.Frames;
using CellMatch.Frames.Slots;
using CellMatch.Solvers.Links;
using CellMatch.Tests.Rates;
using CellMatch.Tests.Solvers;
using static CellMatch.Tests.Frames.FrameCases;

namespace CellMatch.Tests.Frames;

/// <summary>What keeps the first frame of a large network quick and its memory small.</summary>
public class LargeFrameTests
{
    [Theory]
    [InlineData("none", false, null, 1)]
    [InlineData("none", true, null, 2)]
    [InlineData("none", false, 0.6, 3)]
    [InlineData("shannon", false, null, 2)]
    [InlineData("steps", false, null, 1)]
    [InlineData("steps", true, null, 2)]
    public void Colouring_serves_everybody_once_in_feasible_slots(string rate, bool powerControl, double? reliability, int channels)
    {
        var posed = new Rules { Rate = RateCases.Named(rate), PowerControl = powerControl, Reliability = reliability, Channels = channels };
        int shared = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var (network, rules) = RateCases.Make(seed, posed, mostUsers: 30, mostCells: 12);
            if (Verifier.IsOutage(network, rules))
            {
                continue;
            }

            var problem = new FrameProblem(network, rules, hasWholeSlots: seed % 2 == 0);
            Column[] slots = GreedyColouring.Run(problem, problem.BestRates, new double[problem.UserCount]);
            Assert.Equal(problem.Users, slots.SelectMany(slot => slot.Users).Order());
            Assert.All(slots, slot => Assert.True(Oracle.IsFeasible(network, slot.Pairs, rules), $"Seed {seed}"));
            Assert.All(slots.SelectMany(slot => slot.Users.Zip(slot.Rates)), link => Assert.True(link.Second > 0.499 * problem.BestRates[link.First], $"Seed {seed}"));
            shared += slots.Count(slot => slot.Users.Length > channels);
        }

        Assert.True(shared > 20, "Too few channels have more than one link.");
    }

    // The links alone would take 40 bytes for each of 3 million steps.
    [Fact]
    public void A_limit_too_short_to_set_up_the_search_gives_a_frame_without_listing_the_links()
    {
        Network network = Crowd(users: 2000, cells: 100);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Frame frame = Plan(network, Options(FrameGoal.MaxMin, work: 1, new Rules { Rate = RateModel.LteCqi }));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 40_000_000);
        Assert.Equal(2000, frame.Users.Count);
    }

    [Fact]
    public void A_table_too_fine_for_the_network_is_refused_before_its_links_are_listed()
    {
        Network network = Crowd(users: 1000, cells: 100);
        var rules = new Rules { Rate = RateModel.FromTable(Enumerable.Range(1, 256).Select(step => new RateStep(Ratio.FromDb(step / 10.0), step))) };
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("at most 16 rates", Assert.Throws<UnsupportedProblemException>(() => Plan(network, Options(FrameGoal.MaxMin, rules: rules))).Message);
        _ = Assert.Throws<UnsupportedProblemException>(() => Solver.Solve(network, new SolveOptions { Rules = rules }, TestContext.Current.CancellationToken));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);

        // Links that a pairing rules out do not count.
        Assert.Equal(256_000, Presolve.Run(network, rules with { Pairing = Pairing.Strongest }).LinkCount);
    }

    [Fact]
    public void No_table_of_our_own_is_ever_refused() =>
        Assert.All(RateModel.BuiltIn.Append(RateModel.Shannon().AsTable()), table => Assert.InRange(table.Steps.Count, 1, RateTableLimit.FreeSteps));

    /// <summary>Every user reaches 40 dB from every cell.</summary>
    private static Network Crowd(int users, int cells)
    {
        var gains = new double[users, cells];
        for (int at = 0; at < gains.Length; at++)
        {
            gains[at / cells, at % cells] = 1e4;
        }

        return RandomNetworks.Plain(gains, thresholdDb: -20);
    }
}
