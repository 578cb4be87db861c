using System.Runtime.CompilerServices;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Arrays;

/// <summary>
/// A file as PureHDF and Parquet.Net are given it. Both trust their file: they read on past its end, and follow loops until the
/// stack overflows. They cannot take a step without reading or seeking, so this is where they are stopped.
/// </summary>
internal class GuardedStream(Stream file) : ReadOnlyStream(file)
{
    /// <summary>A read costs one step, and one more for each of this many bytes.</summary>
    private const int BytesPerStep = 512;

    // A sound file takes less than two steps for each byte. The rest is for PureHDF's rereading of a group's names for each of them.
    private long steps = 10_000_000 + (2 * file.Length);

    public override bool CanSeek => true;

    public override long Length { get; } = file.Length;

    public override long Position { get => Source.Position; set => Source.Position = value; }

    /// <summary>Why reading has stopped for good. PureHDF swallows some of what is thrown at it.</summary>
    protected Exception? Refusal { get; set; }

    public override int Read(Span<byte> buffer)
    {
        Spend(1 + (buffer.Length / BytesPerStep));
        return Source.Read(buffer);
    }

    public override int ReadByte()
    {
        Spend(1);
        return Source.ReadByte() is >= 0 and int value ? value : throw new EndOfStreamException();
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        Spend(1);
        return Source.Seek(offset, origin);
    }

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
