using System.Text.RegularExpressions;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>Decides what each column of a wide table is: the rows' ids, values, or something to skip.</summary>
internal sealed partial class WideColumns
{
    private const int LongestNumber = 64;

    private readonly Table table;
    private readonly ReadOptions options;
    private readonly HashSet<int> chosen, excluded;
    private readonly bool hasIndex;

    public WideColumns(Table table, ReadOptions options)
    {
        (this.table, this.options) = (table, options);
        (chosen, excluded) = ([.. Pick(options.Columns)], [.. Pick(options.SkipColumns)]);
        Insisted = [.. Pick(Selection.Parts(table.Labels, options.Columns).Where(part => !part.AsSpan().ContainsAny('*', '?')))];
        hasIndex = !Insisted.Contains(0) && StartsWithIndex();
        IReadOnlyList<string> named = options.Transpose && options.CellColumns.Count > 0 ? options.CellColumns : options.UserColumns;
        Id = named.Count > 0 ? [.. Pick(named)] : [.. Enumerable.Range(hasIndex ? 1 : 0, table.Width - (hasIndex ? 1 : 0)).Where(NamesRows).Take(1)];

        // With nothing better, the rows are named by an index that does more than count them, or by labels such as rooms.
        if (Id.Length == 0 && !excluded.Contains(0)
            && (hasIndex ? !HeaderSearch.CountsRows(table.Sample, 0)
                : ColumnNames.Meaning(table.Label(0)) == ColumnNames.Labels && IsText(0) && IsDistinct(0)))
        {
            Id = [0];
        }
    }

    /// <summary>The columns that name the rows; none if they are numbered.</summary>
    public int[] Id { get; }

    /// <summary>Columns that the user named one by one or by range, which hold values whatever they look like.</summary>
    private HashSet<int> Insisted { get; }

    /// <summary>Columns that cannot also give the rows' properties.</summary>
    public HashSet<int> Taken => [.. Id, .. Insisted, .. excluded, .. Enumerable.Range(0, table.Width).Where(ContinuesAlphabet)];

    /// <summary>Why a column holds no values, as a plural noun; null if it holds them.</summary>
    public string? ReasonToSkip(int column) =>
        excluded.Contains(column) || (chosen.Count > 0 && !chosen.Contains(column)) ? "not chosen"
        : Insisted.Contains(column) ? null
        : column == 0 && hasIndex ? "row index"
        : !ContinuesAlphabet(column) && ColumnNames.Meaning(table.Label(column)) is string meaning ? meaning
        : IsNamedAsId(column) ? "labels"
        : IsText(column) ? "text" : null;

    /// <summary>The ids of the columns of values: their names or, where they have none, their numbers without the leading ids.</summary>
    public string[] IdsOf(int[] values)
    {
        int leading = Enumerable.Range(0, values[0]).Count(column => Id.Contains(column) || (column == 0 && hasIndex));
        bool unnamed = table.Header is null || HasDefaultNames;
        return [.. values.Select(
            column => unnamed || table.Header![column].Length == 0 ? Selection.Number(column + 1 - leading) : table.Header[column])];
    }

    /// <summary>Whether the header is the 0, 1, 2 that a data frame without names writes.</summary>
    public bool HasDefaultNames =>
        table.Header?.SkipWhile(name => name.Length == 0).Index().All(name => name.Item == Selection.Number(name.Index)) == true;

    // A number in another dress, such as "(60)", "-60 dBm" or "#DIV/0!": its column must be refused, not skipped as text.
    [GeneratedRegex(@"^(?:[(+\-\u2212]\s*\d|[\d.,' ]+\s*(?:-|%|dBm?|mW)$|\d[\d.e+\-]*[ij]$|\d{1,3}(?:[.,]\d{3})+[.,]\d+$|#[A-Z/0_]+[!?]$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DressedNumber { get; }

    private List<int> Pick(IEnumerable<string> patterns) => Selection.Pick(table.Labels, patterns, table.Path, "column");

    private bool StartsWithIndex()
    {
        if (table.Header is not null && table.Header[0] != "0" && ColumnNames.IsIndex(table.Header[0]))
        {
            return table.Width > 1
                && table.Sample.All(row => row.Kind(0) == FieldKind.Text || (row.Field(0).Length > 0 && row.Field(0).All(char.IsAsciiDigit)));
        }

        if (table.Sample.Count < 2 || !HeaderSearch.CountsRows(table.Sample, 0))
        {
            return false;
        }

        // Without such a name, a column that counts the rows is an index only beside values that are plainly of another kind.
        double[] others = [.. table.Sample.SelectMany(row => Enumerable.Range(1, table.Width - 1).Select(row.Number)).Where(double.IsFinite)];
        return options.Unit != ValueUnit.Linear ? others.Any(level => Math.Abs(level) > 20)
            : others.Any(gain => !double.IsInteger(gain)) && (table.Sample.Count > 3 || others.All(gain => gain < 0.01));
    }

    private bool NamesRows(int column)
    {
        if (excluded.Contains(column) || Insisted.Contains(column) || ColumnNames.Meaning(table.Label(column)) is not null)
        {
            return false;
        }

        // The first column is meant as the ids, so a repeat in it is an error. Elsewhere a repeat shows that a column is something else.
        return column == (hasIndex ? 1 : 0)
            ? IsNamedAsId(column) || IsText(column) || 2 * table.Sample.Count(row => IsWord(row, column)) > table.Sample.Count
            : (IsNamedAsId(column) || (column == table.Width - 1 && IsText(column))) && IsDistinct(column);
    }

    private bool IsDistinct(int column) =>
        table.Sample.Select(row => row.Field(column)).Where(id => id.Length > 0).Distinct().Count() == table.Sample.Count;

    private bool IsNamedAsId(int column) =>
        table.Label(column) is { Length: > 0 } name && (ColumnNames.IsId(name) || ColumnNames.IsIndex(name))
        && (!table.HoldsLevels(column) || ColumnNames.Key(name) is "user" or "id");

    private bool IsText(int column) => table.Sample.Any(row => IsWord(row, column)) && table.Sample.All(row => row.Kind(column) != FieldKind.Number);

    private static bool IsWord(SampleRow row, int column) =>
        row.Kind(column) == FieldKind.Text && (row.Field(column).Length > LongestNumber || !DressedNumber.IsMatch(row.Field(column)));

    // Among cells named A to Z, X and Y are no coordinates.
    private bool ContinuesAlphabet(int column) =>
        column > 0 && table.Label(column) is [char letter] && table.Label(column - 1) is [char before] && letter == before + 1
        && (ColumnNames.Meaning(table.Label(column - 1)) is null || ContinuesAlphabet(column - 1));
}
