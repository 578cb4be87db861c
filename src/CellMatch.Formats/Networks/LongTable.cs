using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>A table with a row for each reading. Time and memory follow the number of rows.</summary>
internal static class LongTable
{
    public static NetworkDraft Read(Table table, LongColumns columns, ReadOptions options)
    {
        ValueScale scale = table.Scale(options);
        var (users, cells) = (new IdIndex(table.Path, Member.Users), new IdIndex(table.Path, Member.Cells));
        SparseRows readings = ReadRows(table, columns, scale, users, cells);
        var (values, merged) = RepeatedReadings.Merge(readings, options.Merge, (user, cell) => new InputException(
            table.Path, null, $"The user {Names.Quote(users.Ids[user])} has several readings of the cell {Names.Quote(cells.Ids[cell])}.",
            "Delete all but one, or choose another --merge."));

        NetworkDraft draft = NetworkDraft.OfMatrix(
            table.Path, [.. cells.Ids.Select(Member.Cells.Create)], [.. users.Ids.Select(Member.Users.Create)], values, scale, options);
        int[] skipped = [.. Enumerable.Range(0, table.Width).Except([.. columns.User, .. columns.Cell, columns.Value])];
        draft.Notes =
        [
            $"It is a long table: users from {table.List(columns.User)}, cells from {table.List(columns.Cell)}, "
                + $"values from {table.List([columns.Value])}.",
            .. new[]
            {
                merged > 0 ? $"Merged {Names.Count(merged, "repeated reading")} by {RepeatedReadings.Describe(options.Merge)}." : null,
                skipped.Length > 0 ? $"Skipped {Names.Count(skipped.Length, "column")}: {table.List(skipped)}." : null,
                scale.Review(),
            }.OfType<string>(),
            .. table.Notes,
        ];
        return draft;
    }

    private static SparseRows ReadRows(Table table, LongColumns columns, ValueScale scale, IdIndex users, IdIndex cells)
    {
        var (userKey, cellKey) = (new RowKey(table, columns.User, "user"), new RowKey(table, columns.Cell, "cell"));
        var readings = new List<(int User, int Cell, double Value)>();
        while (table.Read())
        {
            (int user, int cell, double value) =
                (users.FindOrAdd(userKey.Read()), cells.FindOrAdd(cellKey.Read()), table.Reading(columns.Value, scale));
            if (!double.IsNaN(value))
            {
                readings.Add(readings.Count < Limits.Entries ? (user, cell, value)
                    : throw Limits.Exceeded(table.Path, table.Place(table.Line), Limits.Entries, "readings"));
            }
        }

        return SparseRows.Group(users.Ids.Count, cells.Ids.Count, readings);
    }
}
