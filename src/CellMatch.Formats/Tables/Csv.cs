using System.Buffers;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Tables;

/// <summary>The one way to write CSV fields: a spreadsheet never takes text for a formula, and <see cref="Table"/> reads it back unchanged.</summary>
internal static class Csv
{
    /// <summary>A file with a NUL is not text. So behind the guarding apostrophe, NUL is written as its symbol and 0, and the symbol as itself and 1.</summary>
    private const char NulSymbol = '␀';

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\"\t\r\n");

    /// <summary>A user's text as a field.</summary>
    public static string Field(string text)
    {
        string guarded = StartsFormula(text) || text.AsSpan().ContainsAny('\0', NulSymbol)
            ? "'" + text.Replace("␀", "␀1", StringComparison.Ordinal).Replace("\0", "␀0", StringComparison.Ordinal) : text;
        return guarded.AsSpan().ContainsAny(NeedQuotes) || guarded.AsSpan().Trim().Length < guarded.Length
            ? $"\"{guarded.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : guarded;
    }

    /// <summary>A number at full precision; empty for null and NaN.</summary>
    public static string Field(double? value) => value is double number && !double.IsNaN(number) ? NumberText.Exact(number) : "";

    /// <summary>Writes fields that came from <see cref="Field(string)"/> or <see cref="Field(double?)"/> as one line.</summary>
    public static void WriteRow(TextWriter writer, params IEnumerable<string> fields)
    {
        writer.Write(string.Join(',', fields));
        writer.Write('\n');
    }

    /// <summary>Takes off the apostrophe that <see cref="Field(string)"/> put before a formula, and gives back its NULs.</summary>
    public static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> text) => text is ['\'', ..] && (StartsFormula(text) || text.Contains(NulSymbol))
        ? text[1..].ToString().Replace("␀0", "\0", StringComparison.Ordinal).Replace("␀1", "␀", StringComparison.Ordinal) : text;

    // Spreadsheets set up for East Asian languages also start a formula at a full-width sign.
    // Text that already has apostrophes before a formula gets one more, which is what makes the guard reversible.
    private static bool StartsFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'').TrimStart(' ') is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠' or '\t' or '\r' or '\n', ..];
}
