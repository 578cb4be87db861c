using System.IO.Compression;
using static CellMatch.Formats.Arrays.Mat5Format;

namespace CellMatch.Formats.Arrays;

/// <summary>MAT version 5: finds the variables and struct fields of a file. Only the array that is asked for is kept in memory.</summary>
internal sealed class Mat5Reader
{
    private const int TagSize = 8;

    private readonly Stream file;
    private readonly bool bigEndian;
    private readonly List<ArrayInfo> found = [];
    private long visited, unpacked;

    private Mat5Reader(Stream file)
    {
        file.Position = HeaderSize - 2;
        (this.file, bigEndian) = (file, file.ReadByte() == 'M');
    }

    // The text at the start is free; the version and the byte order are the header's last four bytes.
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderSize && start[(HeaderSize - 4)..HeaderSize] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static IEnumerable<ArrayInfo> List(Stream file)
    {
        var reader = new Mat5Reader(file);
        for (long offset = HeaderSize; offset < file.Length;)
        {
            offset = reader.ListVariable(offset);
        }

        return reader.found;
    }

    private long ListVariable(long offset)
    {
        var (source, unpacker, next) = Open(offset);
        using (unpacker)
        {
            var matrix = new Mat5Matrix(source);

            // MATLAB keeps the contents of objects in a last variable without a name.
            if (matrix.Name.Length > 0)
            {
                ArrayLimits.CheckVariables(++visited);
                unpacked += unpacker is not null && matrix.Class == Class.Struct ? matrix.End : 0;
                ArrayLimits.CheckSkipped(unpacked);
                Describe(matrix, matrix.Name, source, (offset, 0), depth: 0);
            }
        }

        return next;
    }

    private void Describe(Mat5Matrix matrix, string name, ByteSource source, (long Variable, long Within) place, int depth)
    {
        ArrayLimits.CheckName(name.Length);
        if (matrix.Class == Class.Struct && matrix.Shape.All(length => length == 1))
        {
            ArrayLimits.CheckNesting(depth + 1);

            // Fields count as soon as they are named, since every level of nesting holds its names while the next is read.
            string[] fields = matrix.ReadFieldNames(count => ArrayLimits.CheckVariables(visited += count));
            foreach (string field in fields)
            {
                long within = source.Position;
                var child = new Mat5Matrix(source);
                ArrayException.DamagedIf(child.End > matrix.End, "a field does not fit its struct");
                Describe(child, $"{name}.{field}", source, (place.Variable, within), depth + 1);
                source.Skip(child.End - source.Position);
            }

            return;
        }

        found.Add(matrix.Class switch
        {
            >= Class.Sparse and <= Class.UInt64 => new ArrayInfo(name, matrix.Shape)
            {
                IsSparse = matrix.Class == Class.Sparse,
                IsComplex = matrix.IsComplex,
                Load = shape => Load(place, shape),
            },
            Class.Cell => ArrayInfo.Other(name, "cell array"),
            Class.Struct => ArrayInfo.Other(name, "struct array"),
            Class.Char => ArrayInfo.Other(name, "text"),
            Class.Function => ArrayInfo.Other(name, "function handle"),
            _ => ArrayInfo.Other(name, "object"),
        });
    }

    private NumericArray Load((long Variable, long Within) place, int[] shape)
    {
        var (source, unpacker, _) = Open(place.Variable);
        using (unpacker)
        {
            source.Skip(place.Within);
            NumericArray array = new Mat5Matrix(source).ReadValues(shape);
            if (unpacker is not null)
            {
                ReadToChecksum(unpacker);
            }

            return array;
        }
    }

    // A changed bit often still unpacks. Only the checksum at the stream's end reveals it.
    private static void ReadToChecksum(Stream unpacker)
    {
        var block = new byte[1 << 16];
        for (long skipped = 0; unpacker.Read(block) is > 0 and int count; skipped += count)
        {
            ArrayLimits.CheckSkipped(skipped);
        }
    }

    /// <summary>A source at the variable's matrix tag, the stream that unpacks it if it is compressed, and the next variable's offset.</summary>
    private (ByteSource Source, Stream? Unpacker, long Next) Open(long offset)
    {
        file.Position = offset;
        var tag = new ByteSource(file, file.Length - offset) { BigEndian = bigEndian };
        long type = tag.ReadInteger(NumberType.UInt32), size = tag.ReadInteger(NumberType.UInt32);
        tag.Require(size);
        if (type != (long)Element.Compressed)
        {
            file.Position = offset;
            return (new ByteSource(file, TagSize + size) { BigEndian = bigEndian }, null, offset + TagSize + size + Padding(size));
        }

        var unpacker = new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true);
        return (new ByteSource(unpacker, size * ArrayLimits.DeflateRatio) { BigEndian = bigEndian }, unpacker, offset + TagSize + size);
    }
}
