using CellMatch.Formats;

namespace CellMatch.Cli;

/// <summary>
/// Standard output or error, whose writes never throw. A full disk or a closed terminal must not cost the files that a command has still to write,
/// so the first failure is kept for later, and the rest of the output is dropped.
/// </summary>
/// <param name="console">The system's stream.</param>
internal sealed class ConsoleStream(Stream console) : Stream
{
    /// <summary>A reader that keeps up takes this much well within an interrupt's patience.</summary>
    private const int MostBytesAtOnce = 1 << 14;

    /// <summary>Times each write, if set.</summary>
    public Interrupt.Wait? Wait { get; init; }

    /// <summary>Why standard output cannot be written; null while it can.</summary>
    public IOException? Failure { get; private set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>A writer that passes each text on at once.</summary>
    public TextWriter Text() => new StreamWriter(this) { AutoFlush = true };

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            for (int at = 0; at < buffer.Length && Failure is null; at += MostBytesAtOnce)
            {
                using Interrupt.Wait? timed = Wait?.Begin();
                console.Write(buffer.Slice(at, Math.Min(MostBytesAtOnce, buffer.Length - at)));
            }
        }
        catch (Exception error) when (AtomicFile.IsWriteFailure(error))
        {
            Failure = new IOException($"Standard output cannot be written: {AtomicFile.ReasonOf(error)}", error);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
