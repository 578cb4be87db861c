using CellMatch.Studies;

namespace CellMatch.Reports.Figures;

/// <summary>Lays a metric of a study out as curves: one swept key along x, and a curve for each algorithm and combination of the other keys.</summary>
internal sealed class StudyChart
{
    private const int MostCurves = 12, MostGroups = 6;

    private readonly StudyResult result;
    private readonly Metric metric;
    private readonly FigureStyle style;
    private readonly FigureLayout layout;
    private readonly CurveLabels labels;
    private readonly int[] algorithms;

    /// <summary>The points along x, for each combination of the other keys.</summary>
    private readonly int[][] groups;

    /// <param name="result">The finished study.</param>
    /// <param name="metric">One of its metrics.</param>
    /// <param name="style">Null for the study's own.</param>
    public StudyChart(StudyResult result, Metric metric, FigureStyle? style = null)
    {
        this.result = result;
        this.metric = metric;
        this.style = style ?? Study.Output.StyleOf(metric);
        layout = new FigureLayout(Study, this.style);
        labels = new CurveLabels(Study, layout.Names);
        algorithms = [.. Enumerable.Range(0, result.Plan.Contenders.Count).Where(algorithm => result.Plan.ColumnOf(algorithm, metric) >= 0)];
        groups = [.. Enumerable.Range(0, result.Plan.PointCount).GroupBy(point => string.Concat(SettingsAt(point))).Select(group => group.ToArray())];
    }

    public LineChart Whole => Chart(groups);

    /// <summary>As many charts as it takes to keep each legible.</summary>
    public IEnumerable<LineChart> Pages => groups.Chunk(Math.Clamp(MostCurves / algorithms.Length, 1, MostGroups)).Select(Chart);

    private Study Study => result.Study;

    private static CurvePart PartOf(int algorithm) => new(FigureLayout.Algorithms, algorithm);

    /// <summary>Whether the values span two decades, and crowd at the low end as a geometric series does.</summary>
    private static bool SuitLogAxis(double[] values) =>
        values.Length > 2 && values.Min() > 0 && values.Max() >= 100 * values.Min() && values.Order().ElementAt((values.Length - 1) / 2) < values.Max() / 8;

    /// <summary>A point's values of the keys that are not along x.</summary>
    private IEnumerable<CurvePart> SettingsAt(int point) =>
        Study.PlacesAt(point).Select((place, axis) => new CurvePart(axis, place)).Where(part => part.Axis != layout.XAt);

    private LineChart Chart(int[][] shown)
    {
        SweepAxis? x = Study.Axes.ElementAtOrDefault(layout.XAt);
        IEnumerable<CurvePart> ticks = x is null ? algorithms.Select(PartOf) : x.Values.Select((_, place) => new CurvePart(layout.XAt, place));
        string ownYLabel = metric == Metric.Gap && !result.KnowsEveryOptimum ? "Gap to the best bound (%)" : metric.LabelIn(Study);
        return new LineChart
        {
            WidthInches = style.WidthInches,
            Intervals = style.Intervals,
            XLabel = CurveLabels.Printable(style.XLabel ?? x?.Key.AxisLabel ?? "Algorithm"),
            YLabel = CurveLabels.Printable(style.YLabel ?? ownYLabel),
            XRange = style.XRange,
            YRange = style.YRange,
            Categories = layout.XValues is null ? [.. ticks.Select(labels.OfTick)] : null,
            LogX = SuitLogAxis(layout.XValues ?? []) && !x!.Key.Unit.StartsWith("dB", StringComparison.Ordinal) && style.XRange is not { Min: <= 0 },
            LogY = (metric == Metric.Seconds || metric.IsDelay) && style.YRange is not { Min: <= 0 },
            Curves = x is null ? [new Curve("", [.. algorithms.Select((algorithm, at) => Point(at, 0, algorithm))])]
                : [.. shown.SelectMany(points => algorithms.Select((algorithm, at) => CurveOf(points, algorithm) with
                {
                    Family = groups.Length > 1 && algorithms.Length > 1 ? at : null,
                }))],
        };
    }

    private Curve CurveOf(int[] points, int algorithm) => new(
        labels.Of(SettingsAt(points[0]).Prepend(PartOf(algorithm))), [.. points.Select((point, at) => Point(layout.XValues?[at] ?? at, point, algorithm))]);

    private ChartPoint Point(double x, int point, int algorithm)
    {
        Estimate estimate = result.At(point, algorithm, metric).Times(metric.IsShare ? 100 : 1);
        return new ChartPoint(x, estimate.Mean, estimate.Ci95);
    }
}
