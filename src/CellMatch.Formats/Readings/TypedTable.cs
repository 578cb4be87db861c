using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Readings;

/// <summary>A table as typed columns. Every search for a <see cref="Reading"/> starts here.</summary>
internal sealed class TypedTable
{
    /// <summary>A wider table with no column named like a level is no log, and its first few rows tell enough.</summary>
    private const int WidestUnnamedLog = 16;

    /// <summary>Weighing all columns against all would take too long in a wider table.</summary>
    private const int WidestLog = 2000;

    /// <param name="table">The table, before its first row is read.</param>
    /// <param name="scale">The unit of its levels; null if it has none.</param>
    /// <param name="skipped">The columns that the user left out.</param>
    public TypedTable(Table table, ValueScale? scale = null, IEnumerable<string>? skipped = null)
    {
        Table = table;
        ColumnName[] names = [.. table.Labels.Select(label => new ColumnName(table.Header is null ? "" : label))];
        Rows = scale is null || table.Width <= WidestUnnamedLog || names.Any(name => name.Role == Role.Level) ? table.Survey() : table.Sample;
        All = [.. names.Select((name, index) => new Column(index, table.Labels[index], name, Rows, scale))];
        Skipped = [.. Pick(skipped ?? [])];
        Open = [.. All.Where(column => !Skipped.Contains(column)).Take(WidestLog)];
        ShowsLevels = scale is not null
            && Open.Any(column => (column.Role is Role.Level or Role.Cell or Role.Unknown || column.Kind == "quality") && column.HoldsLevels);
    }

    public Table Table { get; }

    /// <summary>The rows that the columns are judged by.</summary>
    public IReadOnlyList<SampleRow> Rows { get; }

    public Column[] All { get; }

    public HashSet<Column> Skipped { get; }

    /// <summary>The columns that a search looks at: more than any log has.</summary>
    public Column[] Open { get; }

    /// <summary>Whether some column plainly holds levels. If none does, as with normalised gains, any column of numbers may.</summary>
    public bool ShowsLevels { get; }

    /// <inheritdoc cref="PositionSearch.ByName"/>
    public PositionColumns[] Positions => field ??= PositionSearch.ByName(this);

    /// <summary>How many different keys some columns give together, in some rows.</summary>
    public static int CountKeys(IEnumerable<SampleRow> rows, params Column[] columns)
    {
        HashSet<string> keys = [];
        var fields = new string[columns.Length];
        foreach (SampleRow row in rows)
        {
            for (int at = 0; at < columns.Length; at++)
            {
                fields[at] = row.Field(columns[at].Index);
            }

            _ = keys.Add(string.Join('\n', fields));
        }

        return keys.Count;
    }

    /// <summary>Those that meet a condition, or all if none does.</summary>
    public static Column[] Prefer(Column[] columns, Predicate<Column> isBetter) =>
        columns.Length > 1 && Array.FindAll(columns, isBetter) is { Length: > 0 } better ? better : columns;

    public Column[] Pick(IEnumerable<string> patterns) => [.. Selection.Pick(Table.Labels, patterns, Table.Path, "column").Select(index => All[index])];

    /// <summary>The column with the first of these names that the header has; null if there is none.</summary>
    public Column? Find(params ReadOnlySpan<string> names) => Table.Find(names) is >= 0 and int index ? All[index] : null;

    public bool IsFiltered(Column column) => Table.Filters.Any(filter => filter.Column == column.Index);

    /// <summary>Some columns in a message.</summary>
    public string List(params IEnumerable<Column> columns) =>
        Names.List([.. columns.Select(column => Table.Header?[column.Index] is { Length: > 0 } name ? name : $"column {column.Index + 1}")]);

    /// <summary>What to type for some columns: their names where those pick them and no others, and otherwise their numbers.</summary>
    public string Typed(IEnumerable<Column> columns, char separator = ',')
    {
        ILookup<string, Column> named = All.ToLookup(column => column.Label);
        return string.Join(
            separator, columns.Select(column => IsPlain(column.Label) && named[column.Label].Count() == 1 ? column.Label : $"#{column.Index + 1}"));

        static bool IsPlain(string name) =>
            name is [not ('-' or ' '), ..] and not ([.., ' '] or "none")
                && !name.Any(letter => letter is ',' or ';' or '+' or '=' || ShellText.IsControl(letter));
    }

    public Offer Without(params Column[] columns) => new($"Without {List(columns)}", OptionChange.Add("--skip-columns", Typed(columns)));

    /// <summary>The offer to read only the rows with these values in a column.</summary>
    public Offer Only(Column column, string values) =>
        new($"Only the rows where {List(column)} is {Names.Quote(values.TrimEnd(','))}", OptionChange.Add(Table.WhereOption, $"{Typed([column])}={values}"));
}
