using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>A second file that gives a network's cells or users their roles, levels, weights and positions.</summary>
internal static class PropertyTable
{
    /// <summary>The reading of the properties, x and y that a table has, among the columns that are free for them.</summary>
    public static Reading ReadingOf(TypedTable table, Column[] ids, Property[] properties, Predicate<Column> isFree) => new()
    {
        Ids = ids,
        Properties = Property.Find(table, properties, isFree),
        Position = table.Find("x", "x_m") is Column x && table.Find("y", "y_m") is Column y && isFree(x) && isFree(y) ? new([x], [y], CoordinateUnit.Metres)
            : null,
    };

    /// <summary>Rows are matched by their id column or, without one, by their order.</summary>
    public static Edit<T> Edit<T>(Member<T> kind, string tablePath, ReadOptions options) => (members, _) =>
    {
        using Table table = Table.Open(tablePath, new TableOptions { Encoding = options.Encoding });
        var typed = new TypedTable(table);
        Column? id = typed.Find("id", kind.Noun, kind.Noun + "_id", "name");
        Reading reading = ReadingOf(typed, id is null ? [] : [id], kind.Properties, _ => true);
        Column[] used = [.. reading.Used.Except(reading.Ids)], skipped = [.. typed.All.Except(reading.Used)];
        Check(kind, table, used, skipped);

        var index = new IdIndex(tablePath, kind);
        Array.ForEach(members, member => index.TryAdd(kind.IdOf(member)));
        var lists = new AllowedCellLists(tablePath);
        HashSet<int> seen = [];
        while (table.Read())
        {
            int at = id is null ? seen.Count : index.Find(table.Text(id.Index));
            if (at < 0 || !seen.Add(at))
            {
                string given = table.Text(id!.Index);
                throw at < 0 ? table.Error(id.Index, $"The network has no {kind.Noun} {Names.Quote(given)}.", Names.Suggest(given, index.Ids))
                    : table.Error(id.Index, $"The id {Names.Quote(given)} is repeated.", $"Give each {kind.Noun} one row.");
            }

            if (at < members.Length)
            {
                members[at] = kind.WithProperties(members[at], table, reading, lists);
            }
        }

        if (id is null && seen.Count != members.Length)
        {
            throw new InputException(
                tablePath, null, $"It has {Names.Count(seen.Count, "row")} for {Names.Count(members.Length, kind.Noun)}.",
                    "Add a column 'id', or give each a row, in order.");
        }

        string rest = skipped.Length > 0 ? $"; skipped {typed.List(skipped)}" : "";
        return [$"Read {tablePath}: {typed.List(used)} of {Names.Count(seen.Count, kind.Noun)}{rest}.", .. table.Notes];
    };

    // A column that is almost a known one, such as "power", is more likely a slip than a remark. Many words are almost "cost", as "host" is.
    private static void Check(Member kind, Table table, Column[] used, Column[] skipped)
    {
        string[] known = [.. kind.Properties.Select(property => property.Name)];
        foreach (Column column in skipped)
        {
            Property? other = Array.Find(
                kind.Properties, property => property.Aliases.Concat(property.Unitless).Any(name => Vocabulary.Key(name) == column.Name.Key));
            if ((other?.Name ?? Names.Close(column.Label, known.Except(["cost"]))) is string meant)
            {
                throw new InputException(
                    table.Path, table.Place(table.FirstLine), $"The column {Names.Quote(column.Label)} is not known.", $"Did you mean '{meant}'?");
            }
        }

        if (used.Length == 0)
        {
            throw new InputException(
                table.Path, null, $"No column gives a property of {kind.Noun}s.", $"Add a header with 'id' and some of {Names.List([.. known, "x", "y"])}.");
        }
    }
}
