using System.IO.Compression;
using static CellMatch.Formats.Arrays.Mat5Format;

namespace CellMatch.Formats.Arrays;

/// <summary>MAT version 5: finds the variables of a file, and their fields and elements. Only the array that is asked for is kept in memory.</summary>
internal sealed class Mat5Reader
{
    private const int TagSize = 8;

    private readonly Stream file;
    private readonly bool bigEndian;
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
        List<ArrayInfo> found = [];
        for (long offset = HeaderSize; offset < file.Length;)
        {
            offset = reader.ListVariable(offset, found);
        }

        return found;
    }

    private long ListVariable(long offset, List<ArrayInfo> found)
    {
        var (source, unpacker, next) = Open(offset);
        using (unpacker)
        {
            var matrix = new Mat5Matrix(source);

            // MATLAB keeps the contents of objects in a last variable without a name.
            if (matrix.Name.Length > 0)
            {
                ArrayLimits.CheckVariables(++visited);
                CountUnpacked(unpacker is not null && IsOneStruct(matrix) ? matrix.End : 0);
                Describe(matrix, matrix.Name, source, new Place(offset, Within: 0, Depth: 0), found);
            }
        }

        return next;
    }

    private static bool IsOneStruct(Mat5Matrix matrix) => matrix.Class == Class.Struct && matrix.Shape.All(length => length == 1);

    private void CountUnpacked(long bytes)
    {
        unpacked += bytes;
        ArrayLimits.CheckSkipped(unpacked);
    }

    private void Describe(Mat5Matrix matrix, string name, ByteSource source, Place place, List<ArrayInfo> found)
    {
        ArrayLimits.CheckName(name.Length);
        if (IsOneStruct(matrix))
        {
            DescribeChildren(matrix, FieldsOf(matrix).Select(field => $"{name}.{field}"), source, place, found);
            return;
        }

        found.Add(matrix.Class switch
        {
            >= Class.Sparse and <= Class.UInt64 => new ArrayInfo(name, matrix.Shape)
            {
                IsMatlab = true,
                IsSparse = matrix.Class == Class.Sparse,
                IsComplex = matrix.IsComplex,
                Load = shape => Load(place, stored => stored.ReadValues(shape)),
            },
            Class.Cell => ArrayInfo.Other(name, "cell array") with { Elements = () => ListElements(name, place), LoadWords = () => LoadWords(place) },
            Class.Struct => ArrayInfo.Other(name, "struct array") with { Elements = () => ListElements(name, place) },
            Class.Char => ArrayInfo.Other(name, "text") with { LoadWords = () => LoadWords(place) },
            Class.Function => ArrayInfo.Other(name, "function handle"),
            _ => ArrayInfo.Other(name, "object"),
        });
    }

    // Fields count as soon as they are named, since every level of nesting holds its names while the next is read.
    private string[] FieldsOf(Mat5Matrix matrix) => matrix.ReadFieldNames(count => ArrayLimits.CheckVariables(visited += count));

    /// <summary>The matrices inside a struct or a cell array, which follow one another in the order of their names.</summary>
    private void DescribeChildren(Mat5Matrix parent, IEnumerable<string> names, ByteSource source, Place place, List<ArrayInfo> found)
    {
        ArrayLimits.CheckNesting(place.Depth + 1);
        foreach (string name in names)
        {
            long within = source.Position;
            var child = new Mat5Matrix(source);
            ArrayException.DamagedIf(child.End > parent.End, "a field does not fit its struct");
            Describe(child, name, source, place with { Within = within, Depth = place.Depth + 1 }, found);
            source.Skip(child.End - source.Position);
        }
    }

    private List<ArrayInfo> ListElements(string name, Place place)
    {
        var (source, unpacker, _) = Open(place.Variable);
        using (unpacker)
        {
            source.Skip(place.Within);
            var matrix = new Mat5Matrix(source);
            CountUnpacked(unpacker is null ? 0 : matrix.End);
            string[]? fields = matrix.Class == Class.Struct ? FieldsOf(matrix) : null;
            int count = int.CreateSaturating(ArrayInfo.CountOf(matrix.Shape));
            visited += (long)count * Math.Max(1, fields?.Length ?? 1);
            ArrayLimits.CheckVariables(visited);
            IEnumerable<string> names = Enumerable.Range(1, count)
                .SelectMany(number => fields?.Select(field => $"{name}({number}).{field}") ?? [$"{name}{{{number}}}"]);
            List<ArrayInfo> found = [];
            DescribeChildren(matrix, names, source, place, found);
            return found;
        }
    }

    private string[]? LoadWords(Place place) => Load(place, matrix => matrix.ReadWords());

    private T Load<T>(Place place, Func<Mat5Matrix, T> read)
    {
        var (source, unpacker, _) = Open(place.Variable);
        using (unpacker)
        {
            source.Skip(place.Within);
            T contents = read(new Mat5Matrix(source));
            if (unpacker is not null)
            {
                ReadToChecksum(unpacker);
            }

            return contents;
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

    /// <summary>Where a matrix lies: its variable's offset in the file, its own in that variable once unpacked, and how many matrices are around it.</summary>
    private readonly record struct Place(long Variable, long Within, int Depth);
}
