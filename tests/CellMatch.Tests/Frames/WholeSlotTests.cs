using CellMatch.Tests.Rates;
using CellMatch.Tests.Solvers;
using static CellMatch.Tests.Frames.FrameCases;

namespace CellMatch.Tests.Frames;

/// <summary>Shortest frames count every slot, however large the demands and whatever the rates.</summary>
public class WholeSlotTests
{
    [Theory]
    [InlineData(1e10, 1, 1e10)]
    [InlineData(1e12, 1, 1e12)]
    [InlineData(1e10 + 0.25, 1, 1e10 + 1)]
    [InlineData(1e12, 3, 333_333_333_334)]
    [InlineData(1e12, 0.1, 1e13)]
    [InlineData(3e11, 1.0 / 1024, 3e11 * 1024)]
    [InlineData(0.9, 0.3, 3)]
    [InlineData(1, 0.333333333333, 3)]
    [InlineData(1e-12, 1e15, 1)]
    public void A_demand_gets_all_its_slots_and_no_more(double demand, double rate, double slots)
    {
        Network network = OneLink(demand);
        var rules = new Rules { Rate = RateModel.FromTable([new RateStep(Ratio.FromDb(0), rate)]) };
        Frame frame = Plan(network, Options(FrameGoal.Shortest, rules: rules));
        Assert.Equal((SolveStatus.Optimal, slots, slots, slots), (frame.Status, frame.Objective, frame.Bound, frame.Baseline!.Objective));
        Assert.True(Verify(network, rules, slots).IsFeasible);
        Assert.False(Verify(network, rules, slots - 1).IsFeasible);
    }

    [Fact]
    public void Without_rates_the_verifier_misses_no_slot_either()
    {
        Assert.True(Verify(OneLink(1e12), Rules.Default, 1e12).IsFeasible);
        Assert.Contains("below its demand", Assert.Single(Verify(OneLink(1e12), Rules.Default, 1e12 - 1).Violations));
    }

    [Theory]
    [InlineData(1e308)]
    [InlineData(1e308, 1e308)]
    [InlineData(1e16)]
    [InlineData(8e15, 8e15)]
    [InlineData(double.PositiveInfinity)]
    public void Repeats_that_cannot_be_counted_are_invalid(params double[] repeats)
    {
        FrameVerification found = Verify(OneLink(1), Rules.Default, repeats);
        Assert.False(found.IsFeasible);
        Assert.True(double.IsFinite(found.Objective));
    }

    [Theory]
    [InlineData("shannon")]
    [InlineData("steps")]
    public void Huge_demands_are_met_to_within_half_a_slot(string rate)
    {
        var rules = new Rules { Rate = RateCases.Named(rate) };
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            Network network = RandomNetworks.Field(seed, cells: 4).With((user, _) => user with { Demand = Math.Pow(10, 9 + (3 * random.NextDouble())) });
            Frame frame = Plan(network, Options(FrameGoal.Shortest, work: 5000, rules));
            Assert.All(frame.Users, user => Assert.True(user.Throughput > network.Users[user.User].Demand - 0.01, $"Seed {seed}: {user}"));
        }
    }

    // The two cells serve 380 users each. A slot has two links at most, and only one where the cells break each other.
    [Theory]
    [InlineData("shannon", 0, 1, 380)]
    [InlineData("steps", 0, 1, 380)]
    [InlineData("shannon", 900, 2_000_000, 760)]
    [InlineData("steps", 900, 2_000_000, 760)]
    public void Every_user_needs_a_slot_whatever_its_rate(string rate, double crossGain, long work, double slots)
    {
        var gains = new double[760, 2];
        for (int user = 0; user < 760; user++)
        {
            gains[user, user % 2] = 1000 + user;
            gains[user, 1 - (user % 2)] = crossGain;
        }

        Frame frame = Plan(RandomNetworks.Plain(gains, thresholdDb: 6), Options(FrameGoal.Shortest, work, new Rules { Rate = RateCases.Named(rate) }));
        Assert.Equal((SolveStatus.Optimal, slots), (frame.Status, frame.Objective));
    }

    // Alone a link has the rate log2(11) = 3.46, so a demand of 7 takes 3 slots. A ring of five serves two users at a time.
    [Fact]
    public void The_slots_that_a_user_needs_are_rounded_up_before_they_are_counted()
    {
        Network rings = Graph(105, Enumerable.Range(0, 21).SelectMany(ring => RingEdges(5, 5 * ring))).With((user, _) => user with { Demand = 7 });
        Frame frame = Plan(rings, Options(FrameGoal.Shortest, rules: new Rules { Rate = RateModel.Shannon() }));
        Assert.Equal((8, 8), (frame.Objective, frame.Bound));
    }

    private static Network OneLink(double demand) => RandomNetworks.Plain(new double[,] { { 10 } }, thresholdDb: 0).With((user, _) => user with { Demand = demand });

    private static FrameVerification Verify(Network network, Rules rules, params double[] repeats) =>
        FrameVerifier.Verify(network, FrameGoal.Shortest, repeats.Select(repeat => new FrameSlot(repeat, [new Assignment(0, 0)])), rules);
}
