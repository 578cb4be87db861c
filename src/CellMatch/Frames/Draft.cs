namespace CellMatch.Frames;

/// <summary>A frame in the making: different columns, each with a length above 0. Immutable.</summary>
internal sealed class Draft
{
    /// <summary>Leaves out columns without length or users, and joins equal ones.</summary>
    public Draft(IReadOnlyList<Column> columns, IReadOnlyList<double> lengths)
    {
        OrderedDictionary<Column, double> joined = [];
        for (int i = 0; i < columns.Count; i++)
        {
            if (lengths[i] > 0 && columns[i].Users.Length > 0)
            {
                joined[columns[i]] = joined.GetValueOrDefault(columns[i]) + lengths[i];
            }
        }

        Columns = [.. joined.Keys];
        Lengths = [.. joined.Values];
    }

    public static Draft Empty { get; } = new([], []);

    public Column[] Columns { get; }

    public double[] Lengths { get; }

    public double TotalLength => Lengths.Sum();

    public static double[] Throughputs(IReadOnlyList<Column> columns, IReadOnlyList<double> lengths, int userCount)
    {
        var throughputs = new double[userCount];
        for (int i = 0; i < columns.Count; i++)
        {
            if (lengths[i] > 0)
            {
                columns[i].AddTo(throughputs, lengths[i]);
            }
        }

        return throughputs;
    }

    public double[] Throughputs(int userCount) => Throughputs(Columns, Lengths, userCount);

    /// <summary>The same draft with lengths that sum to 1.</summary>
    public Draft AsShares()
    {
        double total = TotalLength;
        return new Draft(Columns, Array.ConvertAll(Lengths, length => length / total));
    }
}
