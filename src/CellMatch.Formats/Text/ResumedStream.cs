namespace CellMatch.Formats.Text;

/// <summary>Bytes that were already taken from a stream, followed by the rest of it. It lets a pipe be looked into and then read.</summary>
internal sealed class ResumedStream(ReadOnlyMemory<byte> head, Stream rest) : ReadOnlyStream(rest)
{
    public const int MostPeeked = 1 << 16;

    /// <summary>A stream's first bytes, at least so many if it has them. The stream that it leaves yields them again.</summary>
    public static byte[] Peek(ref Stream stream, int least)
    {
        var buffer = new byte[MostPeeked];
        byte[] head = buffer[..stream.ReadAtLeast(buffer, least, throwOnEndOfStream: false)];
        if (stream.CanSeek)
        {
            stream.Position = 0;
        }
        else
        {
            stream = new ResumedStream(head, stream);
        }

        return head;
    }

    public override int Read(Span<byte> buffer) => head.IsEmpty ? Source.Read(buffer) : Take(ref head, buffer);
}
