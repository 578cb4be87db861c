using System.Runtime.CompilerServices;

namespace CellMatch.Formats.Arrays;

/// <summary>
/// A file as PureHDF and Parquet.Net are given it. Both trust their file: they read on past its end, and follow loops until the
/// stack overflows. They cannot take a step without reading or seeking, so this is where they are stopped.
/// </summary>
internal class GuardedStream(Stream file) : Stream
{
    /// <summary>A read costs one step, and one more for each of this many bytes.</summary>
    private const int BytesPerStep = 512;

    // A sound file takes less than two steps for each byte. The rest is for PureHDF's rereading of a group's names for each of them.
    private long steps = 10_000_000 + (2 * file.Length);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position { get => file.Position; set => file.Position = value; }

    /// <summary>Why reading has stopped for good. PureHDF swallows some of what is thrown at it.</summary>
    protected Exception? Refusal { get; set; }

    public override int Read(Span<byte> buffer)
    {
        Spend(1 + (buffer.Length / BytesPerStep));
        return file.Read(buffer);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int ReadByte()
    {
        Spend(1);
        return file.ReadByte() is >= 0 and int value ? value : throw new EndOfStreamException();
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        Spend(1);
        return file.Seek(offset, origin);
    }

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private void Spend(int cost)
    {
        steps -= cost;
        if (steps < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            Refusal ??= new InvalidDataException("its structure runs in a loop or claims absurd sizes");
        }

        if (Refusal is not null)
        {
            throw Refusal;
        }
    }
}
