using CellMatch.Radio;
using CellMatch.Studies;

namespace CellMatch;

/// <summary>The estimates of a finished study. Immutable, and safe to share between threads.</summary>
public sealed class StudyResult
{
    /// <summary>By group of points, in the order of its tallies.</summary>
    private readonly Estimate[][] estimates;
    private readonly IReadOnlyDictionary<string, object>[] points;

    internal StudyResult(StudyPlan plan, Tally[][] tallies)
    {
        (Plan, estimates) = (plan, Array.ConvertAll(tallies, group => Array.ConvertAll(group, tally => tally.Estimate())));
        SweptKeys = [.. plan.Study.Axes.Select(axis => axis.Key.Name)];
        points = [.. Enumerable.Range(0, plan.PointCount).Select(point => SweptKeys.Zip(Study.ValuesAt(point)).ToDictionary().AsReadOnly())];
        Rows = RowsOf(metric => metric != Metric.Seconds);
    }

    /// <summary>The names of the swept keys, in the study's order.</summary>
    internal IReadOnlyList<string> SweptKeys { get; }

    /// <summary>Every estimate: by point, then algorithm, then metric. Timings are left out, so the rows are the same on every run.</summary>
    public IReadOnlyList<StudyRow> Rows { get; }

    /// <summary>The differences on the same drops, by point: between the algorithms, and then between the values of each of <see cref="Study.DifferenceKeys"/>.</summary>
    public IReadOnlyList<StudyDifference> Differences => field ??= ListDifferences();

    /// <summary>Each drop's metrics: by point, then drop, then algorithm. It is empty without <see cref="Study.KeepsDrops"/>.</summary>
    public IEnumerable<StudyDrop> Drops
    {
        get
        {
            ILookup<int, int> columnsOf = Enumerable.Range(0, Plan.Columns.Length).Where(column => Plan.Columns[column].Metric != Metric.Seconds)
                .ToLookup(column => Plan.Columns[column].Algorithm);
            return
                from row in KeptRows ?? []
                from columns in columnsOf
                where row.Has(columns.First())
                select new StudyDrop(
                    points[row.Point], row.Drop, Plan.Contenders[columns.Key].Name,
                    columns.ToDictionary(column => Plan.Columns[column].Metric.Name, column => row.Values[column]).AsReadOnly());
        }
    }

    /// <summary>Null unless the drops were kept in memory.</summary>
    internal IEnumerable<DropRow>? KeptRows { get; init; }

    internal StudyPlan Plan { get; }

    internal Study Study => Plan.Study;

    internal IReadOnlyList<StudyRow> Timings => RowsOf(metric => metric == Metric.Seconds);

    /// <summary>Whether every gap is to a proved optimum.</summary>
    internal bool KnowsEveryOptimum => Rows.All(row => row.Metric != Metric.GapToBound);

    /// <summary>The estimate of a metric that the algorithm has. It is NaN for a delay that no drop has.</summary>
    internal Estimate At(int point, int algorithm, Metric metric)
    {
        var (group, member) = Plan.Groups.PlaceOf(point);
        Estimate estimate = estimates[group][(member * Plan.Columns.Length) + Plan.ColumnOf(algorithm, metric)];
        return metric.IsDelay && estimate.Mean == 0 ? estimate with { Mean = double.NaN, Ci95 = double.NaN } : estimate;
    }

    private StudyRow[] RowsOf(Func<Metric, bool> isWanted) =>
    [
        .. from point in Enumerable.Range(0, Plan.PointCount)
           from column in Plan.Columns
           where isWanted(column.Metric)
           select new StudyRow(
               points[point], Plan.Contenders[column.Algorithm].Name, IsToBound(point, column) ? Metric.GapToBound : column.Metric.Name,
               At(point, column.Algorithm, column.Metric)),
    ];

    private bool IsToBound(int point, (int Algorithm, Metric Metric) column) => column.Metric == Metric.Gap && At(point, column.Algorithm, Metric.OptimumKnown).Mean < 1;

    private StudyDifference[] ListDifferences()
    {
        ILookup<int, int> contrastsOf = Enumerable.Range(0, Plan.Contrasts.Length).ToLookup(at => Plan.Contrasts[at].Member);
        return
        [
            .. from point in Enumerable.Range(0, Plan.PointCount)
               let place = Plan.Groups.PlaceOf(point)
               from at in contrastsOf[place.Member]
               select DifferenceOf(place.Group, Plan.Contrasts[at], estimates[place.Group][Plan.ValuesOfUnit + at]),
        ];
    }

    private StudyDifference DifferenceOf(int group, Contrast contrast, Estimate estimate)
    {
        int point = Plan.Groups.PointOf(group, contrast.Member);
        int otherPoint = Plan.Groups.PointOf(group, contrast.OtherMember);
        var first = Plan.Columns[contrast.Column];
        var second = Plan.Columns[contrast.OtherColumn];
        string metric = IsToBound(point, first) || IsToBound(otherPoint, second) ? Metric.GapToBound : first.Metric.Name;
        string? key = SweptKeys.FirstOrDefault(swept => !points[point][swept].Equals(points[otherPoint][swept]));
        return new StudyDifference(
            new StudyRow(points[point], Plan.Contenders[first.Algorithm].Name, metric, estimate.Drops == 0 ? estimate with { Mean = double.NaN } : estimate),
            key is null ? Plan.Contenders[second.Algorithm].Name : $"{key}={ScenarioKey.Format(points[otherPoint][key])}");
    }
}
