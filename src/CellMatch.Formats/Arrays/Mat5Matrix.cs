using System.Numerics;
using System.Text;
using static CellMatch.Formats.Arrays.Mat5Format;

namespace CellMatch.Formats.Arrays;

/// <summary>One matrix element of a MAT version 5 file. The constructor reads its header and leaves the source at its contents.</summary>
internal sealed class Mat5Matrix
{
    private readonly OpenFile file;
    private readonly ByteSource source;

    // An empty field of a struct is a bare tag.
    private readonly long flags = (long)Class.Double;

    public Mat5Matrix(OpenFile file, ByteSource source)
    {
        this.file = file;
        this.source = source;
        Start = source.Position;
        Damage.If(source.ReadInteger(NumberType.UInt32) != (long)Element.Matrix, "it has other data where a matrix should start");
        long size = source.ReadInteger(NumberType.UInt32);
        source.Require(size);
        End = source.Position + size;
        if (size > 0)
        {
            flags = ReadHeaderField();
            Shape = Class == Class.Opaque ? Shape : ReadElement<long>(OpenFile.MostAxes, "axes");
            Damage.If(Shape.Length < 2 || Shape.Min() < 0 || (Class == Class.Sparse && Shape.Length > 2), "a matrix has an impossible size");
            Name = TextOf(ReadElement<byte>(OpenFile.LongestName, "characters in a name"));
        }
    }

    public string Name { get; } = "";

    public long[] Shape { get; } = [0, 0];

    public long Count => ArrayInfo.CountOf(Shape);

    public Class Class => (Class)(flags & 0xFF);

    public bool IsComplex => (flags & ComplexFlag) != 0;

    /// <summary>The source's position before this matrix.</summary>
    public long Start { get; }

    /// <summary>The source's position after it.</summary>
    public long End { get; }

    /// <summary>Reads the names of a struct's fields, which then follow as matrices.</summary>
    public string[] ReadFieldNames()
    {
        long width = file.Within(ReadHeaderField(), OpenFile.LongestName, "characters in a name");
        byte[] names = ReadElement<byte>(OpenFile.MostVariables * Math.Max(0, width), "characters in the names of fields");
        return width <= 0 ? [] : [.. names.Chunk((int)width).Select(TextOf)];
    }

    /// <summary>Reads the next field or element, and moves past it.</summary>
    public T ReadChild<T>(Func<Mat5Matrix, T> read)
    {
        var child = new Mat5Matrix(file, source);
        Damage.If(child.End > End, "a field does not fit its struct");
        T contents = read(child);
        source.Skip(child.End - source.Position);
        return contents;
    }

    public NumericArray ReadValues(int[] shape)
    {
        if (Class != Class.Sparse)
        {
            return new DenseArray(shape, firstAxisFastest: true, ReadDense(), IsComplex ? ReadDense() : null);
        }

        T[] Part<T>(long logicals = 0)
            where T : INumberBase<T> => ReadElement<T>(Limits.Entries, "entries in a sparse matrix", logicals);
        int[] rows = Part<int>(), columns = SparseArray.Expand(Part<int>(), shape[1], rows.Length);
        return new SparseArray(shape, rows, columns, Part<double>((flags & LogicalFlag) != 0 ? Math.Max(1, rows.Length) : 0), IsComplex ? Part<double>() : null);
    }

    /// <summary>The rows of a matrix of ASCII characters, or the one row in each element of a cell array; null for anything else.</summary>
    public string[]? ReadWords()
    {
        if (Class != Class.Cell || Count > Limits.Users)
        {
            return ReadRows();
        }

        string[] words = [.. Enumerable.Range(0, (int)Count).Select(_ => ReadChild(child => child.ReadRows())).Where(rows => rows is [_]).Select(rows => rows![0])];
        return words.Length == Count ? words : null;
    }

    private static string TextOf(byte[] bytes) => Encoding.UTF8.GetString(bytes).Split('\0', 2)[0];

    private static NumberType StorageOf(Element type) => type switch
    {
        Element.Int8 => new('i', 1),
        Element.UInt8 or Element.Utf8 => NumberType.Byte,
        Element.Int16 => new('i', 2),
        Element.UInt16 or Element.Utf16 => new('u', 2),
        Element.Int32 => NumberType.Int32,
        Element.UInt32 or Element.Utf32 => NumberType.UInt32,
        Element.Single => new('f', 4),
        Element.Double => new('f', 8),
        Element.Int64 => new('i', 8),
        Element.UInt64 => new('u', 8),
        _ => throw new InvalidDataException("it names an unknown type of number"),
    };

    // Letters are stored down the columns, and shorter rows are filled up with spaces.
    private string[]? ReadRows()
    {
        if (Class != Class.Char || Shape is not [> 0 and long rows, > 0 and long columns])
        {
            return null;
        }

        char[] letters = ReadElement<char>(Limits.ArrayValues, "characters");
        return letters.Length != Count ? null : [.. Enumerable.Range(0, (int)rows).Select(
            row => string.Concat(Enumerable.Range(0, (int)columns).Select(column => letters[row + (column * rows)])).TrimEnd())];
    }

    private long ReadHeaderField() => ReadElement<long>(2, "numbers in a field of a header") is [long first, ..] ? first : throw new InvalidDataException("a matrix has no valid header");

    private double[] ReadDense() => ReadElement<double>(Limits.ArrayValues, "numbers") is var values && values.Length == Count ? values
        : throw new InvalidDataException("the number of values does not fit the array's size");

    // The storage type is the element's own: MATLAB keeps a double array of whole numbers as the smallest integers that hold them.
    private T[] ReadElement<T>(long limit, string what, long logicals = 0)
        where T : INumberBase<T>
    {
        // Up to four bytes share a tag's eight with their type and size.
        long tag = source.ReadInteger(NumberType.UInt32);
        bool isSmall = tag >> 16 != 0;
        long size = isSmall ? tag >> 16 : source.ReadInteger(NumberType.UInt32);
        NumberType type = typeof(T) == typeof(byte) ? NumberType.Byte : StorageOf((Element)(tag & 0xFFFF));

        // MATLAB tags the values of a logical sparse matrix as doubles but stores a byte for each, as their size shows.
        type = size < logicals * type.Size ? NumberType.Byte : type;
        Damage.If(size > (isSmall ? 4 : End - source.Position) || size % type.Size != 0, "an element does not fit its matrix");
        T[] values = source.ReadNumbers<T>(type, file.Within(size / type.Size, limit, what));
        source.Skip(Math.Min(isSmall ? 4 - size : Padding(size), End - source.Position));
        return values;
    }
}
