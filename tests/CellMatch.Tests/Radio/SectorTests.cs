using CellMatch.Radio;
using CellMatch.Radio.Antennas;
using CellMatch.Radio.PathLoss;

namespace CellMatch.Tests.Radio;

public class SectorTests
{
    // From NumPy, by the formulas of the standards. The array's is the sum of its ten phasors.
    [Theory]
    [InlineData("sector", 0, 6, 6, 14.0000)]
    [InlineData("sector", -35, 1, 6, 8.0000)]
    [InlineData("sector", 20, 40, 0, -6.9796)]
    [InlineData("sector", 180, 0, 0, -11.0000)]
    [InlineData("element", 50, 20, 5, 0.2604)]
    [InlineData("element", -170, 0, 0, -22.0000)]
    [InlineData("array", 0, 12, 12, 17.5910)]
    [InlineData("array", 40, 4, 12, 5.0852)]
    [InlineData("array", -100, 30, 12, -24.9930)]
    [InlineData("array", 10, -7, 0, 11.4667)]
    public void Built_in_patterns_have_the_gains_of_their_standards(string name, double offAzimuth, double depression, double tilt, double dbi) =>
        Assert.Equal(dbi, AntennaPattern.BuiltIn[name].GainDb(offAzimuth, depression, tilt), 0.001);

    [Theory]
    [InlineData(2, 11.8253, 22.4253)]
    [InlineData(6, 13.4022, 30.6935)]
    [InlineData(30, 18.2288, 38.5490)]
    public void Walls_have_the_losses_of_their_materials(double gigahertz, double low, double high)
    {
        Assert.Equal(low, Indoors.WallLosses(gigahertz).Low, 0.001);
        Assert.Equal(high, Indoors.WallLosses(gigahertz).High, 0.001);
    }

    // The least and the greatest of 21 companies' results in 3GPP's R1-165974, at 5, 25, 50, 75 and 95%.
    [Fact]
    public void The_urban_macro_preset_lies_within_the_range_of_the_calibration()
    {
        (double, double)[] gains = [(-153.9, -147.5), (-136.5, -131.3), (-123.1, -118.1), (-107.7, -104.8), (-87.3, -83.4)];
        (double, double)[] sinrs = [(-13.0, -6.8), (-0.2, 1.4), (5.4, 6.3), (13.0, 15.8), (24.1, 25.1)];
        Network network = Scenario.Preset("urban-macro").With("users", 20_000).Drop(1);
        double[][] rows = [.. Enumerable.Range(0, 20_000).Select(user => network.Gains.HeardGains(user).ToArray())];
        double noise = network.Noise.Milliwatts / network.Cells[0].Power.Milliwatts;

        Assert.Equal((57, false), (network.Cells.Length, network.Cells.Any(cell => cell.AlwaysOn)));
        Within(gains, rows.Select(row => row.Max()));
        Within(sinrs, rows.Select(row => row.Max() / (row.Sum() - row.Max() + noise)));

        static void Within((double Low, double High)[] ranges, IEnumerable<double> linear)
        {
            double[] sorted = [.. linear.Select(value => 10 * Math.Log10(value)).Order()];
            Assert.All(ranges.Zip([5, 25, 50, 75, 95]), at => Assert.InRange(sorted[sorted.Length * at.Second / 100], at.First.Low, at.First.High));
        }
    }

    [Fact]
    public void A_greater_share_indoors_leaves_the_other_users_as_they_were()
    {
        Scenario scenario = Scenario.Preset("urban-micro").With("masts", 1).With("users", 4000);
        Network outdoors = scenario.With("indoor_share", 0).Drop(3), mixed = scenario.With("indoor_share", 0.25).Drop(3);

        Assert.Equal(3000, Enumerable.Range(0, 4000).Count(user => outdoors.Gains[user, 0] == mixed.Gains[user, 0]), 100.0);
    }

    [Fact]
    public void The_strongest_sectors_are_those_of_the_whole_matrix()
    {
        Scenario scenario = Scenario.Preset("urban-macro");
        Network whole = scenario.Drop(2), strongest = scenario.With("heard", 5).Drop(2);

        Assert.All(Enumerable.Range(0, whole.Users.Length), user => Assert.Equal(
            whole.Gains.HeardGains(user).ToArray().OrderDescending().Take(5), strongest.Gains.HeardGains(user).ToArray().OrderDescending()));
    }

    [Theory]
    [InlineData("paper", "macro,c3")]
    [InlineData("urban-micro", "m2-*")]
    public void Cells_that_are_taken_out_leave_every_other_gain_and_its_fading(string preset, string off)
    {
        Scenario scenario = Scenario.Preset(preset).With("fading", "rayleigh");
        Network whole = scenario.Drop(5), rest = scenario.With("off", off).Drop(5);

        Assert.Equal(off.Contains('*') ? 3 : 2, whole.Cells.Length - rest.Cells.Length);
        Assert.Empty(rest.ProtectedUsers);
        AssertSameGains(whole, rest);
    }

    [Fact]
    public void A_schedule_fades_the_cells_that_stay_as_it_did_before()
    {
        Network whole = Scenario.Paper.With("fading", "none").Drop(1);

        AssertSameGains(new Drop(whole, Fading.Rayleigh, 9).Slot(4), new Drop(CellRemoval.Without(whole, [2]), Fading.Rayleigh, 9).Slot(4));
    }

    private static void AssertSameGains(Network whole, Network rest)
    {
        string[] ids = [.. whole.Cells.Select(cell => cell.Id)];
        Assert.Equal(
            from user in Enumerable.Range(0, whole.Users.Length) from cell in rest.Cells select whole.Gains[user, ids.IndexOf(cell.Id)], rest.AllGains());
    }
}
