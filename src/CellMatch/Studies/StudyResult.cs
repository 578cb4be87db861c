using CellMatch.Studies;

namespace CellMatch;

/// <summary>The estimates of a finished study. Immutable, and safe to share between threads.</summary>
public sealed class StudyResult
{
    private readonly Estimate[][] estimates;

    internal StudyResult(StudyPlan plan, Tally[][] tallies)
    {
        (Plan, estimates) = (plan, Array.ConvertAll(tallies, point => Array.ConvertAll(point, tally => tally.Estimate())));
        SweptKeys = [.. plan.Study.Axes.Select(axis => axis.Key.Name)];
        Rows = RowsOf(metric => metric != Metric.Seconds);
    }

    /// <summary>The names of the swept keys, in the study's order.</summary>
    internal IReadOnlyList<string> SweptKeys { get; }

    /// <summary>Every estimate: by point, then algorithm, then metric. Timings are left out, so the rows are the same on every run.</summary>
    public IReadOnlyList<StudyRow> Rows { get; }

    internal StudyPlan Plan { get; }

    internal Study Study => Plan.Study;

    internal IReadOnlyList<StudyRow> Timings => RowsOf(metric => metric == Metric.Seconds);

    /// <summary>Whether every gap is to a proved optimum.</summary>
    internal bool KnowsEveryOptimum => Rows.All(row => row.Metric != Metric.GapToBound);

    /// <summary>The estimate of a metric that the algorithm has. It is NaN for a delay that no drop has.</summary>
    internal Estimate At(int point, int algorithm, Metric metric)
    {
        Estimate estimate = estimates[point][Plan.ColumnOf(algorithm, metric)];
        return metric.IsDelay && estimate.Mean == 0 ? estimate with { Mean = double.NaN, Ci95 = double.NaN } : estimate;
    }

    private StudyRow[] RowsOf(Func<Metric, bool> isWanted) =>
    [
        .. from point in Enumerable.Range(0, Plan.PointCount)
           let values = SweptKeys.Zip(Study.ValuesAt(point)).ToDictionary().AsReadOnly()
           from column in Plan.Columns
           where isWanted(column.Metric)
           let isToBound = column.Metric == Metric.Gap && At(point, column.Algorithm, Metric.OptimumKnown).Mean < 1
           select new StudyRow(
               values, Plan.Contenders[column.Algorithm].Name, isToBound ? Metric.GapToBound : column.Metric.Name, At(point, column.Algorithm, column.Metric)),
    ];
}
