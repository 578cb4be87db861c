using System.Text.RegularExpressions;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

internal enum CoordinateUnit { Metres, Degrees }

/// <summary>The columns of a table that hold its positions.</summary>
/// <param name="East">One column, or several with degrees, minutes, seconds and the hemisphere.</param>
/// <param name="North">The same. Where one field holds both coordinates, it is the same column as <paramref name="East"/>.</param>
/// <param name="Unit">The unit that their names or forms imply; null where they leave it open, as x and y do.</param>
internal sealed partial record PositionColumns(Column[] East, Column[] North, CoordinateUnit? Unit)
{
    public const double MetresPerFoot = 0.3048;

    private const int LongestText = 200, Sixty = 60;

    public IEnumerable<Column> Columns => East.Union(North);

    public bool IsOneField => East[0] == North[0];

    /// <summary>The order within one field.</summary>
    public bool IsEastFirst { get; init; }

    /// <summary>The unit that ends the columns' names, as in "x_km", if that is a length other than the metre.</summary>
    public (string Name, double Metres)? Length => Unit == CoordinateUnit.Degrees ? null : East[0].Name.Words switch
    {
        [_, .., "ft" or "feet"] => ("feet", MetresPerFoot),
        [_, .., "km"] => ("kilometres", 1000),
        [_, .., "cm"] => ("centimetres", 0.01),
        [_, .., "mm"] => ("millimetres", 0.001),
        _ => null,
    };

    /// <summary>Degrees with minutes and seconds or a hemisphere, such as 48°51'12"N, 21E00'36'' or S 33.9; null for any other text.</summary>
    public static double? Angle(string text)
    {
        if (text.Length > LongestText || Sexagesimal().Match(text) is not { Success: true } match || match.Groups["side"].Captures.Count > 1)
        {
            return null;
        }

        double[] parts =
            [.. match.Groups["part"].Captures.Select(part => NumberText.TryParse(part.ValueSpan, decimalComma: true, out double value) ? value : 0)];
        if (parts.Skip(1).Any(part => part > Sixty) || parts.SkipLast(1).Any(part => !double.IsInteger(part)))
        {
            return null;
        }

        bool isNegative = match.Groups["minus"].Success || match.Groups["side"].Value is "S" or "W";
        return (isNegative ? -1 : 1) * parts.Select((part, place) => part / Math.Pow(Sixty, place)).Sum();
    }

    /// <summary>Two numbers in one field: "48.2, 16.37", x + jy, or a point as well-known text or as GeoJSON; null for any other text.</summary>
    /// <returns>The numbers as they stand, and whether the form itself puts east first.</returns>
    public static (double First, double Second, bool IsEastFirst)? Pair(string text)
    {
        Match shape = text.Length > LongestText ? Match.Empty : Geometry().Match(text);
        Match match = shape.Success || text.Length > LongestText ? shape : BarePair().Match(text);
        return NumberText.TryParse(match.Groups["first"].ValueSpan, out double first)
            && NumberText.TryParse(match.Groups["second"].ValueSpan, out double second)
            ? (first, second, shape.Success) : null;
    }

    /// <summary>The current row's point, east then north; null if it has none.</summary>
    public Position? Read(Table table)
    {
        var (east, north) = IsOneField ? ReadPair(table, East[0].Index) : (ReadCoordinate(table, East), ReadCoordinate(table, North));
        double scale = Length?.Metres ?? 1;
        if (scale * Math.Max(Math.Abs(east), Math.Abs(north)) > Limits.Metres)
        {
            throw table.Error(
                null, $"The position {NumberText.Brief(east)}, {NumberText.Brief(north)} is more than a million kilometres out.", "Check its decimal marks.");
        }

        return double.IsNaN(east) || double.IsNaN(north) ? null : new Position(scale * east, scale * north);
    }

    [GeneratedRegex(
        """^(?<side>[NSEW])?\s*(?<minus>[-−])?((?<part>(?>[0-9]+([.,][0-9]+)?))(?>([\s°º:'"′″’”]|(?<side>[NSEW]))*)){1,3}$""", RegexOptions.ExplicitCapture)]
    private static partial Regex Sexagesimal();

    // Both numbers need a decimal point, or "48,2" would be a pair. A third is an altitude.
    [GeneratedRegex("""^[(\[]?\s*(?<first>[-+]?[0-9]+\.[0-9]+)[\s,;]+(?<second>[-+]?[0-9]+\.[0-9]+)([\s,;]+-?[0-9.]+)?\s*[)\]]?$""", RegexOptions.ExplicitCapture)]
    private static partial Regex BarePair();

    [GeneratedRegex(
        """(^(SRID=4326;)?POINT\s*Z?\s*\(|^\{.*["']coordinates["']\s*:\s*\[)\s*(?<first>[-+.e0-9]+)[\s,]+(?<second>[-+.e0-9]+)"""
            + """|^\(?(?<first>-?[.0-9]+(e[-+]?[0-9]+)?)(?<second>[-+][.0-9]+(e[-+]?[0-9]+)?)[ij]\)?$""",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Geometry();

    private (double East, double North) ReadPair(Table table, int column)
    {
        if (table.IsMissing(column) || table[column] is "," or "POINT EMPTY")
        {
            return (double.NaN, double.NaN);
        }

        var (first, second, _) = Pair(table.Text(column))
            ?? throw table.Error(column, $"{Names.Quote(table[column])} is not a pair of coordinates.", "Write it as 48.21, 16.37, or leave it empty.");
        return IsEastFirst ? (first, second) : (second, first);
    }

    private double ReadCoordinate(Table table, Column[] parts)
    {
        int first = parts[0].Index;
        if (parts.Length == 1 && table.TryNumber(first, out double value))
        {
            return value;
        }

        if (table.IsMissing(first) || Unit != CoordinateUnit.Degrees)
        {
            return table.Number(first);
        }

        string angle = string.Join(' ', parts.Select(part => table.IsMissing(part.Index) ? "0" : table.Text(part.Index)));
        return Angle(angle)
            ?? throw table.Error(first, $"{Names.Quote(angle)} is neither a number, nor degrees, minutes and seconds.", "Correct it, or leave it empty.");
    }
}
