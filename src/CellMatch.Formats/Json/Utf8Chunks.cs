using CellMatch.Formats.Text;

namespace CellMatch.Formats.Json;

/// <summary>A text file as UTF-8, whole or a line at a time, in one buffer that is used again.</summary>
internal sealed class Utf8Chunks(TextFile file, bool byLine) : IDisposable
{
    private const int SmallestBuffer = 1 << 16;

    private readonly Stream stream = file.Utf8();
    private byte[] buffer = new byte[byLine ? SmallestBuffer : Math.Clamp((file.Length ?? 0) + 1, SmallestBuffer, Limits.DocumentBytes)];
    private int start, end;
    private long line;
    private bool isAtEnd, followsReturn;

    /// <summary>The next line, or the whole file; null at the end. It is valid until the next call of either method.</summary>
    public JsonText? Next()
    {
        int length = 0;
        while (true)
        {
            // The line feed of a Windows line end may arrive after its line was handed out.
            if (followsReturn && start < end)
            {
                (start, followsReturn) = (start + (buffer[start] == '\n' ? 1 : 0), false);
            }

            int found = byLine ? buffer.AsSpan((start + length)..end).IndexOfAny("\r\n"u8) : -1;
            length = found >= 0 ? length + found : end - start;
            if (found >= 0 || !Fill())
            {
                var text = new JsonText(file.Path, buffer.AsMemory(start, length), byLine ? ++line : null);
                followsReturn = found >= 0 && buffer[start + length] == '\r';
                start += found >= 0 ? length + 1 : length;
                return found >= 0 || length > 0 ? text : null;
            }
        }
    }

    /// <summary>Whether more than white space is left. It does not wait for a pipe.</summary>
    public bool HasMore()
    {
        while (!buffer.AsSpan(start..end).ContainsAnyExcept(" \t\r\n"u8))
        {
            if ((file.Length is null && !isAtEnd) || !Fill())
            {
                (buffer, start, end) = isAtEnd ? ([], 0, 0) : (buffer, start, end);
                return false;
            }
        }

        return true;
    }

    public void Dispose() => stream.Dispose();

    private bool Fill()
    {
        if (isAtEnd)
        {
            return false;
        }

        if (end == buffer.Length)
        {
            if (end - start >= Limits.DocumentBytes)
            {
                throw Limits.Exceeded(file.Path, byLine ? $"line {line + 1}" : null, Limits.DocumentBytes, "bytes in one JSON document");
            }

            byte[] next = end - start > buffer.Length / 2 ? new byte[Math.Min(2 * buffer.Length, Limits.DocumentBytes)] : buffer;
            buffer.AsSpan(start..end).CopyTo(next);
            (buffer, start, end) = (next, 0, end - start);
        }

        int count = stream.Read(buffer.AsSpan(end));
        (end, isAtEnd) = (end + count, count == 0);
        return !isAtEnd;
    }
}
