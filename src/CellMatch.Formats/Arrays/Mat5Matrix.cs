using System.Numerics;
using System.Text;
using static CellMatch.Formats.Arrays.Mat5Format;

namespace CellMatch.Formats.Arrays;

/// <summary>One matrix element of a MAT version 5 file. The constructor reads its header and leaves the source at its contents.</summary>
internal sealed class Mat5Matrix
{
    private readonly ByteSource source;
    private readonly long flags;

    public Mat5Matrix(ByteSource source)
    {
        this.source = source;
        long type = source.ReadInteger(NumberType.UInt32), size = source.ReadInteger(NumberType.UInt32);
        ArrayException.DamagedIf(type != (long)Element.Matrix, "it has other data where a matrix should start");
        source.Require(size);
        End = source.Position + size;

        // An empty field of a struct is a bare tag.
        if (size == 0)
        {
            flags = (long)Class.Double;
            return;
        }

        flags = ReadElement<long>(CheckSmall) is [long first, _] ? first : throw ArrayException.Damaged("a matrix has no flags");
        if (Class != Class.Opaque)
        {
            Shape = ReadElement<long>(ArrayLimits.CheckAxes);
            ArrayException.DamagedIf(Shape.Length < 2 || Shape.Min() < 0 || (Class == Class.Sparse && Shape.Length > 2), "a matrix has an impossible size");
        }

        Name = TextOf(ReadElement<byte>(ArrayLimits.CheckName));
    }

    public string Name { get; } = "";

    public long[] Shape { get; } = [0, 0];

    public Class Class => (Class)(flags & 0xFF);

    public bool IsComplex => (flags & ComplexFlag) != 0;

    /// <summary>The source's position after this matrix.</summary>
    public long End { get; }

    /// <summary>Reads the names of a struct's fields, which then follow as matrices.</summary>
    public string[] ReadFieldNames(Action<long> checkCount)
    {
        long width = ReadElement<long>(CheckSmall) is [>= 0 and long only] ? only : throw ArrayException.Damaged("a struct has no field names");
        ArrayLimits.CheckName(width);
        byte[] names = ReadElement<byte>(length => checkCount(length / Math.Max(1, width)));
        return width == 0 ? [] : [.. names.Chunk((int)width).Select(TextOf)];
    }

    public NumericArray ReadValues(int[] shape) => Class == Class.Sparse ? ReadSparse(shape) : ReadDense(shape);

    /// <summary>The rows of a matrix of ASCII characters, or the one row in each element of a cell array; null for anything else.</summary>
    public string[]? ReadWords()
    {
        if (Class != Class.Cell)
        {
            return ReadRows();
        }

        List<string> words = [];
        for (int count = ArrayLimits.CheckCount(ArrayInfo.CountOf(Shape)); words.Count < count;)
        {
            var element = new Mat5Matrix(source);
            if (element.ReadRows() is not [string word])
            {
                return null;
            }

            words.Add(word);
            source.Skip(element.End - source.Position);
        }

        return [.. words];
    }

    private static string TextOf(byte[] bytes) => Encoding.UTF8.GetString(bytes).Split('\0', 2)[0];

    private static void CheckSmall(long count) => ArrayException.DamagedIf(count > 2, "a matrix has no valid header");

    private static NumberType StorageOf(Element type) => type switch
    {
        Element.Int8 => new('i', 1),
        Element.UInt8 or Element.Utf8 => NumberType.Byte,
        Element.Int16 => new('i', 2),
        Element.UInt16 or Element.Utf16 => new('u', 2),
        Element.Int32 => NumberType.Int32,
        Element.UInt32 or Element.Utf32 => NumberType.UInt32,
        Element.Single => new('f', 4),
        Element.Double => NumberType.Double,
        Element.Int64 => new('i', 8),
        Element.UInt64 => new('u', 8),
        _ => throw ArrayException.Damaged("it names an unknown type of number"),
    };

    // Letters are stored down the columns, and shorter rows are filled up with spaces.
    private string[]? ReadRows()
    {
        if (Class != Class.Char || Shape is not [> 0 and long rows, > 0 and long columns])
        {
            return null;
        }

        char[] letters = ReadElement<char>(count => ArrayLimits.CheckCount(count));
        return letters.Length != ArrayInfo.CountOf(Shape) ? null : [.. Enumerable.Range(0, (int)rows).Select(
            row => string.Concat(Enumerable.Range(0, (int)columns).Select(column => letters[row + (column * rows)])).TrimEnd())];
    }

    private DenseArray ReadDense(int[] shape)
    {
        long values = ArrayInfo.CountOf(Shape);
        double[] Part() => ReadElement<double>(count => ArrayException.DamagedIf(count != values, "the number of values does not fit the array's size"));
        return new DenseArray(shape, firstAxisFastest: true, Part(), IsComplex ? Part() : null);
    }

    private SparseArray ReadSparse(int[] shape)
    {
        var (rows, columnStart) = (ReadElement<int>(ArrayLimits.CheckEntries), ReadElement<int>(ArrayLimits.CheckEntries));
        double[] real = ReadElement<double>(ArrayLimits.CheckEntries, logicals: (flags & LogicalFlag) != 0 ? Math.Max(1, rows.Length) : 0);
        return SparseArray.FromColumns(shape, rows, columnStart, real, IsComplex ? ReadElement<double>(ArrayLimits.CheckEntries) : null);
    }

    // The storage type is the element's own: MATLAB keeps a double array of whole numbers as the smallest integers that hold them.
    private T[] ReadElement<T>(Action<long>? checkCount = null, long logicals = 0)
        where T : INumberBase<T>
    {
        // Up to four bytes share a tag's eight with their type and size.
        long tag = source.ReadInteger(NumberType.UInt32);
        bool isSmall = tag >> 16 != 0;
        long size = isSmall ? tag >> 16 : source.ReadInteger(NumberType.UInt32);
        NumberType type = typeof(T) == typeof(byte) ? NumberType.Byte : StorageOf((Element)(tag & 0xFFFF));

        // MATLAB tags the values of a logical sparse matrix as doubles but stores a byte for each, as their size shows.
        type = size < logicals * type.Size ? NumberType.Byte : type;
        ArrayException.DamagedIf(size > (isSmall ? 4 : End - source.Position) || size % type.Size != 0, "an element does not fit its matrix");
        checkCount?.Invoke(size / type.Size);
        T[] values = source.ReadNumbers<T>(type, size / type.Size);
        source.Skip(Math.Min(isSmall ? 4 - size : Padding(size), End - source.Position));
        return values;
    }
}
