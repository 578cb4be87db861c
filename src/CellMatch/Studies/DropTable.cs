namespace CellMatch.Studies;

/// <summary>The values of one drop at one point, by the plan's columns. The array is reused for the next row.</summary>
internal readonly record struct DropRow(int Point, long Drop, double[] Values)
{
    /// <summary>Whether the algorithm with this first column saw the drop.</summary>
    public bool Has(int firstColumn) => !double.IsNaN(Values[firstColumn]);
}

/// <summary>The values of every drop of a study that runs whole, in memory.</summary>
internal sealed class DropTable
{
    private readonly StudyPlan plan;
    private readonly double[] values;

    /// <exception cref="ScenarioException">They would not fit in an array.</exception>
    public DropTable(StudyPlan plan)
    {
        double count = (double)plan.DropCount * plan.Columns.Length;
        this.plan = plan;
        values = count <= Array.MaxLength ? new double[(int)count] : throw new ScenarioException(
            "per_drop", $"The drops have {count:g3} values, which is too many to keep in memory. Take fewer drops, or let the tool write drops.csv.");
    }

    /// <summary>A <see cref="RowSink"/>.</summary>
    public void Write(long firstUnit, ReadOnlySpan<double> ofUnits) => ofUnits.CopyTo(values.AsSpan((int)(firstUnit * plan.ValuesOfUnit)));

    /// <summary>By point and drop.</summary>
    public IEnumerable<DropRow> Rows()
    {
        var row = new double[plan.Columns.Length];
        for (int point = 0; point < plan.PointCount; point++)
        {
            var (group, member) = plan.Groups.PlaceOf(point);
            for (long drop = 0; drop < plan.Study.Drops; drop++)
            {
                Array.Copy(values, (((group * plan.Study.Drops) + drop) * plan.ValuesOfUnit) + (member * row.Length), row, 0, row.Length);
                yield return new DropRow(point, drop, row);
            }
        }
    }
}
