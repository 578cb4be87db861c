using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>A Wi-Fi channel, and its band in whole GHz.</summary>
internal readonly record struct WifiChannel(int Number, int Band)
{
    /// <summary>From a channel's number or its centre in MHz; null for anything else. A number above 14 is taken to be at 5 GHz.</summary>
    public static WifiChannel? Of(string? text) => !NumberText.TryParse(text, out double value) || !double.IsInteger(value) ? null : value switch
    {
        >= 1 and <= 14 => new((int)value, 2),
        >= 32 and <= 177 => new((int)value, 5),
        2484 => new(14, 2),
        >= 2412 and <= 2472 when value % 5 == 2 => new(((int)value - 2407) / 5, 2),
        >= 5160 and <= 5885 when value % 5 == 0 => new(((int)value - 5000) / 5, 5),
        >= 5955 and <= 7115 when value % 5 == 0 => new(((int)value - 5950) / 5, 6),
        _ => null,
    };
}
