namespace CellMatch.Formats.Networks;

/// <summary>
/// A matrix of linear values. Row r owns the entries from <c>RowStart[r]</c> up to <c>RowStart[r + 1]</c>; the arrays may have
/// spare room after the last.
/// </summary>
internal sealed record SparseRows(int ColumnCount, int[] RowStart, int[] Columns, double[] Values)
{
    public int RowCount => RowStart.Length - 1;

    public int EntryCount => RowStart[^1];

    /// <summary>A matrix whose entries are all still to be written.</summary>
    /// <param name="columnCount">Its columns.</param>
    /// <param name="counts">A 0, and then each row's number of entries. It becomes the row starts.</param>
    public static SparseRows OfCounts(int columnCount, int[] counts)
    {
        for (int row = 1; row < counts.Length; row++)
        {
            counts[row] += counts[row - 1];
        }

        return new SparseRows(columnCount, counts, GC.AllocateUninitializedArray<int>(counts[^1]), GC.AllocateUninitializedArray<double>(counts[^1]));
    }

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(RowStart[row]..RowStart[row + 1]);

    public SparseRows Transposed()
    {
        var counts = new int[ColumnCount + 1];
        foreach (int column in Columns.AsSpan(0, EntryCount))
        {
            counts[column + 1]++;
        }

        SparseRows turned = OfCounts(RowCount, counts);
        int[] next = [.. turned.RowStart];
        for (int row = 0; row < RowCount; row++)
        {
            for (int at = RowStart[row]; at < RowStart[row + 1]; at++)
            {
                int to = next[Columns[at]]++;
                turned.Columns[to] = row;
                turned.Values[to] = Values[at];
            }
        }

        return turned;
    }

    public void DivideColumns(double[] divisors)
    {
        for (int at = 0; at < EntryCount; at++)
        {
            Values[at] /= divisors[Columns[at]];
        }
    }

    /// <summary>Gives up the arrays.</summary>
    public GainMatrix ToGains() => GainMatrix.Adopt(ColumnCount, RowStart, Columns, Values);
}
