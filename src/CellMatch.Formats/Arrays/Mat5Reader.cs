using System.IO.Compression;
using static CellMatch.Formats.Arrays.Mat5Format;

namespace CellMatch.Formats.Arrays;

/// <summary>MAT version 5: finds the variables of a file, and their fields and elements. Only the array that is asked for is kept in memory.</summary>
internal sealed class Mat5Reader(OpenFile file, bool bigEndian)
{
    /// <summary>The bytes that are unpacked only to get past them, to the later fields of compressed structs.</summary>
    private const long MostSkipped = 4_000_000_000;

    private const string Skipped = "bytes in compressed structs";

    private long unpacked;

    // The text at the start is free; the version and the byte order are the header's last four bytes.
    public static bool Recognises(ReadOnlySpan<byte> header) => header is { Length: HeaderSize } and ([.., 0, 1, (byte)'I', (byte)'M'] or [.., 1, 0, (byte)'M', (byte)'I']);

    public IEnumerable<ArrayInfo> List()
    {
        for (long offset = HeaderSize; offset < file.Stream.Length;)
        {
            ByteSource tag = file.At(offset, bigEndian);
            bool isCompressed = tag.ReadInteger(NumberType.UInt32) == (long)Element.Compressed;
            long size = tag.ReadInteger(NumberType.UInt32);
            tag.Require(size);
            var place = new Place(isCompressed ? offset + tag.Position : offset, isCompressed ? size : null, Within: 0, Depth: 0);
            offset += tag.Position + size + (isCompressed ? 0 : Padding(size));
            file.CountVariables(1);

            // MATLAB keeps the contents of objects in a last variable without a name.
            foreach (ArrayInfo array in Read(place, matrix => matrix.Name.Length == 0 ? [] : Describe(matrix, matrix.Name, place)))
            {
                yield return array;
            }
        }
    }

    private List<ArrayInfo> Describe(Mat5Matrix matrix, string name, Place place)
    {
        file.CheckName(name, place.Depth);
        ArrayInfo Other(string kind) => ArrayInfo.Other(name, kind) with { LoadWords = () => Read(place, stored => stored.ReadWords(), checks: true) };
        ArrayInfo Collection(string kind) => Other(kind) with { Elements = () => Read(place, stored => DescribeChildren(stored, name, place)) };
        return matrix.Class switch
        {
            >= Class.Sparse and <= Class.UInt64 => [new ArrayInfo(name, matrix.Shape)
            {
                IsMatlab = true,
                IsSparse = matrix.Class == Class.Sparse,
                IsComplex = matrix.IsComplex,
                Load = shape => Read(place, stored => stored.ReadValues(shape), checks: true),
            }],
            Class.Struct when matrix.Count == 1 => DescribeChildren(matrix, name, place),
            Class.Struct => [Collection("struct array")],
            Class.Cell => [Collection("cell array")],
            Class.Char => [Other("text")],
            _ => [Other("object")],
        };
    }

    /// <summary>The matrices inside a struct or a cell array, which follow one another: element by element, and field by field.</summary>
    private List<ArrayInfo> DescribeChildren(Mat5Matrix parent, string name, Place place)
    {
        unpacked = file.Within(unpacked + (place is { Depth: 0, Packed: not null } ? parent.End : 0), MostSkipped, Skipped);
        string[]? fields = parent.Class == Class.Struct ? parent.ReadFieldNames() : null;

        // Fields count as soon as they are named, since every level of nesting holds its names while the next is read.
        file.CountVariables(ArrayInfo.CountOf([Math.Max(1, parent.Count), Math.Max(1, fields?.Length ?? 1)]));
        List<ArrayInfo> found = [];
        for (int number = 1; number <= parent.Count; number++)
        {
            string owner = parent.Count == 1 ? name : $"{name}({number})";
            foreach (string child in fields?.Select(field => $"{owner}.{field}") ?? [$"{name}{{{number}}}"])
            {
                found.AddRange(parent.ReadChild(matrix => Describe(matrix, child, place with { Within = matrix.Start, Depth = place.Depth + 1 })));
            }
        }

        return found;
    }

    private T Read<T>(Place place, Func<Mat5Matrix, T> read, bool checks = false)
    {
        ByteSource stored = file.At(place.Variable, bigEndian);
        using Stream? unpacker = place.Packed is null ? null : new ZLibStream(file.Stream, CompressionMode.Decompress, leaveOpen: true);
        ByteSource source = unpacker is null ? stored : new ByteSource(unpacker, place.Packed!.Value * OpenFile.DeflateRatio) { BigEndian = bigEndian };
        source.Skip(place.Within);
        T contents = read(new Mat5Matrix(file, source));

        // A changed bit often still unpacks. Only the checksum at the stream's end reveals it.
        byte[] block = checks ? new byte[1 << 16] : [];
        for (long skipped = 0; checks && unpacker?.Read(block) is > 0 and int count;)
        {
            skipped = file.Within(skipped + count, MostSkipped, Skipped);
        }

        return contents;
    }

    /// <summary>Where a matrix lies.</summary>
    /// <param name="Variable">The offset in the file of its variable's matrix, or of the stream that unpacks to it.</param>
    /// <param name="Packed">That stream's bytes; null if there is none.</param>
    /// <param name="Within">Its offset in the unpacked variable.</param>
    /// <param name="Depth">How many matrices are around it.</param>
    private readonly record struct Place(long Variable, long? Packed, long Within, int Depth);
}
