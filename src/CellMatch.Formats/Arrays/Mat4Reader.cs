using System.Buffers.Binary;
using System.Text;

namespace CellMatch.Formats.Arrays;

/// <summary>MAT version 4: matrices one after another, each behind five integers and its name.</summary>
internal static class Mat4Reader
{
    private const int HeaderSize = 20, Text = 1, Sparse = 2;

    private static readonly NumberType[] Precisions = [new('f', 8), new('f', 4), NumberType.Int32, new('i', 2), new('u', 2), NumberType.Byte];

    // The format has no signature. Its first integer has the decimal digits: byte order, 0, precision, kind.
    public static bool Recognises(ReadOnlySpan<byte> start) => start.Length >= HeaderSize && start[..HeaderSize].ContainsAnyExcept((byte)0)
        && (IsTypeCode(BinaryPrimitives.ReadInt32LittleEndian(start)) || IsTypeCode(BinaryPrimitives.ReadInt32BigEndian(start) - 1000L));

    public static IEnumerable<ArrayInfo> List(OpenFile file)
    {
        for (long next = 0; next < file.Stream.Length;)
        {
            bool bigEndian = !IsTypeCode(file.At(next).ReadInteger(NumberType.Int32));
            ByteSource source = file.At(next, bigEndian);
            long[] header = source.ReadNumbers<long>(NumberType.Int32, 5);
            var (code, rows, columns, parts) = (header[0] - (bigEndian ? 1000 : 0), header[1], header[2], header[3] + 1);
            Damage.If(!IsTypeCode(code) || header.Min() < 0 || parts > 2, "a matrix has no valid header");
            file.CountVariables(1);
            string name = Encoding.Latin1.GetString(source.ReadBytes(file.Within(header[4], OpenFile.LongestName, "characters in a name"))).TrimEnd('\0');

            // A complex sparse matrix has a fourth column instead of a second part.
            NumberType type = Precisions[code / 10];
            long start = next + source.Position;
            source.Skip(ArrayInfo.CountOf([rows, columns, type.Size, code % 10 == Sparse ? 1 : parts]));
            next += source.Position;
            double[] Values(long first, long count) => file.At(start + (first * type.Size), bigEndian).ReadNumbers<double>(type, count);
            yield return (code % 10) switch
            {
                Text => ArrayInfo.Other(name, "text"),
                Sparse => DescribeSparse(file, name, rows, columns, Values),
                _ => new ArrayInfo(name, [rows, columns])
                {
                    IsMatlab = true,
                    IsComplex = parts == 2,
                    Load = shape => new DenseArray(
                        shape, firstAxisFastest: true, Values(0, rows * columns), parts == 2 ? Values(rows * columns, rows * columns) : null),
                },
            };
        }
    }

    private static bool IsTypeCode(long code) => code >= 0 && code / 10 < Precisions.Length && code % 10 <= Sparse;

    // A table of row, column and value with indices from 1. Its last line holds the matrix's size.
    private static ArrayInfo DescribeSparse(OpenFile file, string name, long lines, long fields, Func<long, long, double[]> values)
    {
        Damage.If(lines < 1 || fields is not (3 or 4), "a sparse matrix is not a table of three or four columns");
        double[] Field(int field) => values(field * lines, file.CheckEntries(lines - 1));
        int[] Indices(int field) => Array.ConvertAll(Field(field), index => double.IsInteger(index) ? int.CreateSaturating(index - 1) : -1);
        return new ArrayInfo(name, [(long)values(lines - 1, 1)[0], (long)values((2 * lines) - 1, 1)[0]])
        {
            IsMatlab = true,
            IsSparse = true,
            IsComplex = fields == 4,
            Load = shape => new SparseArray(shape, Indices(0), Indices(1), Field(2), fields == 4 ? Field(3) : null),
        };
    }
}
