namespace CellMatch.Formats.Networks;

/// <summary>What options say of single cells and users of a file. An id may be a pattern, a range or a list.</summary>
internal sealed record MemberSettings
{
    public string? CellTable { get; init; }

    public string? UserTable { get; init; }

    public IEnumerable<Edit<Cell>> Cells { get; init; } = [];

    public IEnumerable<Edit<User>> Users { get; init; } = [];

    /// <summary>The least power of the switchable cells that have none of their own.</summary>
    public double? MinPowerDbm { get; init; }

    public (string Users, string Cell)[] Protected { get; init; } = [];

    public (string Ids, double Db)[] Offsets { get; init; } = [];

    /// <summary>The two sides of an option's ID=X.</summary>
    public static (string Ids, string Value) Split(string text) =>
        text.LastIndexOf('=') is > 0 and int at && at < text.Length - 1 ? (text[..at], text[(at + 1)..])
        : throw new UsageException($"{Names.Quote(text)} is not an id and a value joined by '='.");

    /// <summary>The tables apply first, so that the other options have the last word.</summary>
    public ReadOptions AddTo(ReadOptions options)
    {
        List<Edit<Cell>> cells = [.. Of(Member.Cells, CellTable, options), .. Cells];
        List<Edit<User>> users = [.. Of(Member.Users, UserTable, options), .. Users];
        if (MinPowerDbm is double least)
        {
            cells.Add(Member.Cells.Change("*", cell => cell.AlwaysOn ? cell : cell with { MinPower = cell.MinPower ?? Power.FromDbm(least) }));
        }

        foreach (var (userIds, cellId) in Protected)
        {
            // Cells are edited before users, so by then this is the id as the file spells it.
            string serving = cellId;
            cells.Add(Member.Cells.Change(cellId, cell =>
            {
                serving = cell.Id;
                return cell with { AlwaysOn = true };
            }));
            users.Add(Member.Users.Change(userIds, user => user with { ServedBy = serving }));
        }

        return options with { CellEdits = cells, UserEdits = users, CellOffsets = Offsets.Length > 0 ? OffsetsOf : null };
    }

    private static Edit<T>[] Of<T>(Member<T> kind, string? table, ReadOptions options) => table is null ? [] : [PropertyTable.Edit(kind, table, options)];

    // Where a cell is named twice the last word holds, as with the other options.
    private double[] OffsetsOf(Cell[] cells, string path)
    {
        string[] names = Array.ConvertAll(cells, cell => cell.Id);
        var offsetsDb = new double[cells.Length];
        foreach (var (ids, db) in Offsets)
        {
            Selection.Pick(names, [ids], path, Member.Cells.Noun).ForEach(cell => offsetsDb[cell] = db);
        }

        return offsetsDb;
    }
}
