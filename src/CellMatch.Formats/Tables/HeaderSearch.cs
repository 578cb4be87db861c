namespace CellMatch.Formats.Tables;

/// <summary>Tells titles, column names and data apart in a table's first rows.</summary>
internal static class HeaderSearch
{
    private static readonly string[] UnitWords =
        ["dbm", "db", "mw", "w", "linear", "m", "km", "deg", "degrees", "°", "s", "ms", "hz", "mhz", "-", "unit", "units"];

    /// <summary>How many rows stand above the table, and whether the next one names the columns.</summary>
    public static (int Titles, bool HasHeader) Find(List<SampleRow> rows, bool allowsNumberedColumns)
    {
        int width = rows.Skip(rows.Count / 2).Max(row => row.Fields.Length), header = -1;
        for (int i = 0; i < rows.Count; i++)
        {
            SampleRow row = rows[i];
            bool allText = row.Texts == row.Filled;
            if (allText && CouldNameColumns(row, width) && (header < 0 || (row.Filled > rows[header].Filled && !IsUnits(row))))
            {
                header = i;
            }
            else if (!allText && (header >= 0 && rows[header].Filled > 2 || !IsDetail(row, width)))
            {
                break;
            }
        }

        if (header >= 0)
        {
            return (header, true);
        }

        int titles = rows.TakeWhile(row => IsTitle(row, rows[^1], width)).Count();
        return (titles, allowsNumberedColumns && titles + 1 < rows.Count && NumbersColumns(rows[titles], rows[(titles + 1)..]));
    }

    /// <summary>Whether a row holds only units, such as "dBm" or "[m]". One letter alone could as well be an id.</summary>
    public static bool IsUnits(SampleRow row) =>
        row.Texts == row.Filled && (row.Filled > 1 || row.Fields.Any(field => field.Length > 1))
        && row.Fields.All(field => field.Length == 0 || UnitWords.Contains(field.Trim('(', ')', '[', ']'), StringComparer.OrdinalIgnoreCase));

    /// <summary>Whether a column counts the rows from 0 or 1, as the index of a data frame does.</summary>
    public static bool CountsRows(IReadOnlyList<SampleRow> rows, int column) =>
        rows[0].Field(column) is ("0" or "1") and string first && rows.Index().All(row => row.Item.Field(column) == $"{row.Index + first[0] - '0'}");

    private static bool CouldNameColumns(SampleRow row, int width) =>
        2 * row.Filled >= Math.Min(width, row.Fields.Length) && (row.Filled > 1 || width == 1 || row.Fields[0].Length == 0)
        && !(row.Fields[0].StartsWith('#') && row.Fields.Length != width && !(row.Fields[0] == "#" && row.Fields.Length == width + 1));

    // A line of export details, such as "Rows,576".
    private static bool IsDetail(SampleRow row, int width) =>
        row.Fields[0].StartsWith('#') || (row.Kinds[0] == FieldKind.Text && row.Filled <= 2 && width > 2);

    // Without a header to end them, rows are titles only where they cannot be a user that hears little.
    private static bool IsTitle(SampleRow row, SampleRow data, int width) =>
        row != data && row.Kinds[0] == FieldKind.Text
        && (row.Fields[0].StartsWith("# ", StringComparison.Ordinal) || row.Fields[0] == "#"
            || (row.Filled == 1 && width > 1 && (row.Fields.Length == 1 || data.Kinds[0] != FieldKind.Text)));

    // Cells are often named by number. Such a row is a header only on further evidence that it holds no measurements.
    private static bool NumbersColumns(SampleRow row, List<SampleRow> below)
    {
        int[] numbered =
            [.. Enumerable.Range(0, row.Fields.Length).Where(column => row.Kinds[column] != FieldKind.Text && row.Fields[column].Length > 0)];
        if (numbered.Length == 0 || row.Fields.Skip(1).SkipLast(1).Contains("") || numbered.Any(column => !row.Fields[column].All(char.IsAsciiDigit))
            || numbered.DistinctBy(column => row.Fields[column]).Count() < numbered.Length)
        {
            return false;
        }

        string corner = row.Fields[0];
        if (ColumnNames.IsId(corner) || ColumnNames.Meaning(corner) is not null
            || (ColumnNames.IsIndex(corner) && (below[0].Kind(0) == FieldKind.Text || CountsRows(below, 0))))
        {
            return true;
        }

        double[] values = [.. below.SelectMany(other => numbered.Select(other.Number)).Where(double.IsFinite)];
        bool countsFromZero = numbered.Index().All(column => row.Fields[column.Item] == $"{column.Index}");
        return numbered.Length > 1 && (AreWeakLevels(values) || (countsFromZero && values.Any(value => IsUnlikeCounting(value, numbered.Length))));
    }

    // Received powers and gains in dB. Values of 100 and up are left aside, as likely markers of "not heard".
    private static bool AreWeakLevels(double[] values) =>
        values.Any(value => value < 0) && !values.Any(value => value is >= -10 and < 0)
        && values.Count(value => value < 0) >= values.Count(value => value is > 0 and < 100);

    // A matrix typed by hand may well begin "0,1", so two columns need the stronger evidence of a real, tiny gain.
    private static bool IsUnlikeCounting(double value, int columns) => columns > 2 ? !double.IsInteger(value) || value > 30 : value is > 0 and < 1e-4;
}
