using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Networks;

/// <summary>The columns of a table that give each row's cell or user its properties, such as weight, x and y.</summary>
internal sealed class PropertyColumns<T>
{
    private readonly Member<T> kind;
    private readonly Table table;
    private readonly (int Column, Func<T, Table, int, T> Set)[] found;
    private readonly int x, y;

    /// <param name="kind">Whether the rows are cells or users.</param>
    /// <param name="table">The table.</param>
    /// <param name="taken">Columns that are spoken for.</param>
    public PropertyColumns(Member<T> kind, Table table, IReadOnlySet<int> taken)
    {
        (this.kind, this.table) = (kind, table);
        found = [.. kind.Columns.Select(column => (Column: table.Find(column.Name), column.Set)).Where(pair => IsFree(pair.Column))];
        (x, y) = (table.Find("x", "x_m"), table.Find("y", "y_m"));
        (x, y) = IsFree(x) && IsFree(y) ? (x, y) : (-1, -1);
        Used = [.. found.Select(pair => pair.Column).Append(x).Append(y).Where(column => column >= 0).Order()];

        bool IsFree(int column) => column >= 0 && !taken.Contains(column);
    }

    public int[] Used { get; }

    /// <summary>The member with the current row's properties. An empty field changes nothing.</summary>
    public T Apply(T member)
    {
        foreach (var (column, set) in found)
        {
            member = SampleRow.IsMissing(table[column], []) ? member : set(member, table, column);
        }

        return x < 0 || SampleRow.IsMissing(table[x], []) || SampleRow.IsMissing(table[y], []) ? member
            : kind.Place(member, new Position(table.Number(x, -Limits.Metres, Limits.Metres), table.Number(y, -Limits.Metres, Limits.Metres)));
    }
}
