using CellMatch.Formats.Packing;
using CellMatch.Formats.Tables.Columnar;

namespace CellMatch.Formats.Tables;

/// <summary>The rows of a text file or a sheet, one at a time, as trimmed text. Nothing is allocated for a row.</summary>
internal abstract class RowSource(string path) : IDisposable
{
    private char[] text = new char[1024];
    private int[] ends = new int[64];

    public string Path => path;

    /// <summary>The line or row number of the current row, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>The number of fields in the current row.</summary>
    public int Count { get; private set; }

    /// <summary>Whether no field of the current row holds anything.</summary>
    public bool IsEmpty => ends[Count] == 0;

    /// <summary>Whether the current row is not even a row of empty fields.</summary>
    public virtual bool IsBlankLine => IsEmpty && Count <= 1;

    /// <summary>Whether a comma in a number is surely a decimal mark, as it is in files with semicolons.</summary>
    public virtual bool ExpectsDecimalComma => false;

    /// <summary>What the user should know about how the file was read.</summary>
    public abstract string? Note { get; }

    /// <summary>A field of the current row, valid until the next <see cref="Read"/>.</summary>
    public ReadOnlySpan<char> this[int column] => text.AsSpan(ends[column], ends[column + 1] - ends[column]);

    /// <summary>Whether a file, packed or not, is a workbook or Parquet. An .xls file goes to the workbook's reader, to be refused there.</summary>
    public static bool IsBinary(string path) => InputContent.ExtensionOf(path) is ".xlsx" or ".xlsm" or ".xls" or ".parquet" or ".parq" or ".pq";

    public static RowSource OpenBinary(string path, TableOptions options) =>
        InputContent.ExtensionOf(path).StartsWith(".xls", StringComparison.Ordinal) ? SheetRows.Open(path, options) : ParquetRows.Open(path, options.Doubts);

    /// <summary>Moves to the next row; false at the end.</summary>
    public bool Read()
    {
        Count = 0;
        return Fill();
    }

    /// <summary>A row, or a field of it, in the words of this kind of file.</summary>
    public abstract string Place(long line, int? column = null);

    public abstract void Dispose();

    /// <summary>Sets <see cref="Line"/> and calls <see cref="Add"/> for each field of the next row.</summary>
    protected abstract bool Fill();

    protected void Add(ReadOnlySpan<char> field)
    {
        int start = ends[Count], end = start + field.Length;
        if (end > text.Length || Count + 1 == ends.Length)
        {
            Grow(end);
        }

        field.CopyTo(text.AsSpan(start));
        ends[++Count] = end;
    }

    private void Grow(int length)
    {
        if (Count >= Limits.Columns)
        {
            throw Limits.Exceeded(path, Place(Line), Limits.Columns, "columns");
        }

        if (length > Limits.RowLength)
        {
            throw Limits.Exceeded(path, Place(Line), Limits.RowLength, "characters in a row");
        }

        Array.Resize(ref text, Math.Clamp(2 * length, text.Length, Limits.RowLength));
        Array.Resize(ref ends, Math.Clamp(2 * (Count + 1), ends.Length, Limits.Columns + 1));
    }
}
