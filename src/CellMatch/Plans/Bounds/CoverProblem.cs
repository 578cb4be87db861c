using CellMatch.Plans.Search;

namespace CellMatch.Plans.Bounds;

/// <summary>
/// What is left of a plan without interference: choose columns of the least cost whose rows weigh enough. Columns are cells, and rows are
/// points. Columns that have been taken or ruled out are gone, and so are the rows that they cover. Immutable.
/// </summary>
internal sealed record CoverProblem(int[] Cells, int[][] RowsOf, double[] Costs, int[] Capacities, int[] Points, double[] Weights)
{
    /// <summary>The cost of the columns that have been taken, and their cells.</summary>
    public double Paid { get; init; }

    public int[] Taken { get; init; } = [];

    /// <summary>The weight of the rows that they cover.</summary>
    public double Covered { get; init; }

    public double Weight => Weights.Sum();

    public long Size => RowsOf.Sum(rows => (long)rows.Length + 4) + (4L * Points.Length);

    /// <summary>With the always-on and the required cells taken.</summary>
    public static CoverProblem Of(PlanProblem problem)
    {
        int[] all = [.. Enumerable.Range(0, problem.Costs.Length)];
        var whole = new CoverProblem(all, problem.PointsOf, problem.Costs, problem.Capacities, [.. Enumerable.Range(0, problem.Users.Length)], problem.Weights);
        return whole.With(Array.ConvertAll(all, cell => (sbyte)(problem.Network.IsAlwaysOn[cell] || problem.Choices[cell][^1] != PlanProblem.Off ? 1 : 0)));
    }

    /// <summary>With the columns marked 1 taken, and those marked -1 ruled out. A column with a capacity stays when it is taken, at no further cost.</summary>
    public CoverProblem With(sbyte[] marks)
    {
        const int Unreached = -1, IsCovered = -2, Open = -3;
        int[] rowOf = Array.ConvertAll(Points, _ => Unreached);
        for (int column = 0; column < marks.Length; column++)
        {
            bool covers = marks[column] > 0 && Capacities[column] == int.MaxValue;
            foreach (int row in marks[column] < 0 ? [] : RowsOf[column])
            {
                rowOf[row] = covers || rowOf[row] == IsCovered ? IsCovered : Open;
            }
        }

        List<int> rows = [];
        double covered = Covered;
        for (int row = 0; row < rowOf.Length; row++)
        {
            covered += rowOf[row] == IsCovered ? Weights[row] : 0;
            if (rowOf[row] == Open)
            {
                rowOf[row] = rows.Count;
                rows.Add(row);
            }
        }

        int[][] left = [.. RowsOf.Select((own, column) => marks[column] < 0 ? [] : Renumbered(own, rowOf))];
        int[] kept = [.. Enumerable.Range(0, marks.Length).Where(column => left[column].Length > 0)];
        int[] taken = [.. Enumerable.Range(0, marks.Length).Where(column => marks[column] > 0)];
        return new CoverProblem(
            Array.ConvertAll(kept, column => Cells[column]),
            Array.ConvertAll(kept, column => left[column]),
            Array.ConvertAll(kept, column => marks[column] > 0 ? 0 : Costs[column]),
            Array.ConvertAll(kept, column => Capacities[column] < left[column].Length ? Capacities[column] : int.MaxValue),
            [.. rows.Select(row => Points[row])],
            [.. rows.Select(row => Weights[row])])
        {
            Paid = Paid + taken.Sum(column => Costs[column]),
            Taken = [.. Taken, .. taken.Select(column => Cells[column])],
            Covered = covered,
        };
    }

    private static int[] Renumbered(int[] rows, int[] rowOf)
    {
        int count = 0;
        foreach (int row in rows)
        {
            count += rowOf[row] >= 0 ? 1 : 0;
        }

        var renumbered = new int[count];
        count = 0;
        foreach (int row in rows)
        {
            if (rowOf[row] >= 0)
            {
                renumbered[count++] = rowOf[row];
            }
        }

        return renumbered;
    }
}
