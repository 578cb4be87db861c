using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>A table with a row for each user and a column for each cell, or the other way round.</summary>
internal sealed class WideTable(Table table, ReadOptions options)
{
    private readonly ValueScale scale = table.Scale(options);
    private readonly WideColumns layout = new(table, options);
    private readonly List<string?> notes = [];
    private bool lastColumnIsEmpty = true;

    public static NetworkDraft Read(Table table, ReadOptions options)
    {
        var reader = new WideTable(table, options);
        if (options.Transpose)
        {
            var (cells, users, values) = reader.Read(Member.Cells, Member.Users);
            return reader.Draft(cells, users, values);
        }
        else
        {
            var (users, cells, values) = reader.Read(Member.Users, Member.Cells);
            return reader.Draft(cells, users, values);
        }
    }

    private NetworkDraft Draft(Cell[] cells, User[] users, SparseRows values)
    {
        NetworkDraft draft = NetworkDraft.OfMatrix(table.Path, cells, users, values, scale, options);
        draft.Notes = [.. notes.OfType<string>(), .. table.Notes];
        return draft;
    }

    private (TRow[] Rows, TColumn[] Columns, SparseRows Values) Read<TRow, TColumn>(Member<TRow> rowKind, Member<TColumn> columnKind)
    {
        var properties = new PropertyColumns<TRow>(rowKind, table, layout.Taken);
        int[] columns = ValueColumns(properties.Used, rowKind);
        string[] ids = layout.IdsOf(columns);
        var index = new IdIndex(table.Path, columnKind);
        if (Array.FindIndex(ids, id => !index.TryAdd(id)) is >= 0 and int repeated)
        {
            throw new InputException(
                table.Path, table.Place(table.FirstLine, columns[repeated]), $"The {columnKind.Noun} id {Names.Quote(ids[repeated])} is repeated.",
                "Give each column its own name. If this row is not the header, name that with --header-row.");
        }

        var builder = new SparseRowsBuilder(table.Path);
        TRow[] rows = ReadRows(rowKind, properties, columns, builder);
        if (table.Header is null && lastColumnIsEmpty && columns.Length > 1 && columns[^1] == table.Width - 1)
        {
            notes.Add("Every row ends with a separator, after which there is no column.");
            (columns, ids) = (columns[..^1], ids[..^1]);
        }

        SparseRows values = builder.Take(columns.Length);
        notes.Add(scale.Review());
        notes.Add(StrayColumns.Review(table.Path, values, [.. columns.Select(table.Label)], scale, options));
        return (rows, [.. ids.Select(columnKind.Create)], values);
    }

    private int[] ValueColumns(int[] properties, Member rowKind)
    {
        ILookup<string?, int> byReason = Enumerable.Range(0, table.Width).Except(layout.Id).Except(properties).ToLookup(layout.ReasonToSkip);
        string skipped = string.Join("; ", byReason.Where(group => group.Key is not null).Select(group => $"{table.List([.. group])} ({group.Key})"));
        if (!byReason.Contains(null))
        {
            throw new InputException(
                table.Path, table.Place(table.Sample[0].Line), $"No column holds values{(skipped.Length > 0 ? ": there are only " + skipped : "")}.",
                "Separate the numbers by commas, semicolons or tabs, or name their columns with --columns. For positions, use --sites-file.");
        }

        notes.Add(
            layout.Id.Length > 0 ? $"Rows are {rowKind.Noun}s, named by {table.List(layout.Id)}." : $"Rows are {rowKind.Noun}s, numbered from 1.");
        notes.Add(layout.HasDefaultNames ? "The header only counts the columns from 0, so they are numbered from 1." : null);
        notes.Add(properties.Length > 0 ? $"Took {table.List(properties)} as properties of the {rowKind.Noun}s." : null);
        notes.Add(
            skipped.Length > 0 ? $"Skipped {Names.Count(byReason.Sum(group => group.Key is null ? 0 : group.Count()), "column")}: {skipped}." : null);
        return [.. byReason[null]];
    }

    private T[] ReadRows<T>(Member<T> kind, PropertyColumns<T> properties, int[] columns, SparseRowsBuilder builder)
    {
        var (rows, index, key, emptyRows) = (new List<T>(), new IdIndex(table.Path, kind), new RowKey(table, layout.Id, kind.Noun), 0);
        while (table.Read())
        {
            // Where rows are known by number, one that hears nothing must keep its place.
            for (int i = 0; layout.Id.Length == 0 && i < table.EmptyRowsBefore; i++, emptyRows++)
            {
                builder.EndRow();
                rows.Add(kind.Create(Selection.Number(rows.Count + 1)));
            }

            string id = layout.Id.Length == 0 ? Selection.Number(rows.Count + 1) : key.Read().ToString();
            CheckId(id, kind, isNew: layout.Id.Length == 0 || index.TryAdd(id), isFirst: rows.Count == 0);
            lastColumnIsEmpty &= table[table.Width - 1].IsEmpty;
            rows.Add(properties.Apply(kind.Create(id)));
            for (int i = 0; i < columns.Length; i++)
            {
                double value = table.Reading(columns[i], scale);
                builder.Add(i, double.IsNaN(value) ? 0 : value);
            }

            builder.EndRow();
        }

        notes.Add(emptyRows > 0 ? $"Kept {Names.Count(emptyRows, "row")} of empty fields, as {kind.Noun}s without readings." : null);
        return [.. rows];
    }

    private void CheckId(string id, Member kind, bool isNew, bool isFirst)
    {
        if (!isNew)
        {
            throw table.Error(
                layout.Id[0], $"The {kind.Noun} id {Names.Quote(id)} is repeated.",
                "Give each row its own id, or leave that column out with --skip-columns. "
                    + "If each row is one reading, give --user-column, --cell-column and --value-column.");
        }

        if (!isFirst && ColumnNames.IsTotal(id))
        {
            throw table.Error(layout.Id[0], $"The row {Names.Quote(id)} looks like a row of totals, not a {kind.Noun}.", "Delete it, or rename it.");
        }
    }
}
