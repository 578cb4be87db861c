using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Readings;

/// <summary>Finds a table's positions: for the sites of a list, the users of a long table, and the columns of a wide one that are no cells.</summary>
internal static class PositionSearch
{
    /// <summary>More than any list that fits on one plane spreads over.</summary>
    private const double WidestDegrees = 60;

    /// <summary>The words for an angle's degrees, minutes, seconds and hemisphere, where each has a column, as in the lists of the FCC and the ANFR.</summary>
    private static readonly string[][] AngleParts =
        [["deg", "degree", "degrees", "dg"], ["min", "minute", "minutes", "mn"], ["sec", "second", "seconds", "sc"], ["dir", "direction", "ns", "ew"]];

    /// <summary>The pairs of columns whose names differ only in the axis, as "Sitelng" and "Sitelat" do. Those in degrees come first.</summary>
    public static PositionColumns[] ByName(TypedTable table)
    {
        Column[] columns =
            [.. table.All.Where(column => column.Name is { Role: not (Role.Level or Role.Quality), Key: not "" } && !table.Skipped.Contains(column))];
        return [.. Pairs("lon", "lat").Concat(Pairs("x", "y")).Concat(Pairs("east", "north")).DistinctBy(pair => pair.East[0])];

        IEnumerable<PositionColumns> Pairs(string east, string north) =>
            from first in Stubs(columns, east)
            join second in Stubs(columns, north) on first.Rest equals second.Rest
            where first.Column != second.Column
            let isInMetres = first.Column.Name.Words is [.., "m"] || first.Column.Name.Key.Contains("easting", StringComparison.Ordinal)
            select new PositionColumns([first.Column], [second.Column], east == "lon" ? CoordinateUnit.Degrees : isInMetres ? CoordinateUnit.Metres : null);
    }

    /// <summary>A position whose degrees, minutes and seconds have a column each; null if there is none.</summary>
    public static PositionColumns? InParts(TypedTable table)
    {
        Column[] east = Parts("lon"), north = Parts("lat");
        return east.Length > 1 && north.Length > 1 ? new PositionColumns(east, north, CoordinateUnit.Degrees) : null;

        Column[] Parts(string axis) =>
            Array.ConvertAll(AngleParts, part =>
                Array.Find(table.Open, column => column.Name.Words.Any(part.Contains) && column.Name.Words.Any(word => Vocabulary.Find(word)?.Kind == axis)))
                is [not null, not null, ..] parts ? [.. parts.OfType<Column>()] : [];
    }

    /// <summary>The columns with both coordinates in each field. A geometry states its own order, so it goes before a bare pair.</summary>
    public static PositionColumns[] InOneField(TypedTable table)
    {
        Column[] pairs = Array.FindAll(table.Open, column => column.Filled > 0 && column.Distinct.All(field => PositionColumns.Pair(field) is not null));
        return Array.ConvertAll(TypedTable.Prefer(pairs, IsGeometry), column => new PositionColumns(
            [column], [column], SampleRow.IsComplex(column.Distinct.First()) ? null : CoordinateUnit.Degrees)
        {
            IsEastFirst = IsGeometry(column) || PutsEastFirst(column),
        });

        static bool IsGeometry(Column column) => PositionColumns.Pair(column.Distinct.First())!.Value.IsEastFirst;
    }

    /// <summary>Guesses: neighbouring columns of numbers, and only those that look like degrees if any do.</summary>
    public static IEnumerable<PositionColumns> ByValues(TypedTable table)
    {
        (Column First, Column Second)[] pairs =
            [.. table.Open.Zip(table.Open.Skip(1)).Where(pair => pair is { First: { Words: 0, Numbers: > 0 }, Second: { Words: 0, Numbers: > 0 } })];
        (Column First, Column Second)[] angles = Array.FindAll(pairs, pair => CouldBeDegrees(pair.First) && CouldBeDegrees(pair.Second));
        if (angles.Length == 0)
        {
            return pairs.Where(pair => table.All.Length == 2 || !HeaderSearch.CountsRows(table.Table.Sample, pair.First.Index))
                .Select(pair => new PositionColumns([pair.First], [pair.Second], null));
        }

        // OpenCelliD's exports come without a header: radio, mcc, net, area, cell, unit, lon, lat.
        bool isEastFirst = table.Rows[0].Field(0) is "GSM" or "UMTS" or "CDMA" or "LTE" or "NR" or "NBIOT";
        return angles.SelectMany(pair => isEastFirst ? new[] { pair, (pair.Second, pair.First) } : [(pair.Second, pair.First), pair])
            .Select(pair => new PositionColumns([pair.Item1], [pair.Item2], CoordinateUnit.Degrees));

        // Degrees that place a site have three decimals at least.
        bool CouldBeDegrees(Column column) => Math.Max(-column.Min, column.Max) <= 180 && column.Max - column.Min < WidestDegrees
            && table.Rows.Select(row => row.Value(column.Index)).Any(value => Math.Abs(Math.Round(value, 2) - value) > 0);
    }

    /// <summary>The columns of coordinates along an axis, each with what its name says besides: in letters, and in the vocabulary's terms.</summary>
    private static IEnumerable<Stub> Stubs(Column[] columns, string axis)
    {
        string[] stems = axis is "east" or "north" ? [axis] : Vocabulary.Synonyms(axis);
        foreach (Column column in columns.Where(column => axis is "lon" or "lat" || column.Kind == axis || column.Name.Key.TrimEnd('m') == axis))
        {
            ColumnName name = column.Name;
            string[] held = Array.FindAll(stems, stem => name.Key.Contains(stem, StringComparison.Ordinal));
            if (held.Length == 0 || (column.IsText && column.Distinct.Any(field => PositionColumns.Angle(field) is null)))
            {
                continue;
            }

            foreach (string stem in held)
            {
                yield return new Stub(column, name.Key.Remove(name.Key.LastIndexOf(stem, StringComparison.Ordinal), stem.Length));
            }

            if (column.Kind == axis)
            {
                yield return new Stub(column, $"{name.Others}/{name.Numbers}/{name.StatisticRank}/{name.Has(Role.Cell)}/{name.IsNeighbour}");
            }
        }
    }

    // Latitude comes first by custom, except in the brackets of GeoJSON, under a name that says otherwise, or where it cannot.
    private static bool PutsEastFirst(Column column)
    {
        int latitude = column.Name.Key.IndexOf("lat", StringComparison.Ordinal);
        int longitude = column.Name.Key.Replace("lng", "lon", StringComparison.Ordinal).IndexOf("lon", StringComparison.Ordinal);
        if (latitude >= 0 && longitude >= 0)
        {
            return longitude < latitude;
        }

        var pairs = column.Distinct.Select(field => PositionColumns.Pair(field)!.Value).ToArray();
        return pairs.All(pair => Math.Abs(pair.Second) <= 90) && (pairs.Any(pair => Math.Abs(pair.First) > 90) || column.Distinct.First().StartsWith('['));
    }

    private sealed record Stub(Column Column, string Rest);
}
