using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Tables;

/// <summary>Tells titles, column names and data apart in a table's first rows.</summary>
internal static class HeaderSearch
{
    private static readonly string[] UnitWords =
        ["dbm", "db", "mw", "w", "linear", "m", "km", "deg", "degrees", "°", "s", "ms", "hz", "mhz", "-", "unit", "units"];

    /// <summary>How many rows stand above the table, and whether the next one names the columns.</summary>
    public static (int Titles, bool HasHeader) Find(List<SampleRow> rows, bool allowsNumberedColumns)
    {
        // Titles and remarks may outnumber a short table's rows, so those with numbers speak for it.
        List<SampleRow> numeric = rows.FindAll(row => row.Kinds.Contains(FieldKind.Number));
        List<SampleRow> data = numeric.Count > 0 ? numeric : rows;
        int width = data.Skip(data.Count / 2).Max(row => row.Fields.Length);
        int header = FindNames(rows, width);
        if (header >= 0)
        {
            return (header, true);
        }

        int titles = rows.TakeWhile(row => IsTitle(row, data[^1], width)).Count();
        return (titles, titles + 1 < rows.Count && NumbersColumns(rows[titles], rows[(titles + 1)..], allowsNumberedColumns));
    }

    /// <summary>Whether a row holds only units, such as "dBm" or "[m]". One letter alone could as well be an id.</summary>
    public static bool IsUnits(SampleRow row) =>
        row.HasOnlyWords && (row.Filled > 1 || row.Fields.Any(field => field.Length > 1))
        && row.Fields.All(field => field.Length == 0 || UnitWords.Contains(field.Trim('(', ')', '[', ']'), StringComparer.OrdinalIgnoreCase));

    /// <summary>Whether a column counts the rows from 0 or 1, as the index of a data frame does.</summary>
    public static bool CountsRows(IReadOnlyList<SampleRow> rows, int column) =>
        rows[0].Field(column) is ("0" or "1") and string first && rows.Index().All(row => row.Item.Field(column) == $"{row.Index + first[0] - '0'}");

    /// <summary>The fullest row of text above the data; -1 if there is none.</summary>
    private static int FindNames(List<SampleRow> rows, int width)
    {
        int header = -1;
        for (int i = 0; i < rows.Count; i++)
        {
            SampleRow row = rows[i];
            bool hasSureHeader = header >= 0
                && (rows[header].Filled > 2 || Vocabulary.Key(rows[header].Fields[0]) is "id" or "user" or "cell" or "userid" or "cellid");
            if (!row.IsAllText && (hasSureHeader || !IsDetail(row, width)))
            {
                break;
            }

            if (row.IsAllText && CouldNameColumns(row, width) && (header < 0 || Outdoes(row, rows[header], width)))
            {
                header = i;
            }
        }

        return header;
    }

    // Loggers write a line of settings above their header, such as "appRelease=2.5,model=Pixel", which may be the longer.
    private static bool Outdoes(SampleRow row, SampleRow above, int width)
    {
        bool followsSettings = 2 * above.Fields.Count(field => field.Contains('=')) > above.Filled && row.Filled >= width;
        return (row.Filled > above.Filled || followsSettings) && !IsUnits(row);
    }

    private static bool CouldNameColumns(SampleRow row, int width)
    {
        string corner = row.Fields[0];
        bool isHalfFilled = 2 * row.Filled >= Math.Min(width, row.Fields.Length);
        bool isLoneTitle = row.Filled == 1 && width > 1 && corner.Length > 0;
        bool fits = row.Fields.Length == width || (corner is "#" or "%" && row.Fields.Length == width + 1);
        bool isComment = corner is ['#', ..] or "%" && !fits;
        return isHalfFilled && !isLoneTitle && !isComment;
    }

    // A line of export details, such as "Rows,576".
    private static bool IsDetail(SampleRow row, int width) =>
        row.Fields[0] is ['#' or '%', ..] || (row.Kinds[0] == FieldKind.Text && row.Filled <= 2 && width > 2);

    // Without a header to end them, rows are titles only where they cannot be a user that hears little.
    private static bool IsTitle(SampleRow row, SampleRow data, int width)
    {
        bool isComment = row.Fields[0] is ['#' or '%'] or ['#' or '%', ' ', ..];
        bool standsAlone = row.Filled == 1 && width > 1 && (row.Fields.Length == 1 || data.Kinds[0] != FieldKind.Text);
        return row != data && row.Kinds[0] == FieldKind.Text && (isComment || standsAlone);
    }

    // Cells are often named by number. Such a row is a header only on further evidence that it holds no measurements.
    private static bool NumbersColumns(SampleRow row, List<SampleRow> below, bool mayBeCells)
    {
        int[] numbered =
            [.. Enumerable.Range(0, row.Fields.Length).Where(column => row.Kinds[column] != FieldKind.Text && row.Fields[column].Length > 0)];
        bool hasGaps = row.Fields.Skip(1).SkipLast(1).Contains("");
        bool areWhole = numbered.All(column => IsWhole(row.Fields[column], mayEndInZero: row.Kinds[0] == FieldKind.Text));
        bool areDistinct = numbered.DistinctBy(column => row.Fields[column]).Count() == numbered.Length;
        if (numbered.Length == 0 || hasGaps || !areWhole || !areDistinct)
        {
            return false;
        }

        string corner = row.Fields[0];
        bool isIndexed = Vocabulary.IsIndex(corner) && (below[0].Kind(0) == FieldKind.Text || CountsRows(below, 0));
        if (isIndexed || !mayBeCells || new ColumnName(corner) is { IsBare: true, Role: not Role.Unknown })
        {
            return isIndexed || mayBeCells;
        }

        double[] values = [.. below.SelectMany(other => numbered.Select(other.Value)).Where(double.IsFinite)];
        bool countsFromZero = numbered.Index().All(column => row.Fields[column.Item] == $"{column.Index}");
        return numbered.Length > 1 && (AreWeakLevels(values) || (countsFromZero && values.Any(value => IsUnlikeCounting(value, numbered.Length))));
    }

    // A data frame that is pivoted on a column with gaps names its columns "11.0".
    private static bool IsWhole(string name, bool mayEndInZero) =>
        (mayEndInZero && name.EndsWith(".0", StringComparison.Ordinal) ? name[..^2] : name).All(char.IsAsciiDigit);

    // Received powers and gains in dB. Values of 100 and up are left aside, as likely markers of "not heard".
    private static bool AreWeakLevels(double[] values) =>
        values.Any(value => value < 0) && !values.Any(value => value is >= -10 and < 0)
        && values.Count(value => value < 0) >= values.Count(value => value is > 0 and < 100);

    // A matrix typed by hand may well begin "0,1", so two columns need the stronger evidence of a real, tiny gain.
    private static bool IsUnlikeCounting(double value, int columns) => columns > 2 ? !double.IsInteger(value) || value > 30 : value is > 0 and < 1e-4;
}
