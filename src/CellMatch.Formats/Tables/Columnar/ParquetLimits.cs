using System.Reflection;
using Parquet.Meta;

namespace CellMatch.Formats.Tables.Columnar;

/// <summary>Holds the sizes that a Parquet file's footer states to the limits, before any value is read.</summary>
internal static class ParquetLimits
{
    /// <summary>The file ends with the footer's length and the format's signature.</summary>
    private const int TrailerBytes = 8;

    private const int FooterBytes = 32 << 20;

    /// <summary>The bytes that one row group takes in memory, where it is held whole.</summary>
    private const long GroupBytes = 512 << 20;

    /// <summary>The header and the reference of the array that holds one text.</summary>
    private const int TextOverhead = 40;

    public static void CheckFooter(string path, Stream file)
    {
        var trailer = new byte[TrailerBytes];
        file.Position = Math.Max(0, file.Length - TrailerBytes);
        _ = file.Read(trailer);
        if (!trailer.AsSpan().EndsWith("PAR1"u8))
        {
            throw new InputException(path, null, "It is not a Parquet file, or is encrypted or cut short.", "Save or copy it again, without encryption.");
        }

        long length = BitConverter.ToUInt32(trailer);
        file.Position = file.Length - TrailerBytes - length;
        Check(path, length, FooterBytes, "bytes that describe its columns and row groups");
        FileMetaData footer = ParseFooter(file);
        Check(path, footer.Schema.Count, Limits.Columns, "columns");
        Check(path, Depth(footer.Schema), Limits.Nesting, "levels of nested columns");
        Check(path, footer.RowGroups.Sum(group => (double)checked((ulong)group.NumRows) * group.Columns.Count), Limits.ParquetValues, "values, as rows times columns");
    }

    /// <summary>Checks the memory that a row group's values will take.</summary>
    public static void CheckGroup(string path, long rows, (ColumnMetaData Chunk, int ValueBytes)[] columns)
    {
        if (columns.Sum(column => (rows * (column.ValueBytes + 1.0)) + TextBytes(column.Chunk, rows)) > GroupBytes)
        {
            throw new InputException(
                path, null, FormattableString.Invariant($"A row group of {rows:N0} rows may need more than the limit of {GroupBytes:N0} bytes."),
                columns.Any(column => column.Chunk.Encodings.Contains(Encoding.DELTA_BYTE_ARRAY))
                    ? "Save it without the encoding DELTA_BYTE_ARRAY, as pandas does by default."
                    : "Save it in smaller row groups, as with row_group_size=100000 in pandas, or with fewer columns.");
        }
    }

    public static void Check(string path, double count, long limit, string what)
    {
        if (count > limit)
        {
            throw Limits.Exceeded(path, null, limit, what);
        }
    }

    /// <summary>The most memory that a column's texts can take.</summary>
    private static double TextBytes(ColumnMetaData chunk, long rows)
    {
        double characters = (double)sizeof(char) * chunk.TotalUncompressedSize;
        return chunk switch
        {
            { Type: not Parquet.Meta.Type.BYTE_ARRAY } => 0,

            // Each text may repeat the one before it, and be as long as all that is stored.
            _ when chunk.Encodings.Contains(Encoding.DELTA_BYTE_ARRAY) => rows * (characters + TextOverhead),

            // A stored text takes four bytes at least, and rows share those of a dictionary.
            _ => characters + (TextOverhead * Math.Min(rows, chunk.TotalUncompressedSize / sizeof(int))),
        };
    }

    // The elements come depth first. The stack holds how many children each open group still expects.
    private static int Depth(List<SchemaElement> schema)
    {
        var expected = new Stack<int>([1]);
        int depth = 0;
        foreach (SchemaElement element in schema)
        {
            expected.Push(expected.Pop() - 1);
            expected.Push(element.NumChildren ?? 0);
            depth = Math.Max(depth, expected.Count);
            while (expected.TryPeek(out int left) && left == 0)
            {
                _ = expected.Pop();
            }
        }

        return depth;
    }

    // ParquetReader parses the footer from a copy that we cannot guard, where one changed byte makes it run for ever.
    // So its parser, which has no public call, first runs on the guarded file.
    private static FileMetaData ParseFooter(Stream file)
    {
        MethodInfo read = typeof(FileMetaData).GetMethod("Read", BindingFlags.Static | BindingFlags.NonPublic)!;
        object parser = Activator.CreateInstance(read.GetParameters()[0].ParameterType, file)!;
        var footer = (FileMetaData)read.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [parser], null)!;
        return file.Position <= file.Length - TrailerBytes ? footer : throw new EndOfStreamException();
    }
}
