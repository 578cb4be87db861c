namespace CellMatch.Formats.Networks;

/// <summary>Merges the readings that a user has of one cell.</summary>
internal static class RepeatedReadings
{
    public static string Describe(MergeRule rule) => rule switch
    {
        MergeRule.Mean => "their mean in linear power",
        MergeRule.MeanDb => "their mean in dB",
        MergeRule.Median => "their median",
        MergeRule.Max => "keeping the strongest",
        MergeRule.Min => "keeping the weakest",
        MergeRule.First => "keeping the first",
        _ => "keeping the last",
    };

    /// <summary>Merges in place, drops what comes to 0, and counts the readings beyond each pair's first.</summary>
    /// <param name="readings">Each user's readings in the order of the file.</param>
    /// <param name="rule">How to merge.</param>
    /// <param name="refusal">The error for a user and a cell under <see cref="MergeRule.Refuse"/>.</param>
    public static int Merge(SparseRows readings, MergeRule rule, Func<int, int, InputException> refusal)
    {
        int[] rowStart = readings.RowStart;
        var order = new long[Enumerable.Range(0, readings.RowCount).Select(user => rowStart[user + 1] - rowStart[user]).DefaultIfEmpty().Max()];
        int kept = 0, merged = 0;
        for (int user = 0; user < readings.RowCount; user++)
        {
            Range row = rowStart[user]..rowStart[user + 1];
            Span<int> cells = readings.Columns.AsSpan(row);
            Span<double> values = readings.Values.AsSpan(row);
            SortByCell(cells, values, order.AsSpan(0, cells.Length));
            rowStart[user] = kept;
            while (!cells.IsEmpty)
            {
                int count = RunLength(cells);
                if (count > 1 && rule == MergeRule.Refuse)
                {
                    throw refusal(user, cells[0]);
                }

                double value = count == 1 ? values[0] : Combine(values[..count], rule);
                readings.Columns[kept] = cells[0];
                readings.Values[kept] = value;
                kept += value > 0 ? 1 : 0;
                merged += count - 1;
                cells = cells[count..];
                values = values[count..];
            }
        }

        rowStart[^1] = kept;
        return merged;
    }

    // A reading's place below its cell keeps the order of the file among equals.
    private static void SortByCell(Span<int> cells, Span<double> values, Span<long> order)
    {
        for (int at = 0; at < cells.Length; at++)
        {
            order[at] = ((long)cells[at] << 32) | (uint)at;
        }

        order.Sort(values);
        for (int at = 0; at < cells.Length; at++)
        {
            cells[at] = (int)(order[at] >> 32);
        }
    }

    private static int RunLength(ReadOnlySpan<int> cells)
    {
        int count = 1;
        while (count < cells.Length && cells[count] == cells[0])
        {
            count++;
        }

        return count;
    }

    private static double Combine(Span<double> readings, MergeRule rule)
    {
        if (rule is MergeRule.First or MergeRule.Last)
        {
            return readings[rule == MergeRule.First ? 0 : ^1];
        }

        // Sorted, the sums do not depend on the order of the rows either.
        readings.Sort();
        if (rule is MergeRule.Min or MergeRule.Max)
        {
            return readings[rule == MergeRule.Min ? 0 : ^1];
        }

        readings = rule == MergeRule.Median ? readings[((readings.Length - 1) / 2)..((readings.Length / 2) + 1)] : readings;
        if (readings[0] == readings[^1])
        {
            return readings[0];
        }

        double sum = 0;
        foreach (double reading in readings)
        {
            sum += rule == MergeRule.Mean ? reading : Math.Log(reading);
        }

        return rule == MergeRule.Mean ? sum / readings.Length : Math.Exp(sum / readings.Length);
    }
}
