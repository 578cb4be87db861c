using System.IO.Enumeration;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tables;

/// <summary>A condition COLUMN=VALUE[,VALUE] on rows. A value matches in any letter case, as a pattern with * and ?, or as the same number.</summary>
internal sealed class RowFilter
{
    private const int MostValuesShown = 12;

    private readonly string path, option, text;
    private readonly string[] values;
    private readonly double[] numbers;
    private readonly List<string> others = [];
    private bool hasMatched;

    /// <param name="path">The file, for errors.</param>
    /// <param name="option">The option that gave the condition, such as "--where".</param>
    /// <param name="text">The condition.</param>
    /// <param name="columns">The names of the file's columns.</param>
    public RowFilter(string path, string option, string text, IReadOnlyList<string> columns)
    {
        this.path = path;
        this.option = option;
        this.text = text;

        // A column's own name may hold an equals sign.
        int equals = columns.Where(name => text.StartsWith(name + "=", StringComparison.Ordinal)).MaxBy(name => name.Length)?.Length
            ?? text.IndexOf('=', StringComparison.Ordinal);
        if (equals <= 0)
        {
            throw new InputException(path, null, $"{option} {Names.Quote(text)} is not a column and a value joined by '='.", "Write it as floor=2.");
        }

        List<int> picked = Selection.Pick(columns, [text[..equals].Trim()], path, "column");
        if (picked.Count > 1)
        {
            throw new InputException(path, null, $"{option} {Names.Quote(text)} names several columns.", "Name one, or give its number.");
        }

        Column = picked[0];

        // The whole list is a value too, so that a field with a comma in it can be asked for.
        string list = text[(equals + 1)..].Trim();
        values = [.. list.Split(',', StringSplitOptions.TrimEntries).Append(list).Distinct()];
        numbers = [.. values.Select(Number).Where(number => !double.IsNaN(number))];
    }

    public int Column { get; }

    /// <summary>The statement of how many rows the filters kept.</summary>
    public static string Note(IReadOnlyList<RowFilter> filters, long kept, long dropped) =>
        $"Kept {kept} of {Names.Count(kept + dropped, "row")}, where {string.Join(" and ", filters.Select(filter => filter.text))}.";

    /// <summary>The refusal of a file in which the filters kept no row.</summary>
    public static InputException NothingKept(IReadOnlyList<RowFilter> filters)
    {
        RowFilter last = filters.FirstOrDefault(filter => !filter.hasMatched) ?? filters[^1];
        string company = last == filters[0] ? "" : $" and the {last.option} before it";
        return new InputException(
            last.path, null, $"No row meets {last.option} {Names.Quote(last.text)}{company}.",
            $"The column has values such as {Names.List(last.others)}. To allow several, list them with commas.");
    }

    /// <summary>Whether a row with this field in <see cref="Column"/> is kept.</summary>
    public bool Keeps(ReadOnlySpan<char> field)
    {
        bool matches = Matches(field);
        hasMatched |= matches;
        if (!hasMatched && others.Count < MostValuesShown && !others.Contains(field.ToString()))
        {
            others.Add(field.ToString());
        }

        return matches;
    }

    private static double Number(string value) => Number(value.AsSpan());

    // As ids do, 007 and 7 stay apart, and so do whole numbers too long for a double.
    private static double Number(ReadOnlySpan<char> value) =>
        value is not ['0', >= '0' and <= '9', ..] && NumberText.TryParse(value, decimalComma: true, out double number) && Math.Abs(number) < 1e15
            ? number : double.NaN;

    private bool Matches(ReadOnlySpan<char> field)
    {
        foreach (string value in values)
        {
            if (field.Equals(value, StringComparison.OrdinalIgnoreCase) || FileSystemName.MatchesSimpleExpression(value, field))
            {
                return true;
            }
        }

        return numbers.Length > 0 && numbers.AsSpan().Contains(Number(field));
    }
}
