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
            throw new EndOfStreamException();
        }
    }

    public byte[] ReadBytes(long count) => ReadNumbers<byte>(NumberType.Byte, count);

    public long ReadInteger(NumberType type) => ReadNumbers<long>(type, 1)[0];

    public T[] ReadNumbers<T>(NumberType type, long count)
        where T : INumberBase<T> => ReadParts<T>(type, count, isComplex: false).Real;

    /// <summary>Reads a count of values that the caller has held to a limit. The parts of complex ones alternate.</summary>
    public (T[] Real, T[]? Imaginary) ReadParts<T>(NumberType type, long count, bool isComplex)
        where T : INumberBase<T>
    {
        int size = isComplex ? 2 * type.Size : type.Size;
        Require(count * size);

        // Memory that is never written stays out of the working set, so a stream that ends early has cost little.
        T[] real = GC.AllocateUninitializedArray<T>((int)count);
        T[]? imaginary = isComplex ? GC.AllocateUninitializedArray<T>((int)count) : null;
        Span<byte> block = stackalloc byte[(int)Math.Min(count * size, Block)];
        for (int done = 0; done < count; done += Block / size)
        {
            int length = Math.Min(real.Length - done, Block / size);
            Fill(block[..(length * size)]);
            type.Decode(block, BigEndian, real.AsSpan(done, length), isComplex ? imaginary.AsSpan(done, length) : default);
        }

        return (real, imaginary);
    }

    public void Skip(long bytes)
    {
        Require(bytes);
        if (stream.CanSeek)
        {
            stream.Position += bytes;
            Position += bytes;
            return;
        }

        Span<byte> block = stackalloc byte[(int)Math.Min(bytes, Block)];
        for (; bytes > 0; bytes -= Block)
        {
            Fill(block[..(int)Math.Min(bytes, Block)]);
        }
    }

    private void Fill(Span<byte> bytes)
    {
        stream.ReadExactly(bytes);
        Checksum?.Append(bytes);
        Position += bytes.Length;
    }
}
