using System.Globalization;
using CellMatch.Studies;

namespace CellMatch.Reports.Paper;

/// <summary>A finished study, looked up by algorithm and swept values.</summary>
/// <param name="result">Its estimates.</param>
/// <param name="drops">Its per-drop values by point, then drop, then column; empty if it kept none.</param>
internal sealed class Measurements(StudyResult result, ILookup<int, double[]> drops)
{
    private Study Study => result.Study;

    /// <summary>The values of a swept key, by its place in the study file.</summary>
    public IReadOnlyList<object> Swept(int axis) => Study.Axes[axis].Values;

    /// <summary>A metric at the point with these swept values, in the order of the study file.</summary>
    public Estimate Of(Metric metric, string algorithm, params object[] point) => result.At(IndexOf(point), IndexOf(algorithm), metric);

    public IEnumerable<Estimate> Everywhere(Metric metric, string algorithm) =>
        Enumerable.Range(0, result.Plan.PointCount).Select(point => result.At(point, IndexOf(algorithm), metric));

    /// <summary>
    /// How far one curve lies above another, on average over the first swept key. A curve is an algorithm and a value of the second
    /// key. Both saw the same drops, so the interval comes from the drop-by-drop differences.
    /// </summary>
    public Estimate Lead(Metric metric, (string Algorithm, object Value) curve, (string Algorithm, object Value) other) =>
        Tally.MeanOf(DropMeans(metric, curve).Zip(DropMeans(metric, other), (left, right) => left - right));

    private static bool Same(object left, object right) =>
        Convert.ToString(left, CultureInfo.InvariantCulture) == Convert.ToString(right, CultureInfo.InvariantCulture);

    private IEnumerable<double> DropMeans(Metric metric, (string Algorithm, object Value) curve)
    {
        int column = result.Plan.ColumnOf(IndexOf(curve.Algorithm), metric);
        return Swept(0).Select(x => drops[IndexOf([x, curve.Value])].Select(values => values[column] / Swept(0).Count))
            .Aggregate((sums, next) => sums.Zip(next, (sum, value) => sum + value));
    }

    private int IndexOf(object[] values) =>
        Enumerable.Range(0, result.Plan.PointCount).First(point => Study.ValuesAt(point).Zip(values, Same).All(same => same));

    private int IndexOf(string algorithm) => Study.Algorithms.Index().First(known => known.Item.Name == algorithm).Index;
}
