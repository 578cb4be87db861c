using System.Text;

namespace CellMatch.Formats.Text;

/// <summary>
/// Yields the text before a NUL or an invalid byte, and then refuses the file at that line, naming the option that sets its encoding, if any.
/// <see cref="StreamReader"/> would wait for more of a pipe while it holds the end of a line.
/// </summary>
internal sealed class StrictReader(string path, Stream bytes, Encoding encoding, string? option, bool makesOffers) : TextReader
{
    public const int BlockLength = 1 << 14;

    /// <summary>What an invalid byte is decoded as: a code point that Unicode keeps out of text. An exception would not tell the line.</summary>
    private const char Invalid = '\uFFFF';

    private readonly Decoder decoder = Marking(encoding);
    private readonly byte[] raw = new byte[BlockLength];
    private readonly char[] block = new char[encoding.GetMaxCharCount(BlockLength)];

    /// <summary>The block is consumed up to <see cref="start"/>, valid up to <see cref="valid"/>, and filled up to <see cref="end"/>.</summary>
    private int start, valid, end;
    private long feeds, returns;

    /// <summary>Consumes at most so many characters, and none only at the end. They are valid until the next read.</summary>
    public ReadOnlySpan<char> ReadStretch(int most)
    {
        ReadOnlySpan<char> ahead = Ahead();
        int count = Math.Min(ahead.Length, most);
        start += count;
        return ahead[..count];
    }

    public override int Peek() => Ahead() is [char next, ..] ? next : -1;

    public override int Read() => ReadStretch(1) is [char next] ? next : -1;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        ReadOnlySpan<char> stretch = ReadStretch(buffer.Length);
        stretch.CopyTo(buffer);
        return stretch.Length;
    }

    public InputException Refusal(string? place, bool isNul)
    {
        string name = encoding.WebName.ToUpperInvariant();
        string cause = isNul ? "It holds NULs, so it is in another encoding or is not a text file." : $"The text is not valid {name}.";
        string remedy = $"Save it as UTF-8{(isNul ? " without NULs" : "")}{(option is null ? "" : $", or name its encoding with {OptionText.Name(option)}")}."
            + (isNul ? " If it is not text, unpack it, or give it the extension of its format." : "");
        string[] likely = isNul ? ["utf-16", "utf-16be", "utf-32", "utf-32be"] : ["windows-1252"];
        return new InputException(path, place, cause, remedy)
        {
            Offers = option is not null && makesOffers ? [.. likely.Select(other => new Offer($"As {other} text", OptionChange.Set(option, other)))] : [],
        };
    }

    private static Decoder Marking(Encoding encoding)
    {
        var marking = (Encoding)encoding.Clone();
        marking.DecoderFallback = new DecoderReplacementFallback(Invalid.ToString());
        return marking.GetDecoder();
    }

    /// <summary>The next stretch of whole characters, without consuming it; empty at the end.</summary>
    private ReadOnlySpan<char> Ahead()
    {
        for (int count = 1; start == end && count > 0;)
        {
            count = bytes.Read(raw);
            end = decoder.GetChars(raw.AsSpan(..count), block, flush: count == 0);
            start = 0;
            valid = block.AsSpan(..end).IndexOfAny('\0', Invalid) is >= 0 and int fault ? fault : end;
            feeds += block.AsSpan(..valid).Count('\n');
            returns += block.AsSpan(..valid).Count('\r');
        }

        return start < valid || valid == end ? block.AsSpan(start..valid) : throw Refusal($"line {Math.Max(feeds, returns) + 1}", block[valid] == '\0');
    }
}
