using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>The columns of a table that give each row's cell or user its properties, such as weight, x and y.</summary>
internal sealed class PropertyColumns<T>
{
    private readonly Member<T> kind;
    private readonly Table table;
    private readonly List<Property> found = [];
    private readonly AllowedCellLists allowedCells;
    private readonly int x, y, allowed;

    /// <param name="kind">Whether the rows are cells or users.</param>
    /// <param name="table">The table.</param>
    /// <param name="taken">Columns that are spoken for.</param>
    public PropertyColumns(Member<T> kind, Table table, IReadOnlySet<int> taken)
    {
        this.kind = kind;
        this.table = table;
        allowedCells = new AllowedCellLists(table.Path);
        allowed = table.Find("allowed_cells");
        List<int> used = [];
        foreach (var (name, set) in kind.Columns)
        {
            int column = table.Find(name);
            if (IsFree(column))
            {
                found.Add(new Property(column, set));
                used.Add(column);
            }
        }

        x = table.Find("x", "x_m");
        y = table.Find("y", "y_m");
        if (!IsFree(x) || !IsFree(y))
        {
            x = -1;
            y = -1;
        }
        else
        {
            used.Add(x);
            used.Add(y);
        }

        used.Sort();
        Used = [.. used];

        bool IsFree(int column) => column >= 0 && !taken.Contains(column);
    }

    public int[] Used { get; }

    /// <summary>The member with the current row's properties. An empty field changes nothing.</summary>
    public T Apply(T member)
    {
        foreach (var (column, set) in found)
        {
            member = IsEmpty(column) ? member : set(member, table, column);
            if (column == allowed && member is User { AllowedCells: { } ids } user)
            {
                member = (T)(object)(user with { AllowedCells = allowedCells.Of(ids) });
            }
        }

        return x < 0 || IsEmpty(x) || IsEmpty(y) ? member : kind.Place(member, new Position(Coordinate(x), Coordinate(y)));
    }

    private bool IsEmpty(int column) => SampleRow.IsMissing(table[column], []) || table[column] is "-";

    private double Coordinate(int column) => table.Number(column, -Limits.Metres, Limits.Metres);

    private sealed record Property(int Column, Func<T, Table, int, T> Set);
}
