namespace CellMatch.Formats.Networks;

/// <summary>Collects a matrix row after row.</summary>
internal sealed class SparseRowsBuilder(string path)
{
    /// <summary>Room for this many entries is kept for a batch's next network. More would be held all through a large solve.</summary>
    private const int KeptCapacity = 1 << 16;

    private readonly List<int> rowStart = [0], columns = [];
    private readonly List<double> values = [];

    public int RowCount => rowStart.Count - 1;

    /// <summary>Adds to the current row. A value of 0 is not heard, and takes no room.</summary>
    public void Add(int column, double value)
    {
        if (value != 0)
        {
            columns.Add(columns.Count < Limits.Entries ? column : throw Limits.Exceeded(path, null, Limits.Entries, "heard pairs"));
            values.Add(value);
        }
    }

    public void EndRow() => rowStart.Add(RowCount < Limits.Users ? columns.Count : throw Limits.Exceeded(path, null, Limits.Users, "rows"));

    /// <summary>The matrix so far. The builder is then empty.</summary>
    public SparseRows Take(int columnCount)
    {
        var rows = new SparseRows(columnCount, Drain(rowStart), Drain(columns), Drain(values));
        rowStart.Add(0);
        return rows;
    }

    private static T[] Drain<T>(List<T> list)
    {
        T[] items = [.. list];
        list.Clear();
        list.Capacity = Math.Min(list.Capacity, KeptCapacity);
        return items;
    }
}
