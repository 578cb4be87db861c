using System.Globalization;
using System.Text.Json;
using CellMatch.Formats.Arrays;
using CellMatch.Formats.Packing;
using CellMatch.Formats.Readings;
using Parquet;
using Parquet.Meta;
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
    private readonly ParquetReader reader;
    private readonly ParquetColumn[] columns;
    private readonly RangeIndex? index;
    private readonly char[] buffer = new char[LongestNumber];
    private int nextGroup;
    private long rowsLeft, unpacked, characters;

    private ParquetRows(string path, InputContent content, Doubts? doubts)
        : base(path)
    {
        this.content = content;
        var file = new GuardedStream(content.Stream);
        ParquetLimits.CheckFooter(path, file);
        reader = ParquetReader.CreateAsync(file).GetAwaiter().GetResult();
        ILookup<bool, ParquetColumn> byUse = ParquetColumn.Of(reader).ToLookup(column => IsRead(column.Field));
        columns = [.. byUse[true].OrderBy(column => column.Field.Name != UnnamedIndex)];
        string[] unread = [.. byUse[false].Select(column => string.Join('.', column.Field.Path.ToList().Except(["list", "element", "item"])))];
        string skipped = $"Columns of lists, or of booleans in the encoding RLE, are not read: {Names.List(unread)}.";
        const string Explode = "Give each value a row or a column of its own, as with explode in pandas.";
        if (columns.Length == 0)
        {
            throw new InputException(path, null, unread.Length > 0 ? skipped : "It has no columns.", Explode);
        }

        if (Array.Find(unread, name => new ColumnName(name).Role == Role.Level) is string levels)
        {
            doubts?.Add(new Doubt($"The levels in the lists of {Names.Quote(levels)} would be left out.", Explode) { Literal = "without those levels" });
        }

        index = RangeIndex.Of(reader);
        Note = unread.Length > 0 ? $"{content.Note} {skipped}".TrimStart() : content.Note;
    }

    public override string? Note { get; }

    public static RowSource Open(string path, Doubts? doubts = null)
    {
        InputContent content = InputContent.OpenSeekable(path);
        try
        {
            return new ParquetRows(path, content, doubts);
        }
        catch (Exception error)
        {
            content.Stream.Dispose();
            throw error as InputException ?? Damaged(path, null, error);
        }
    }

    public override string Place(long line, int? column = null) =>
        (line == 1 ? "the names" : $"row {line - 1}") + (column is null ? "" : $", column {column + 1}");

    public override void Dispose() => content.Stream.Dispose();

    protected override bool Fill()
    {
        if (Line == 0)
        {
            if (index is not null)
            {
                Add(index.Name);
            }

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

        if (index is not null)
        {
            Add((index.Start + ((Line - 1) * index.Step)).ToString(CultureInfo.InvariantCulture));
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
        ParquetLimits.Check(Path, characters, Limits.UnpackedBytes, "characters of text");
        return true;
    }

    private static string NameOf(DataField field) => field.Name == UnnamedIndex ? "" : string.Join('.', field.Path.ToList()).Trim();

    // The library reports damage with exceptions of any type.
    private static InputException Damaged(string path, string? place, Exception error) => new(
        path, place, error is OutOfMemoryException
            ? "The Parquet file is damaged, or needs more memory than this process may use."
            : "The Parquet file is damaged, or is stored in a way that is not read, such as LZO compression.",
        "Save it again with the default settings of pandas or Arrow, or as CSV.", error);

    // The library decodes booleans wrongly unless they are plain.
    private bool IsRead(DataField field) => field.MaxRepetitionLevel == 0
        && (field.ClrType != typeof(bool) || reader.RowGroups.All(group => group.GetMetadata(field)!.MetaData!.Encodings.Contains(Encoding.PLAIN)));

    private void LoadGroup()
    {
        ParquetRowGroupReader group = reader.RowGroups[nextGroup++];
        rowsLeft = group.RowCount;
        string? place = null;
        try
        {
            (ColumnMetaData Chunk, int ValueBytes)[] stored = [.. columns.Select(column => (group.GetMetadata(column.Field)!.MetaData!, column.ValueBytes))];
            Damage.If(stored.Any(column => column.Chunk.NumValues != rowsLeft), "its columns differ in length");
            unpacked += stored.Sum(column => column.Chunk.TotalUncompressedSize);
            ParquetLimits.Check(Path, unpacked, Limits.UnpackedBytes, "bytes when unpacked");
            ParquetLimits.CheckGroup(Path, rowsLeft, stored);
            foreach (ParquetColumn column in rowsLeft > 0 ? columns : [])
            {
                place = $"column {Names.Quote(NameOf(column.Field))}";
                column.Load(group);
            }
        }
        catch (Exception error) when (error is not InputException)
        {
            throw Damaged(Path, place, error);
        }
    }

    /// <summary>An index of evenly spaced numbers, which pandas describes in the file's metadata and does not store.</summary>
    private sealed record RangeIndex(string Name, long Start, long Step)
    {
        /// <summary>Null for pandas' default index, and for one that was left behind when another program filtered the rows.</summary>
        public static RangeIndex? Of(ParquetReader reader)
        {
            if (!reader.CustomMetadata.TryGetValue("pandas", out string? json)
                || JsonElement.Parse(json).GetProperty("index_columns").EnumerateArray().FirstOrDefault() is not { ValueKind: JsonValueKind.Object } range)
            {
                return null;
            }

            var index = new RangeIndex(range.GetProperty("name").ToString(), range.GetProperty("start").GetInt64(), range.GetProperty("step").GetInt64());
            double rows = Math.Ceiling((range.GetProperty("stop").GetDouble() - index.Start) / index.Step);
            return index is not ("", 0, 1) && rows == reader.Metadata!.NumRows ? index : null;
        }
    }
}
