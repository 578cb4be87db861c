using System.Text;
using CellMatch.Formats.Packing;

namespace CellMatch.Formats.Text;

/// <summary>A text file, packed or not: in the encoding of its byte-order mark, or else the given one, or else UTF-8. It streams, so pipes work.</summary>
internal sealed class TextFile : IDisposable
{
    public const int Utf8Block = 4 * StrictReader.BlockLength;

    private static readonly Encoding[] Marked = [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    private readonly InputContent content;
    private readonly StrictReader text;

    private TextFile(string path, InputContent content, Encoding? given, string? option)
    {
        Path = path;
        this.content = content;
        Stream bytes = content.Stream;
        byte[] head = ResumedStream.Peek(ref bytes, Length is null ? 4 : ResumedStream.MostPeeked);
        Encoding? marked = Array.Find(Marked, candidate => head.AsSpan().StartsWith(candidate.Preamble));
        bytes.ReadExactly(new byte[marked?.Preamble.Length ?? 0]);
        Encoding encoding = marked ?? given ?? Encoding.UTF8;
        text = new StrictReader(path, bytes, encoding, marked is null ? option : null, makesOffers: given is null);
        Head = encoding.GetString(head).TrimStart('\uFEFF');
        if (Head.Contains('\0'))
        {
            throw text.Refusal(null, isNul: true);
        }

        // What a download leaves where it missed the data.
        if (Head.StartsWith("version https://git-lfs.", StringComparison.Ordinal)
            || Head.AsSpan().TrimStart().StartsWith("<!DOCTYPE html", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(path, null, "It is a web page or a Git LFS pointer, not the data.", "Download the raw file, or run 'git lfs pull'.");
        }
    }

    public string Path { get; }

    /// <summary>The size in bytes; null for a pipe.</summary>
    public long? Length => content.Length;

    public string Extension => content.Extension;

    /// <summary>The beginning of the text, for telling formats apart. Looking at it consumes nothing.</summary>
    public string Head { get; }

    public string? Note => content.Note;

    /// <param name="path">The file, or "-" for standard input.</param>
    /// <param name="encoding">The encoding of a file without a byte-order mark.</param>
    /// <param name="option">The option that names this file's encoding, for a refusal to offer; null if there is none.</param>
    public static TextFile Open(string path, Encoding? encoding = null, string? option = null)
    {
        InputContent content = InputContent.Open(path);
        try
        {
            return new TextFile(path, content, encoding, option);
        }
        catch
        {
            content.Stream.Dispose();
            throw;
        }
    }

    /// <summary>The whole text of a small file, with line feeds as its line ends. <paramref name="note"/> receives <see cref="Note"/>, if any.</summary>
    public static string ReadAll(string path, int maxCharacters, Action<string>? note = null, Encoding? encoding = null)
    {
        using TextFile file = Open(path, encoding);
        var text = new char[maxCharacters + 1];
        int count = file.Reader().ReadBlock(text);
        if (file.Note is not null)
        {
            note?.Invoke(file.Note);
        }

        return count <= maxCharacters ? new StringBuilder().Append(text, 0, count).Replace("\r\n", "\n").Replace('\r', '\n').ToString()
            : throw Limits.Exceeded(path, null, maxCharacters, "characters");
    }

    /// <summary>The encoding with this name or code page number; null if there is none.</summary>
    public static Encoding? FindEncoding(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out int page)
                ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The text from its start. Use either this or <see cref="Utf8"/>, once.</summary>
    public TextReader Reader() => text;

    /// <summary>The text from its start as UTF-8. A read with room for <see cref="Utf8Block"/> bytes yields whole characters.</summary>
    public Stream Utf8() => new Utf8Stream(text);

    public void Dispose() => content.Stream.Dispose();

    private sealed class Utf8Stream(StrictReader text) : ReadOnlyStream(Null)
    {
        private readonly byte[] block = new byte[Utf8Block];
        private ReadOnlyMemory<byte> left;

        public override int Read(Span<byte> buffer)
        {
            if (left.IsEmpty)
            {
                left = block.AsMemory(0, Encoding.UTF8.GetBytes(text.ReadStretch(int.MaxValue), block));
            }

            return Take(ref left, buffer);
        }
    }
}
