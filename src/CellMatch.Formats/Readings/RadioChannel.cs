using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>A channel that a table gives, for a plan.</summary>
/// <param name="Number">That of a Wi-Fi channel, or else the carrier in whole MHz.</param>
/// <param name="WifiBand">In whole GHz; null for another carrier.</param>
internal readonly record struct RadioChannel(int Number, int? WifiBand)
{
    /// <summary>Other carriers are of one band if the highest is within this factor of the lowest. Their path losses then differ by about 1 dB at most.</summary>
    private const double WidestBand = 1.1;

    /// <summary>A frequency is in GHz up to the first of these, and in MHz up to the second.</summary>
    private const double MostGigahertz = 100, MostMegahertz = 100_000;

    /// <summary>From a column of Wi-Fi channels or of frequencies; null for anything else, such as an EARFCN, which does not tell its band.</summary>
    public static RadioChannel? Of(string? text, ColumnName column)
    {
        if (!NumberText.TryParse(text, out double value) || column.Key.Contains("rfcn", StringComparison.Ordinal) || column.Key == "bcch")
        {
            return null;
        }

        if (!column.Key.Contains("freq", StringComparison.Ordinal) && !column.Key.Contains("hz", StringComparison.Ordinal))
        {
            return OfWifiNumber(value) ?? OfWifiCentre(value);
        }

        double megahertz = Math.Round(value <= MostGigahertz ? 1000 * value : value);
        return megahertz is >= 1 and <= MostMegahertz ? OfWifiCentre(megahertz) ?? new((int)megahertz, null) : null;
    }

    public static bool AreOfOneBand(RadioChannel[] channels) => channels.DistinctBy(channel => channel.WifiBand).Count() == 1
        && (channels[0].WifiBand is not null || channels.Max(channel => channel.Number) <= WidestBand * channels.Min(channel => channel.Number));

    /// <summary>A number above 14 is taken to be at 5 GHz.</summary>
    private static RadioChannel? OfWifiNumber(double number) => !double.IsInteger(number) ? null : number switch
    {
        >= 1 and <= 14 => new((int)number, 2),
        >= 32 and <= 177 => new((int)number, 5),
        _ => null,
    };

    private static RadioChannel? OfWifiCentre(double megahertz) => megahertz switch
    {
        2484 => new(14, 2),
        >= 2412 and <= 2472 when megahertz % 5 == 2 => new(((int)megahertz - 2407) / 5, 2),
        >= 5160 and <= 5885 when megahertz % 5 == 0 => new(((int)megahertz - 5000) / 5, 5),
        >= 5955 and <= 7115 when megahertz % 5 == 0 => new(((int)megahertz - 5950) / 5, 6),
        _ => null,
    };
}
