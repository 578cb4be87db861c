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
    public static (SparseRows Values, int Merged) Merge(SparseRows readings, MergeRule rule, Func<int, int, InputException> refusal)
    {
        var (rowStart, cells, values) = (readings.RowStart, readings.Columns, readings.Values);
        var order = new long[Enumerable.Range(0, readings.RowCount).Max(user => rowStart[user + 1] - rowStart[user])];
        int kept = 0, merged = 0;
        for (int user = 0; user < readings.RowCount; user++)
        {
            int start = rowStart[user], count = rowStart[user + 1] - start;

            // A reading's place below its cell keeps the order of the file among equals.
            for (int i = 0; i < count; i++)
            {
                order[i] = ((long)cells[start + i] << 32) | (uint)i;
            }

            order.AsSpan(0, count).Sort(values.AsSpan(start, count));
            rowStart[user] = kept;
            for (int first = 0, end; first < count; first = end)
            {
                int cell = (int)(order[first] >> 32);
                for (end = first + 1; end < count && order[end] >> 32 == cell; end++)
                {
                    merged += rule != MergeRule.Refuse ? 1 : throw refusal(user, cell);
                }

                (cells[kept], values[kept]) =
                    (cell, end - first == 1 ? values[start + first] : Combine(values.AsSpan(start + first, end - first), rule));
                kept += values[kept] > 0 ? 1 : 0;
            }
        }

        rowStart[^1] = kept;
        return (readings, merged);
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
        double sum = 0;
        foreach (double reading in readings)
        {
            sum += rule == MergeRule.Mean ? reading : Math.Log(reading);
        }

        return readings[0] == readings[^1] ? readings[0] : rule == MergeRule.Mean ? sum / readings.Length : Math.Exp(sum / readings.Length);
    }
}
