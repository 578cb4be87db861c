namespace CellMatch.Formats.Text;

/// <summary>
/// Hides the quotes that stand inside unquoted fields, as in <c>40" screen</c>. The parser pairs quotes wherever they stand, so that one
/// of these would swallow the fields and rows after it. Where spaces separate the fields, tabs become spaces.
/// </summary>
internal sealed class StrayQuoteReader(TextReader text, char separator) : TextReader
{
    /// <summary>What a stray quote becomes: a code point that Unicode keeps out of all text.</summary>
    public const char Hidden = '\uFDD0';

    private bool isQuoted;

    /// <summary>The last character so far, not counting the spaces that may pad a field.</summary>
    private char last = '\n';

    /// <summary>Whether any quote has been hidden.</summary>
    public bool HasHidden { get; private set; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int count = text.Read(buffer);
        if (separator == ' ')
        {
            buffer[..count].Replace('\t', ' ');
        }

        Hide(buffer[..count]);
        return count;
    }

    /// <summary>Hides the stray quotes in the next part of the text.</summary>
    public void Hide(Span<char> rest)
    {
        for (int at = rest.IndexOf('"'); at >= 0; at = rest.IndexOf('"'))
        {
            Pass(rest[..at]);

            // A quote after a closing one is the second half of a doubled quote.
            if (isQuoted || last == separator || last is '\n' or '\r' or '"')
            {
                isQuoted = !isQuoted;
            }
            else
            {
                rest[at] = Hidden;
                HasHidden = true;
            }

            last = rest[at];
            rest = rest[(at + 1)..];
        }

        Pass(rest);
    }

    private void Pass(ReadOnlySpan<char> passed)
    {
        ReadOnlySpan<char> unpadded = separator == ' ' ? passed : passed.TrimEnd(separator == '\t' ? " " : " \t");
        last = unpadded.IsEmpty ? last : unpadded[^1];
    }
}
