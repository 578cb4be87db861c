namespace CellMatch.Formats.Readings;

/// <summary>
/// Where a row gives one level: the column with its value, and the columns that together name its cell. In a wide table the value's column does.
/// </summary>
internal sealed record Slot(Column[] Cell, Column Value);

internal sealed record PropertyColumn(Property Property, Column Column);

/// <summary>Which column of a table plays which role. It serves wide tables, long ones, lists of sites and tables of properties alike.</summary>
internal sealed record Reading
{
    /// <summary>What --user-column takes in place of a column.</summary>
    public const string RowWord = "row", SingleWord = "none";

    /// <summary>The columns that together name a row's user, cell or site. Without any, each row is one of its own.</summary>
    public Column[] Ids { get; init; } = [];

    /// <summary>Whether all rows are of one user.</summary>
    public bool IsOneUser { get; init; }

    /// <summary>One for each cell of a wide table. A long one has one, or one for the serving cell and one for each neighbour.</summary>
    public Slot[] Slots { get; init; } = [];

    public PositionColumns? Position { get; init; }

    public PropertyColumn[] Properties { get; init; } = [];

    /// <summary>Whether some role rests on values alone. Such a reading is offered, and never taken.</summary>
    public bool IsGuess { get; init; }

    public bool IsLong => Slots is [{ Cell: [_, ..] }, ..];

    public IEnumerable<Column> Cells => Slots.SelectMany(slot => slot.Cell);

    public IEnumerable<Column> Values => Slots.Select(slot => slot.Value);

    public IEnumerable<Column> Used => [.. Ids, .. Cells, .. Values, .. Position?.Columns ?? [], .. Properties.Select(property => property.Column)];

    /// <summary>A wide table's reading, with these columns as its cells.</summary>
    public static Reading OfWide(IEnumerable<Column> cells) => new() { Slots = [.. cells.OrderBy(cell => cell.Index).Select(cell => new Slot([], cell))] };

    public string Describe(TypedTable table)
    {
        if (!IsLong)
        {
            return $"wide table, with the {(Slots.Length == 1 ? "one cell" : "cells")} {table.List(Values)}";
        }

        string users = IsOneUser ? "one user" : Ids.Length == 0 ? "a user for each row" : $"users from {table.List(Ids)}";
        string slots = Slots.Length > 1 ? $" with {Slots.Length} readings a row" : "";
        return $"long table{slots}: {users}, cells from {table.List(Cells)}, values from {table.List(Values)}";
    }

    /// <summary>The options that say a network's reading outright.</summary>
    public Offer AsOffer(TypedTable table) => !IsLong ? new("As a " + Describe(table), OptionChange.Set("--columns", table.Typed(Values))) : new(
        "As a " + Describe(table),
        OptionChange.Set("--user-column", Ids.Length > 0 ? table.Typed(Ids) : IsOneUser ? SingleWord : RowWord),
        OptionChange.Set("--cell-column", table.Typed(Cells)),
        OptionChange.Set("--value-column", table.Typed(Values)));
}
