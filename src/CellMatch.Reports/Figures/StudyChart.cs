using System.Globalization;
using CellMatch.Radio;
using CellMatch.Studies;

namespace CellMatch.Reports.Figures;

/// <summary>Lays a metric of a study out as curves: one swept key along x, and a curve for each algorithm and combination of the other keys.</summary>
internal sealed class StudyChart
{
    private const int MostCurves = 12, MostGroups = 6;

    private readonly StudyResult result;
    private readonly Metric metric;
    private readonly int xAt;
    private readonly int[] algorithms;
    private readonly IGrouping<string, int>[] groups;

    public StudyChart(StudyResult result, Metric metric)
    {
        (this.result, this.metric) = (result, metric);
        xAt = Study.Axes.Index().OrderByDescending(axis => (axis.Item.Key.Name == Study.Output.XAxis, axis.Item.IsNumeric, axis.Item.Values.Count))
            .Select(axis => axis.Index).FirstOrDefault(-1);
        algorithms = [.. Enumerable.Range(0, result.Plan.Contenders.Count).Where(algorithm => result.Plan.ColumnOf(algorithm, metric) >= 0)];
        groups = [.. Enumerable.Range(0, result.Plan.PointCount).GroupBy(point => string.Concat(
            Study.ValuesAt(point).Select((value, axis) => axis == xAt ? "" : ", " + Setting(Study.Axes[axis].Key, value))))];
    }

    public LineChart Whole => Chart(groups);

    /// <summary>As many charts as it takes to keep each legible.</summary>
    public IEnumerable<LineChart> Pages => groups.Chunk(Math.Clamp(MostCurves / algorithms.Length, 1, MostGroups)).Select(Chart);

    private Study Study => result.Study;

    private static string Text(object value) =>
        value is bool flag ? flag ? "on" : "off" : value is string text ? Printable(text) : ScenarioKey.Format(value).Replace('-', '\u2212');

    // A file name may hold characters that XML forbids, or that would break a label into lines.
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || !System.Xml.XmlConvert.IsXmlChar(letter) ? '?' : letter));

    private static string Setting(ScenarioKey key, object value)
    {
        // An abbreviation such as SINR keeps its capital in the middle of a label.
        string label = char.IsUpper(key.Label[1]) ? key.Label : char.ToLowerInvariant(key.Label[0]) + key.Label[1..];
        return $"{label}{(value is string ? ":" : "")} {Text(value)} {key.Unit}".TrimEnd();
    }

    /// <summary>Whether the values span two decades, and crowd at the low end as a geometric series does.</summary>
    private static bool SuitLogAxis(double[] values) =>
        values.Length > 2 && values.Min() > 0 && values.Max() >= 100 * values.Min() && values.Order().ElementAt((values.Length - 1) / 2) < values.Max() / 8;

    private LineChart Chart(IGrouping<string, int>[] shown)
    {
        SweepAxis? x = xAt < 0 ? null : Study.Axes[xAt];
        double[] xs = x is { IsNumeric: true } ? [.. x.Values.Select(value => Convert.ToDouble(value, CultureInfo.InvariantCulture))] : [];
        return new LineChart
        {
            XLabel = x?.Key.AxisLabel ?? "Algorithm",
            YLabel = metric == Metric.Gap && !result.KnowsEveryOptimum ? "Gap to the best bound (%)" : metric.LabelIn(Study),
            Categories = x is null ? [.. algorithms.Select(NameOf)] : x.IsNumeric ? null : [.. x.Values.Select(Text)],
            LogX = SuitLogAxis(xs) && !x!.Key.Unit.StartsWith("dB", StringComparison.Ordinal),
            LogY = metric == Metric.Seconds || metric.IsDelay,
            Curves = x is null ? [new Curve("", [.. algorithms.Select((algorithm, at) => Point(at, 0, algorithm))])] :
            [
                .. from g in Enumerable.Range(0, shown.Length)
                   from algorithm in algorithms
                   select new Curve(NameOf(algorithm) + shown[g].Key, [.. shown[g].Select((point, at) => Point(x.IsNumeric ? xs[at] : at, point, algorithm))])
                   {
                       Family = groups.Length > 1 && algorithms.Length > 1 ? (g, algorithm) : null,
                   },
            ],
        };
    }

    private ChartPoint Point(double x, int point, int algorithm)
    {
        Estimate estimate = result.At(point, algorithm, metric).Times(metric.IsShare ? 100 : 1);
        return new ChartPoint(x, estimate.Mean, estimate.Ci95);
    }

    private string NameOf(int algorithm)
    {
        var (name, drops, _) = result.Plan.Contenders[algorithm];
        return drops < Study.Drops ? FormattableString.Invariant($"{name} ({drops:N0} drops)") : name;
    }
}
