using CellMatch.Formats.Packing;
using Parquet;
using Parquet.Schema;

namespace CellMatch.Formats.Tables.Columnar;

/// <summary>The rows of a Parquet file, after a first one with its columns' names. One row group is in memory at a time.</summary>
internal sealed class ParquetRows : RowSource
{
    /// <summary>What pandas calls an index without a name. In CSV it writes that first, under an empty name.</summary>
    private const string UnnamedIndex = "__index_level_0__";

    /// <summary>Room for any number as text.</summary>
    private const int LongestNumber = 128;

    private readonly InputContent content;
    private readonly ParquetGuard guard;
    private readonly ParquetReader reader;
    private readonly ParquetColumn[] columns;
    private readonly char[] buffer = new char[LongestNumber];
    private int nextGroup;
    private long rowsLeft, unpacked, characters;

    private ParquetRows(string path, InputContent content)
        : base(path)
    {
        this.content = content;
        guard = new ParquetGuard(path, content.Stream);
        guard.CheckFooter();
        reader = ParquetReader.CreateAsync(content.Stream).GetAwaiter().GetResult();
        columns = [.. reader.Schema.DataFields.Where(field => !IsList(field)).OrderBy(field => field.Name != UnnamedIndex).Select(ParquetColumn.Of)];
        string[] lists = [.. reader.Schema.DataFields.Where(IsList).Select(field => field.Path.FirstPart ?? "").Distinct()];
        const string Explode = "Give each item a row or a column of its own, as with explode in pandas.";
        if (columns.Length == 0)
        {
            throw new InputException(path, null, lists.Length > 0 ? $"Its columns hold only lists: {Names.List(lists)}." : "It has no columns.", Explode);
        }

        Note = lists.Length > 0 ? $"Skipped columns of lists: {Names.List(lists)}. {Explode}" : content.Note;
    }

    public override string? Note { get; }

    public static RowSource Open(string path)
    {
        InputContent content = InputContent.OpenSeekable(path);
        try
        {
            return new ParquetRows(path, content);
        }
        catch (Exception error)
        {
            content.Stream.Dispose();
            throw error as InputException ?? Damaged(path, error);
        }
    }

    public override string Place(long line, int? column = null) =>
        (line == 1 ? "the names" : $"row {line - 1}") + (column is null ? "" : $", column {column + 1}");

    public override void Dispose() => content.Stream.Dispose();

    protected override bool Fill()
    {
        if (Line == 0)
        {
            Array.ForEach(columns, column => Add(NameOf(column.Field)));
            Line++;
            return true;
        }

        while (rowsLeft == 0)
        {
            if (nextGroup == reader.RowGroupCount)
            {
                return false;
            }

            LoadGroup();
        }

        Line++;
        rowsLeft--;
        foreach (ParquetColumn column in columns)
        {
            ReadOnlySpan<char> field = column.Next(buffer);
            characters += column.IsText ? field.Length : 0;
            Add(field);
        }

        // One long text in a dictionary may stand in every row.
        return characters <= Limits.UnpackedBytes ? true : throw Limits.Exceeded(Path, null, Limits.UnpackedBytes, "characters of text");
    }

    private static bool IsList(DataField field) => field.MaxRepetitionLevel > 0;

    private static string NameOf(DataField field) => field.Name == UnnamedIndex ? "" : string.Join('.', field.Path.ToList()).Trim();

    // The library reports damage with exceptions of any type.
    private static InputException Damaged(string path, Exception error) => error is OutOfMemoryException
        ? new(path, null, "The Parquet file is damaged, or needs more memory than this process may use.", "Save it again in smaller row groups.", error)
        : new(path, null, "The Parquet file is damaged, or is stored in a way that is not read, such as LZO compression.",
            "Save it again with the default settings of pandas or Arrow, or as CSV.", error);

    private void LoadGroup()
    {
        try
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(nextGroup++);
            if (group.RowCount == 0)
            {
                return;
            }

            unpacked += guard.CheckGroup(group.RowCount, columns.Select(column => (group.GetMetadata(column.Field)!.MetaData!, column.ValueBytes)));
            if (unpacked > Limits.UnpackedBytes)
            {
                throw Limits.Exceeded(Path, null, Limits.UnpackedBytes, "bytes when unpacked");
            }

            Array.ForEach(columns, column => column.Load(group));
            rowsLeft = group.RowCount;
        }
        catch (Exception error) when (error is not InputException)
        {
            throw Damaged(Path, error);
        }
    }
}
