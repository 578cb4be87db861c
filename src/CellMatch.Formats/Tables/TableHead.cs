namespace CellMatch.Formats.Tables;

/// <summary>What stands at the top of a table: titles, column names and units.</summary>
internal sealed class TableHead
{
    /// <param name="rows">The first rows of the file, at least one. Those that are no data are taken out.</param>
    /// <param name="source">Their source, which words places.</param>
    /// <param name="options">What the user said.</param>
    public TableHead(List<SampleRow> rows, RowSource source, TableOptions options)
    {
        var (titles, hasHeader) = options.HeaderRow is int line ? (0, line > 0) : HeaderSearch.Find(rows, options.AllowsNumberedColumns);
        if (titles > 0)
        {
            Notes.Add($"Skipped {Names.Count(titles, "row")} above the table, from {Names.Quote(rows[0].FirstText)}.");
            rows.RemoveRange(0, titles);
            rows[0].EmptyRowsBefore = 0;
        }

        SampleRow first = rows[0];
        Line = first.Line;
        if (!hasHeader)
        {
            return;
        }

        rows.RemoveAt(0);
        if (options.HeaderRow is null && first.Texts == 0)
        {
            string remedy = options.Option("header-row") is string option ? $" If they are values, give {OptionText.Setting(option, "0")}." : "";
            Notes.Add($"Took the numbers in {source.Place(Line)} for column names.{remedy}");
        }

        if (rows.Count > 0 && HeaderSearch.IsUnits(rows[0]))
        {
            Notes.Add($"Skipped the row of units ({source.Place(rows[0].Line)}).");
            rows.RemoveAt(0);
        }

        Header = Aligned([.. first.Fields.Select(name => Csv.Unguard(name).ToString())], rows);
    }

    /// <summary>The line of the header, or of the first row if there is none.</summary>
    public long Line { get; }

    /// <summary>The column names; null if the table has none.</summary>
    public string[]? Header { get; }

    public List<string> Notes { get; } = [];

    /// <summary>The names, one above each column.</summary>
    private static string[] Aligned(List<string> names, List<SampleRow> rows)
    {
        // NumPy, MATLAB and ns-3 write their headers as comments.
        if (names is ["#" or "%", _, ..] && rows.Count > 0 && names.Count > rows[0].Fields.Length)
        {
            names.RemoveAt(0);
        }
        else if (names[0].StartsWith("# ", StringComparison.Ordinal))
        {
            names[0] = names[0][2..];
        }

        // R gives its column of row numbers no name.
        bool lacksName = rows.Count > 1 && rows.TrueForAll(row => row.Fields.Length == names.Count + 1 && row.Fields[^1].Length > 0);
        if (lacksName && HeaderSearch.CountsRows(rows, 0))
        {
            names.Insert(0, "");
        }

        while (names is [_, .., ""] && rows.TrueForAll(row => row.Field(names.Count - 1).Length == 0))
        {
            names.RemoveAt(names.Count - 1);
        }

        return [.. names];
    }
}
