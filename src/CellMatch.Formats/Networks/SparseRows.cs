namespace CellMatch.Formats.Networks;

/// <summary>
/// A matrix of linear values. Row r owns the entries from <c>RowStart[r]</c> up to <c>RowStart[r + 1]</c>; the arrays may have
/// spare room after the last.
/// </summary>
internal sealed record SparseRows(int ColumnCount, int[] RowStart, int[] Columns, double[] Values)
{
    public int RowCount => RowStart.Length - 1;

    public int EntryCount => RowStart[^1];

    /// <summary>Sorts entries into rows by counting, and keeps their order within each row.</summary>
    public static SparseRows Group(int rowCount, int columnCount, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var rowStart = new int[rowCount + 1];
        foreach (var (row, _, _) in entries)
        {
            rowStart[row + 1]++;
        }

        for (int row = 0; row < rowCount; row++)
        {
            rowStart[row + 1] += rowStart[row];
        }

        var (next, columns, values) = (rowStart[..rowCount], new int[rowStart[^1]], new double[rowStart[^1]]);
        foreach (var (row, column, value) in entries)
        {
            int at = next[row]++;
            (columns[at], values[at]) = (column, value);
        }

        return new SparseRows(columnCount, rowStart, columns, values);
    }

    public SparseRows Transposed() => Group(ColumnCount, RowCount, Mirrored());

    public void DivideColumns(double[] divisors)
    {
        for (int at = 0; at < EntryCount; at++)
        {
            Values[at] /= divisors[Columns[at]];
        }
    }

    /// <summary>Gives up the arrays.</summary>
    public GainMatrix ToGains() => GainMatrix.Adopt(ColumnCount, RowStart, Columns, Values);

    private IEnumerable<(int, int, double)> Mirrored()
    {
        for (int row = 0; row < RowCount; row++)
        {
            for (int at = RowStart[row]; at < RowStart[row + 1]; at++)
            {
                yield return (Columns[at], row, Values[at]);
            }
        }
    }
}
