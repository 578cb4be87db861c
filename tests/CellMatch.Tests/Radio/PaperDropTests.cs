using CellMatch.Radio;
using static CellMatch.Tests.Radio.Statistics;

namespace CellMatch.Tests.Radio;

public class PaperDropTests
{
    [Fact]
    public void The_drop_has_the_papers_settings()
    {
        Network network = Scenario.Paper.Drop(1);
        Assert.Equal((11, 17, 0, 1), (network.Users.Length, network.Cells.Length, network.Noise.Dbm, network.Threshold.Db));
        Assert.Equal(new Cell("macro", Power.FromDbm(40)) { AlwaysOn = true, Position = new(0, 0) }, network.Cells[0]);
        Assert.Equal(("mu", "macro", Ratio.FromDb(0)), (network.Users[0].Id, network.Users[0].ServedBy, network.Users[0].Threshold));
        Assert.All(network.Cells[1..], cell => Assert.Equal((20, false), (cell.Power.Dbm, cell.AlwaysOn)));
        Assert.All(network.Users[1..], user => Assert.Equal((null, null), (user.ServedBy, user.Threshold)));
    }

    // The values come from a Python program with its own xoshiro256** and SplitMix64. A change here changes every seeded study.
    [Fact]
    public void The_random_streams_are_pinned()
    {
        Scenario scenario = Scenario.Paper.With("users", 2).With("cells", 2);
        Network network = scenario.Drop(7, 3);
        Assert.Equal([new(0, 0), new(-15.094361949451866, 0.4336659839674706), new Position(-11.59141463724701, 8.306973560364298)],
            network.Cells.Select(cell => cell.Position));
        Assert.Equal(
            [new(-16.01026196002799, 0.15656601162971295), new(16.330982157578564, -0.10596553032715228),
                new Position(-0.09617966472954098, -3.5861241398096766)],
            network.Users.Select(user => user.Position));
        AssertGains(network,
            0.001819278478564, 191.0837632285, 0.1313994264256, 0.0268890679452, 0.0003608184773047,
            0.0004416906382412, 18.03130176696, 0.007009536747303, 0.02807695877663);
        AssertGains(scenario.Generator.Draw(7, 3).Slot(5),
            0.01945038290895, 664.0851531161, 0.04617571933228, 0.01115010294279, 3.341310573475e-05,
            0.0007846966456568, 1.91981813776, 0.009131003009847, 0.01468569295499);
        AssertGains(scenario.With("shadowing_db", 8).With("fading", "none").Drop(7, 3),
            0.04264468930639, 11598.98469046, 0.03838119259097, 0.001200519229787, 0.001414255148101,
            0.007868146650119, 0.3956439108259, 0.02808605422857, 0.001131621145972);

        static void AssertGains(Network drawn, params double[] expected) =>
            Assert.Equal(expected, drawn.AllGains(), (left, right) => Math.Abs((left / right) - 1) < 1e-11);
    }

    [Fact]
    public void Users_and_cells_are_uniform_in_the_disc()
    {
        Position[] places = [.. Scenario.Paper.Drops(500)
            .SelectMany(network => network.Users.Select(user => user.Position!.Value).Concat(network.Cells[1..].Select(cell => cell.Position!.Value)))];
        AssertFollows(radius => radius * radius / 400, places.Select(place => double.Hypot(place.X, place.Y)));
        AssertFollows(angle => 0.5 + (angle / (2 * Math.PI)), places.Select(place => Math.Atan2(place.Y, place.X)));
    }

    [Theory]
    [InlineData(4, 5, 0)]
    [InlineData(2.7, 1, 38)]
    public void Gains_are_the_power_law_times_an_exponential(double exponent, double reference, double loss) => AssertFollows(
        factor => 1 - Math.Exp(-factor),
        from network in Scenario.Paper.With("exponent", exponent).With("reference_distance_m", reference).With("reference_loss_db", loss).Drops(100)
        from user in Enumerable.Range(0, 11)
        from cell in Enumerable.Range(0, 17)
        select network.Gains[user, cell] * Math.Pow(10, loss / 10)
            * Math.Pow(Distance(network.Users[user].Position, network.Cells[cell].Position) / reference, exponent));

    // The macro's user is in outage with probability 1 - exp(-a u^2), where u = (r/R)^2 is uniform and a = threshold (R/d0)^4 / power.
    [Theory]
    [InlineData(40, 0)]
    [InlineData(20, 0)]
    [InlineData(40, 15)]
    public void The_macro_outage_probability_meets_its_closed_form(double power, double threshold)
    {
        DropGenerator generator = Scenario.Paper.With("users", 1).With("cells", 1).With("macro_power_dbm", power)
            .With("macro_threshold_db", threshold).Generator;
        double a = 256 * Math.Pow(10, (threshold - power) / 10);
        AssertShare(1 - Integral(u => Math.Exp(-a * u * u), 0, 1),
            Enumerable.Range(0, 100_000).Select(drop => Verifier.IsOutage(generator.Draw(1, drop).Slot(0), Rules.Default)));
    }

    [Theory]
    [InlineData(-10)]
    [InlineData(6)]
    public void Rician_power_follows_the_noncentral_chi_squared_law(double factorDb)
    {
        double k = Math.Pow(10, factorDb / 10);
        Drop drop = Scenario.Paper.With("fading", "rician").With("rician_k_db", factorDb).Generator.Draw(1, 0);
        AssertFollows(
            power => Integral(x => (1 + k) * Math.Exp(-k - ((1 + k) * x)) * BesselI0(2 * Math.Sqrt(k * (1 + k) * x)), 0, power, 40),
            Enumerable.Range(0, 30).SelectMany(slot => drop.Slot(slot).AllGains().Zip(drop.Mean.AllGains(), (faded, mean) => faded / mean)));

        static double BesselI0(double x) => Integral(angle => Math.Exp(x * Math.Cos(angle)), 0, Math.PI, 40) / Math.PI;
    }

    [Fact]
    public void Fading_is_independent_between_slots_and_between_links()
    {
        Drop drop = Scenario.Paper.Generator.Draw(1, 0);
        double[] factors = [.. Enumerable.Range(0, 200)
            .SelectMany(slot => drop.Slot(slot).AllGains().Zip(drop.Mean.AllGains(), (faded, mean) => (faded / mean) - 1))];
        foreach (int lag in new[] { 1, 16, 17, 187 })
        {
            AssertMean(0, factors.Zip(factors.Skip(lag), (left, right) => left * right));
        }
    }

    [Fact]
    public void Shadowing_is_log_normal()
    {
        Scenario plain = Scenario.Paper.With("users", 100).With("cells", 50);
        AssertFollows(db => Normal(db / 8),
            plain.With("shadowing_db", 8).Drop(1).AllGains().Zip(plain.Drop(1).AllGains(), (shadowed, clear) => 10 * Math.Log10(shadowed / clear)));
    }

    [Theory]
    [InlineData("users", 13)]
    [InlineData("cells", 20)]
    [InlineData("macros", 0)]
    [InlineData("macro_users", 3)]
    [InlineData("power_dbm", 35)]
    public void Sweeping_one_key_keeps_the_other_draws(string key, double value)
    {
        Scenario basis = Scenario.Paper.With("shadowing_db", 6);
        Dictionary<(string, string), double> before = ByIds(basis.Drop(5, 9)), after = ByIds(basis.With(key, value).Drop(5, 9));
        var common = before.Keys.Intersect(after.Keys).ToList();
        Assert.True(common.Count >= 160);
        Assert.All(common, link => Assert.Equal(before[link], after[link]));

        static Dictionary<(string, string), double> ByIds(Network network) =>
            network.Users.SelectMany(user => network.Cells.Select(cell => (user.Id, cell.Id))).Zip(network.AllGains()).ToDictionary();
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("poisson")]
    [InlineData("hetnet")]
    [InlineData("indoor")]
    public void A_drop_is_the_same_without_positions_in_any_order_and_on_any_thread(string preset)
    {
        Network[] expected = [.. Scenario.Preset(preset).Drops(40)];
        DropGenerator generator = Scenario.Preset(preset).Generator;
        Parallel.For(0, 40, turn =>
        {
            Network network = generator.Draw(1, 39 - turn).Slot(0);
            Assert.Equal(expected[39 - turn].AllGains(), network.AllGains());
            Assert.Equal(expected[39 - turn].Users.Select(user => user with { Position = null }), network.Users);
        });
        Assert.NotEqual(expected[1].AllGains(), Scenario.Preset(preset).Drop(2, 0).AllGains());
    }
}
