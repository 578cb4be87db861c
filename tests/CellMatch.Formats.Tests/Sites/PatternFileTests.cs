using System.Text;
using CellMatch.Formats.Sites;
using CellMatch.Radio.Antennas;

namespace CellMatch.Formats.Tests.Sites;

/// <summary>Invented patterns with the habits of vendors' files. Their losses are linear in the angle, so the gains follow by hand.</summary>
public sealed class PatternFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The horizontal peak is 30 degrees to the right, and the vertical one 4 degrees down.
    [Theory]
    [InlineData(30, 4, 0, 17.15)]
    [InlineData(-30, 4, 0, 17.15 - 6)]
    [InlineData(-0.5, -0.5, 0, 17.15 - 3.05 - 0.9)]
    [InlineData(180, 4, 0, 17.15 - 15)]
    [InlineData(0, 14, 10, 17.15 - 3)]
    [InlineData(180, -6, 10, 17.15 - 15)]
    [InlineData(90, 0, 10, 17.15 - 6 - 0.8)]
    public void The_two_losses_add_up_and_a_tilt_turns_the_antenna(double offAzimuth, double depression, double tilt, double dbi) =>
        Assert.Equal(dbi, Read(Text()).GainDb(offAzimuth, depression, tilt), 1e-9);

    [Theory]
    [InlineData("GAIN 15 dBd", "GAIN\t  17.15 dBi")]
    [InlineData("GAIN 15 dBd", "Gain 17,15DBI")]
    [InlineData("GAIN 15 dBd", "GAIN (dBi) 17.15")]
    [InlineData("GAIN 15 dBd", "GAIN 15")]
    [InlineData("NAME", "\n\nCOMMENT 45° slant\nNAME")]
    [InlineData("\n", "\r\n")]
    [InlineData(" ", "\t")]
    [InlineData(".", ",")]
    public void The_habits_of_vendors_give_the_same_pattern(string usual, string other) =>
        Assert.Equal(17.15 - 1 - 0.4, Read(Text().Replace(usual, other, StringComparison.Ordinal)).GainDb(40, 6, 0), 1e-9);

    [Fact]
    public void Gains_below_the_peak_are_read_as_losses() => Assert.Equal(17.15 - 1 - 0.4, Read(Text(sign: -1)).GainDb(40, 6, 0), 1e-9);

    // Both cuts go through the boresight, which is 5 dB below the peak.
    [Fact]
    public void Cuts_that_miss_the_peak_count_the_loss_of_their_crossing_once()
    {
        MeasuredPattern pattern = Read(Text(horizontalFloor: 2, verticalFloor: 4.2));

        Assert.Equal(17.15 - 5, pattern.GainDb(0, 0, 0), 1e-9);
        Assert.Equal(17.15 - 2, pattern.GainDb(30, 0, 0), 1e-9);
        Assert.Equal(17.15 - 4.2, pattern.GainDb(0, 4, 0), 1e-9);
    }

    [Theory]
    [InlineData("GAIN 15 dBd\n", "", "no line GAIN")]
    [InlineData("GAIN 15 dBd", "GAIN high", "line 2: 'GAIN high' gives no")]
    [InlineData("VERTICAL 360", "HORIZONTAL 360", "comes twice")]
    [InlineData("\n31 0.10\n", "\n", "line 4: 'HORIZONTAL 360' is followed by 359 rows")]
    [InlineData("\n31 0.10\n", "\n31 NaN\n", "line 36: '31 NaN' is not an angle and a loss")]
    [InlineData("\n31 0.10\n", "\n30 0.10\n", "line 36: The angle 30 comes twice")]
    [InlineData("\n31 0.10\n", "\n31 -9\n", "line 36: The loss -9 is negative")]
    public void A_damaged_pattern_is_refused_with_its_line(string sound, string damaged, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Read(Text().Replace(sound, damaged, StringComparison.Ordinal))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_list_finds_its_patterns_beside_it_and_a_study_notices_their_change()
    {
        _ = Read(Text());
        Scenario scenario = Scenario.Paper.With("sites_file", folder.Write("s.csv", "x,y,azimuth,e_tilt,pattern\n0,0,60,4,p.msi\n0,0,,,\n"))
            .With("users_file", folder.Write("u.csv", "x,y,height\n100,0,10\n"));
        Scenario loaded = SiteFiles.Load(scenario);
        Network network = loaded.Drop(0);

        Assert.Equal(17.15 - 0.8, 10 * Math.Log10(network.Gains[0, 0] / network.Gains[0, 1]), 1e-9);
        _ = Read(Text(verticalFloor: 1));
        Assert.NotEqual(loaded.Survey!.Fingerprint, SiteFiles.Load(scenario).Survey!.Fingerprint);
    }

    private static string Text(double horizontalFloor = 0, double verticalFloor = 0, int sign = 1)
    {
        return $"NAME invented\nGAIN 15 dBd\nTILT ELECTRICAL\nHORIZONTAL 360\n{Cut(30, 0.1, horizontalFloor)}VERTICAL 360\n{Cut(4, 0.2, verticalFloor)}";

        string Cut(int peak, double slope, double floor) => string.Concat(Enumerable.Range(0, 360).Select(angle =>
            FormattableString.Invariant($"{angle} {sign * (floor + (slope * Math.Abs(Math.IEEERemainder(angle - peak, 360)))):F2}\n")));
    }

    private MeasuredPattern Read(string text)
    {
        File.WriteAllText(folder["p.msi"], text, Encoding.Latin1);
        return PatternFile.Read(folder["p.msi"]);
    }
}
