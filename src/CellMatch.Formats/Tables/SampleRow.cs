using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tables;

/// <summary>What a field holds.</summary>
internal enum FieldKind : byte { Missing, Number, Text }

/// <summary>One of a table's first rows, kept so that its layout can be judged before it is read.</summary>
internal sealed class SampleRow
{
    private static readonly string[] UsualMissingWords = ["NaN", "NA", "N/A", "#N/A", "<NA>", "null", "None"];

    public SampleRow(RowSource source, int emptyRowsBefore, IReadOnlyList<string> missingWords)
    {
        (Line, EmptyRowsBefore, Fields, Kinds) = (source.Line, emptyRowsBefore, new string[source.Count], new FieldKind[source.Count]);
        for (int column = 0; column < Fields.Length; column++)
        {
            string field = Fields[column] = source[column].ToString();
            Kinds[column] = IsMissing(field, missingWords) ? FieldKind.Missing
                : NumberText.TryParse(field, decimalComma: true, out _) || IsComplex(field) ? FieldKind.Number : FieldKind.Text;
            Filled += field.Length > 0 ? 1 : 0;
            Texts += Kinds[column] == FieldKind.Text ? 1 : 0;
        }
    }

    public long Line { get; }

    public int EmptyRowsBefore { get; set; }

    public string[] Fields { get; }

    public FieldKind[] Kinds { get; }

    /// <summary>The number of fields that are not empty.</summary>
    public int Filled { get; }

    /// <summary>The number of fields that are neither numbers nor missing.</summary>
    public int Texts { get; }

    public static bool IsMissing(ReadOnlySpan<char> field, IReadOnlyList<string> missingWords)
    {
        field = field.Trim();
        return field.IsEmpty || IsAmong(field, UsualMissingWords) || IsAmong(field, missingWords);
    }

    /// <summary>Whether a field is plainly a complex number. "2i" alone could as well be a name.</summary>
    public static bool IsComplex(string field) => field.AsSpan().LastIndexOfAny('+', '-') > 0 && NumberText.TryParseComplex(field, out _);

    public string Field(int column) => column < Fields.Length ? Fields[column] : "";

    public FieldKind Kind(int column) => column < Kinds.Length ? Kinds[column] : FieldKind.Missing;

    /// <summary>The field's number; NaN if it holds none, or marks a missing one.</summary>
    public double Number(int column) =>
        Kind(column) == FieldKind.Number && NumberText.TryParse(Field(column), decimalComma: true, out double value) ? value : double.NaN;

    private static bool IsAmong(ReadOnlySpan<char> field, IReadOnlyList<string> words)
    {
        for (int i = 0; i < words.Count; i++)
        {
            if (field.Equals(words[i], StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
