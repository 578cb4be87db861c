using System.Buffers;
using System.Text;
using System.Text.Json;

namespace CellMatch.Formats.Json;

/// <summary>JSON in memory as UTF-8: a whole file, or the line <paramref name="Line"/> of JSON Lines.</summary>
internal sealed record JsonText(string Path, Memory<byte> Bytes, long? Line)
{
    private static readonly SearchValues<byte> BeforeValue = SearchValues.Create(" \t\r\n,:[{"u8);

    /// <summary>Outside quoted text, turns each Unicode minus and no-break space into its plain form, of the same length in bytes.</summary>
    public void MendTypography()
    {
        Span<byte> bytes = Bytes.Span;
        if (bytes.IndexOf("\u2212"u8) < 0 && bytes.IndexOf("\u00A0"u8) < 0)
        {
            return;
        }

        bool quoted = false;
        for (int i = 0; i < bytes.Length; i++)
        {
            quoted ^= bytes[i] == '"';
            if (quoted)
            {
                i += bytes[i] == '\\' ? 1 : 0;
            }
            else if (bytes[i..].StartsWith("\u00A0"u8))
            {
                "  "u8.CopyTo(bytes[i..]);
            }
            else if (bytes[i..].StartsWith("\u2212"u8))
            {
                // In an exponent the sign must follow the e at once.
                (i > 0 && bytes[i - 1] is (byte)'e' or (byte)'E' ? "-00"u8 : "  -"u8).CopyTo(bytes[i..]);
            }
        }
    }

    public InputException Error(int position, string cause, string remedy)
    {
        ReadOnlySpan<byte> before = Bytes.Span[..position];
        long line = (Line ?? 1) + before.Count((byte)'\n') + before.Count((byte)'\r') - before.Count("\r\n"u8);
        int column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOfAny("\r\n"u8) + 1)..]) + 1;
        return new InputException(Path, $"line {line}, column {column}", cause, remedy);
    }

    /// <summary>The parser's complaint in a user's words.</summary>
    public InputException SyntaxError(JsonException error)
    {
        ReadOnlySpan<byte> bytes = Bytes.Span;
        int position = 0;
        for (long line = 0; line < error.LineNumber; line++)
        {
            position += bytes[position..].IndexOf((byte)'\n') + 1;
        }

        position = (int)Math.Min(bytes.Length, position + (error.BytePositionInLine ?? 0));
        var (cause, remedy) = Explain(error.Message, position);
        return Error(position, cause, remedy);
    }

    private (string Cause, string Remedy) Explain(string complaint, int position)
    {
        string word = Excerpt(Bytes.Span[..position].LastIndexOfAny(BeforeValue) + 1).TrimStart('-'), found = Excerpt(position);
        if (word.StartsWith("nan", StringComparison.OrdinalIgnoreCase) || word.StartsWith("inf", StringComparison.OrdinalIgnoreCase))
        {
            return ("NaN and Infinity are not numbers in JSON.", "Write a finite number; the gain of a cell that is not heard is 0.");
        }

        if (Says("depth of") && Says("exceeded"))
        {
            return ($"Lists and objects are nested deeper than the limit of {Limits.Nesting}.", "Check that this is the right file.");
        }

        if (Says("end of data") || Says("open JSON"))
        {
            return ("The JSON is cut short.",
                Line is null ? "Save or copy the file again." : "JSON Lines needs a whole document on each line; name any other file .json.");
        }

        return found switch
        {
            ['`', ..] => ("A Markdown code fence is not JSON.", "Delete the lines with ```."),
            ['\'' or '\u201C' or '\u201D' or '\u2018', ..] => ($"The quote in {Names.Quote(found)} is not JSON's.", "Use straight double quotes."),
            _ => ($"The JSON is not valid at {Names.Quote(found)}.", "Look for a missing comma, bracket or quote, a decimal comma, or stray text."),
        };

        bool Says(string words) => complaint.Contains(words, StringComparison.Ordinal);
    }

    private string Excerpt(int position) => Encoding.UTF8.GetString(Bytes.Span[position..Math.Min(Bytes.Length, position + 20)]).Split('\r', '\n')[0];
}
