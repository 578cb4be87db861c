using System.Buffers;
using System.IO.Hashing;
using System.Numerics;

namespace CellMatch.Formats.Arrays;

/// <summary>Reads a stream forward, and holds every claimed size against the most that the stream can still deliver.</summary>
/// <param name="stream">A file, or a stream that unpacks a part of one.</param>
/// <param name="capacity">The bytes left in a file; for a compressed stream, the most that it can unpack to.</param>
internal sealed class ByteSource(Stream stream, long capacity)
{
    private const int Block = 1 << 16;

    public bool BigEndian { get; set; }

    /// <summary>If set, it is fed every byte that is read.</summary>
    public Crc32? Checksum { get; init; }

    /// <summary>The bytes consumed.</summary>
    public long Position { get; private set; }

    public long Remaining => capacity - Position;

    public void Require(long bytes)
    {
        if (bytes < 0 || bytes > Remaining)
        {
            throw ArrayException.CutShort();
        }
    }

    /// <summary>Reads a length that the caller has already held to a limit.</summary>
    public byte[] ReadBytes(int count)
    {
        Require(count);
        var bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    public long ReadInteger(NumberType type) => ReadNumbers<long>(type, 1)[0];

    public T[] ReadNumbers<T>(NumberType type, long count)
        where T : INumberBase<T>
    {
        T[] values = Allocate<T>(count, type.Size);
        Decode(type, values.AsSpan());
        return values;
    }

    /// <summary>Reads complex numbers whose real and imaginary parts alternate.</summary>
    public (double[] Real, double[] Imaginary) ReadPairs(NumberType part, long count)
    {
        var (real, imaginary) = (Allocate<double>(count, 2 * part.Size), Allocate<double>(count, 2 * part.Size));
        DecodePairs<double>(part, real, imaginary);
        return (real, imaginary);
    }

    public void Decode<T>(NumberType type, Span<T> values)
        where T : INumberBase<T>
    {
        using IMemoryOwner<byte> block = MemoryPool<byte>.Shared.Rent(Block);
        while (!values.IsEmpty)
        {
            int count = Math.Min(values.Length, Block / type.Size);
            Span<byte> bytes = block.Memory.Span[..(count * type.Size)];
            Fill(bytes);
            type.Decode(bytes, BigEndian, values[..count]);
            values = values[count..];
        }
    }

    public void DecodePairs<T>(NumberType part, Span<T> real, Span<T> imaginary)
        where T : INumberBase<T>
    {
        var pairs = new T[2 * Math.Min(real.Length, Block)];
        for (int done = 0; done < real.Length; done += Block)
        {
            int length = Math.Min(Block, real.Length - done);
            Decode(part, pairs.AsSpan(0, 2 * length));
            for (int i = 0; i < length; i++)
            {
                (real[done + i], imaginary[done + i]) = (pairs[2 * i], pairs[(2 * i) + 1]);
            }
        }
    }

    public void Skip(long bytes)
    {
        Require(bytes);
        if (stream.CanSeek)
        {
            _ = stream.Seek(bytes, SeekOrigin.Current);
            Position += bytes;
            return;
        }

        using IMemoryOwner<byte> block = MemoryPool<byte>.Shared.Rent(Block);
        for (; bytes > 0; bytes -= Block)
        {
            Fill(block.Memory.Span[..(int)Math.Min(bytes, Block)]);
        }
    }

    // Memory that is never written stays out of the working set, so a stream that ends early has cost little.
    private T[] Allocate<T>(long count, int storedSize)
    {
        Require(Math.Min(count, int.MaxValue) * storedSize);
        return GC.AllocateUninitializedArray<T>(ArrayLimits.CheckCount(count));
    }

    private void Fill(Span<byte> bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw ArrayException.CutShort();
        }

        Checksum?.Append(bytes);
        Position += bytes.Length;
    }
}
