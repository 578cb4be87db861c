namespace CellMatch.Formats.Networks;

/// <summary>Finds, by their values alone, the columns of coordinates, times or counters that no name gave away.</summary>
internal static class StrayColumns
{
    /// <summary>A gain of 1, or 0 dBm: more than a real link has.</summary>
    private const double Loud = 1;

    private const double Quiet = 0.05, Far = 1000, Timestamp = 1e9;

    /// <summary>Throws at a column that cannot hold readings, and returns a warning about one that may not. Columns that the user chose are trusted.</summary>
    public static string? Review(string path, SparseRows matrix, IReadOnlyList<string> names, ValueScale scale, ReadOptions options)
    {
        if (options.Columns.Count > 0)
        {
            return null;
        }

        var columns = new (int Count, int Loud, double Min, double Max)[matrix.ColumnCount];
        for (int at = 0; at < matrix.EntryCount; at++)
        {
            ref var column = ref columns[matrix.Columns[at]];
            double value = matrix.Values[at];
            column = (column.Count + 1, column.Loud + (value >= Loud ? 1 : 0), column.Count == 0 ? value : Math.Min(column.Min, value), Math.Max(column.Max, value));
        }

        bool mostAreQuiet = scale.HasRealLevels && 3 * columns.Count(column => column.Count > 0 && column.Max < Quiet) >= columns.Count(column => column.Count > 0);
        int stray = Array.FindIndex(columns, column => column.Count > 1
            && ((mostAreQuiet && column.Max > Loud && 2 * column.Loud > column.Count) || (column.Min > Timestamp && column.Min < column.Max && column.Max < 1.1 * column.Min)));
        if (stray >= 0)
        {
            throw new InputException(
                path, $"column {Names.Quote(names[stray])}", "Its values are unlike the other columns', and look like coordinates, times or a counter.",
                "Leave it out with --skip-columns, or name the columns of values with --columns.");
        }

        // Readings vary by many dB from row to row; a latitude or a longitude taken for dB varies by a fraction of one.
        int steady = scale.Unit == ValueUnit.Linear || !columns.Any(column => column.Max > 2 * column.Min) ? -1
            : Array.FindIndex(columns, column => column.Count > 2 && column.Count == matrix.RowCount && column.Max > column.Min && column.Max < 1.05 * column.Min);

        // Small numbers taken for losses, or any beside normalised gains, are possible; but hardly in every row, and far above the rest.
        double typical = columns.Select(column => column.Max).Order().ElementAt((columns.Length - 1) / 2);
        int strong = Array.FindIndex(columns, column => column.Count > 2 && typical > 0 && column.Min > Far * typical);
        return steady < 0 && strong < 0 ? null : $"Warning: the column {Names.Quote(names[steady < 0 ? strong : steady])} "
            + $"{(steady < 0 ? "is far stronger than the others in every row" : "hardly varies")}. If it holds a coordinate or an id, leave it out with --skip-columns.";
    }
}
