using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Model;

public class VerifierTests
{
    private static readonly Network Example = new(
        [new Cell("macro", Power.FromDbm(10)) { AlwaysOn = true }, new Cell("a", Power.FromDbm(0)) { Weight = 3 }, new Cell("b", Power.FromDbm(0))],
        [new User("guard") { ServedBy = "macro" }, new User("one") { Weight = 2 }, new User("two")],
        GainMatrix.FromDense(new[,] { { 1, 4, 6 }, { 0.1, 30, 3 }, { 0, 1, 20 } }),
        Power.FromDbm(0),
        Ratio.FromDb(0));

    public static TheoryData<int[][], string> Faults => new()
    {
        { [[1, 1], [1, 2]], "served twice" },
        { [[1, 1], [2, 1]], "serves two users" },
        { [[0, 1]], "is protected" },
        { [[1, 0]], "is always on" },
        { [[3, 1]], "not in the network" },
        { [[1, -1]], "not in the network" },
        { [[1, 1], [2, 2]], "Protected user 'guard'" },
    };

    [Fact]
    public void It_reports_signal_interference_and_margin()
    {
        Verification result = Verifier.Verify(Example, [new Assignment(1, 1)]);
        Assert.True(result.IsFeasible);
        Assert.Equal(6, result.Objective);
        LinkReport link = Assert.Single(result.Links), guard = Assert.Single(result.ProtectedLinks);
        Assert.Equal((30.0, 1.0, 15.0), (link.Signal.Milliwatts, link.Interference.Milliwatts, link.Sinr.Linear));
        Assert.Equal(10 * Math.Log10(2), guard.Margin.Db, 1e-12);
    }

    // With both cells on, "one" has 30 / 5, "two" has 20 / 2, and the guard 10 / 11.
    [Fact]
    public void An_answer_that_partly_fails_is_scored_by_the_links_that_hold()
    {
        Network strict = Example.WithUsers(Example.Users.Select(user => user.Id == "one" ? user with { Threshold = Ratio.FromLinear(7) } : user));
        Assignment[] both = [new(1, 1), new(2, 2)];
        Verification found = Verifier.Verify(strict, both);

        Assert.Equal([(6.0, false), (10.0, true)], found.Links.Select(link => (link.Sinr.Linear, link.Holds)));
        Assert.Equal((1, 1.0, 1), (found.Held, found.Objective, found.ProtectedBroken));
        Assert.Equal(Math.Log2(11), Verifier.Verify(strict, both, new Rules { Rate = RateModel.Shannon() }).Objective, 1e-12);
        Assert.Equal(1, Verifier.Verify(Example, both, new Rules { Rate = RateModel.FromTable([new RateStep(Ratio.FromLinear(10), 4)]) }).Held);
    }

    [Fact]
    public void A_protected_user_in_outage_is_not_broken_by_the_answer()
    {
        Network hopeless = Example.WithUsers(Example.Users.Select(user => user.Id == "guard" ? user with { Threshold = Ratio.FromLinear(11) } : user));
        Verification found = Verifier.Verify(hopeless, [new Assignment(1, 1)]);

        Assert.Equal((false, 0, 1), (Assert.Single(found.ProtectedLinks).Holds, found.ProtectedBroken, found.Held));
    }

    [Fact]
    public void A_link_that_the_rules_forbid_does_not_hold()
    {
        Network lenient = Example.WithUsers(Example.Users.Select(user => user with { Threshold = Ratio.FromDb(-10) }));
        Verification shared = Verifier.Verify(lenient, [new Assignment(1, 1), new Assignment(2, 1)]);
        Verification tooLoud = Verifier.Verify(lenient, [new Assignment(1, 1) { Power = Power.FromDbm(1) }, new Assignment(2, 2)]);

        Assert.Equal((0, 0.0), (shared.Held, shared.Objective));
        Assert.Equal([false, true], tooLoud.Links.Select(link => link.Holds));
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void It_names_each_kind_of_violation(int[][] pairs, string expected) => Assert.Contains(
        Verifier.Verify(Example, pairs.Select(pair => new Assignment(pair[0], pair[1]))).Violations, text => text.Contains(expected, StringComparison.Ordinal));

    [Fact]
    public void Powers_and_channels_must_be_those_of_the_rules()
    {
        Assignment lower = new(1, 1) { Power = Power.FromDbm(-3) }, higher = lower with { Power = Power.FromDbm(0.001) };
        Assignment[] apart = [new(1, 1), new(2, 2) { Channel = 1 }];
        Assert.False(Verifier.Verify(Example, [lower]).IsFeasible);
        Assert.True(Verifier.Verify(Example, [lower], new Rules { PowerControl = true }).IsFeasible);
        Assert.False(Verifier.Verify(Example, [higher], new Rules { PowerControl = true }).IsFeasible);
        Assert.False(Verifier.Verify(Example, apart).IsFeasible);
        Verification twoChannels = Verifier.Verify(Example, apart, new Rules { Channels = 2 });
        Assert.True(twoChannels.IsFeasible);
        Assert.Equal(1, twoChannels.ProtectedLinks[0].Channel);
    }

    [Theory]
    [InlineData(0.5e-9, true)]
    [InlineData(1.5e-9, false)]
    public void The_tolerance_is_one_part_in_a_billion(double shortfall, bool holds) =>
        Assert.Equal(holds, Verifier.Verify(RandomNetworks.Plain(new[,] { { 10 * (1 - shortfall) } }, 10), [new Assignment(0, 0)]).IsFeasible);

    [Fact]
    public void It_agrees_with_the_plain_definition_on_random_associations()
    {
        int feasible = 0;
        for (int seed = 0; seed < 5000; seed++)
        {
            var (network, random) = (RandomNetworks.Small(seed), new Random(seed));
            var rules = new Rules { Reliability = seed % 3 == 0 ? 0.5 : null, Channels = 1 + (seed % 2) };
            int guards = network.Users.Count(user => user.ServedBy is not null), macros = network.Cells.Count(cell => cell.AlwaysOn);
            Assignment[] pairs =
            [
                .. Enumerable.Range(0, random.Next(3)).Select(_ =>
                    new Assignment(random.Next(guards, network.Users.Length), random.Next(macros, network.Cells.Length)) { Channel = random.Next(rules.Channels) }),
            ];
            bool expected = Oracle.IsFeasible(network, pairs, rules);
            Assert.True(expected == Verifier.Verify(network, pairs, rules).IsFeasible, $"seed {seed}");
            feasible += expected && pairs.Length > 0 ? 1 : 0;
        }

        Assert.True(feasible > 300);
    }
}
