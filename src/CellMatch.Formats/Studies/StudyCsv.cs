using System.Globalization;
using CellMatch.Formats.Tables;
using CellMatch.Radio;
using CellMatch.Studies;

namespace CellMatch.Formats.Studies;

/// <summary>The tables of a study: its estimates, their differences, and a row for each drop and algorithm.</summary>
internal static class StudyCsv
{
    public static void WriteEstimates(TextWriter writer, IReadOnlyList<string> keys, IEnumerable<StudyRow> rows)
    {
        Csv.WriteRow(writer, [.. keys, "algorithm", "metric", "mean", "ci95", "drops"]);
        foreach (StudyRow row in rows)
        {
            Csv.WriteRow(writer, [.. Subject(keys, row), .. Figures(row)]);
        }
    }

    public static void WriteDifferences(TextWriter writer, IReadOnlyList<string> keys, IEnumerable<StudyDifference> rows)
    {
        Csv.WriteRow(writer, [.. keys, "algorithm", "against", "metric", "mean", "ci95", "drops"]);
        foreach (StudyDifference row in rows)
        {
            Csv.WriteRow(writer, [.. Subject(keys, row.Figures), Field(row.Against), .. Figures(row.Figures)]);
        }
    }

    public static void WriteDrops(TextWriter writer, StudyPlan plan, IEnumerable<DropRow> rows)
    {
        Metric[] metrics = [.. plan.Metrics.Where(metric => metric != Metric.Seconds)];
        int[][] columns = [.. plan.Contenders.Select((_, algorithm) => Array.ConvertAll(metrics, metric => plan.ColumnOf(algorithm, metric)))];
        string[] points = [.. Enumerable.Range(0, plan.PointCount)
            .Select(point => string.Concat(plan.Study.ValuesAt(point).Select(value => Field(value) + ",")))];
        Csv.WriteRow(writer, [.. plan.Study.Axes.Select(axis => axis.Key.Name), "drop", "algorithm", .. metrics.Select(metric => metric.Name)]);
        foreach (DropRow row in rows)
        {
            for (int algorithm = 0; algorithm < columns.Length; algorithm++)
            {
                if (row.Has(columns[algorithm][0]))
                {
                    Csv.WriteRow(writer, [
                        points[row.Point] + Field(row.Drop), Field(plan.Contenders[algorithm].Name),
                        .. columns[algorithm].Select(column => column < 0 ? "" : Number(row.Values[column]))]);
                }
            }
        }
    }

    private static string[] Subject(IReadOnlyList<string> keys, StudyRow row) => [.. keys.Select(key => Field(row.Point[key])), Field(row.Algorithm)];

    private static string[] Figures(StudyRow row) => [row.Metric, Number(row.Mean), Number(row.Ci95), Field(row.Drops)];

    private static string Field(object value) => value is string text ? Csv.Field(text) : ScenarioKey.Format(value);

    // Twelve digits are far more than sampling leaves, and they hide the last bits, in which machines' logarithms may differ.
    private static string Number(double value) => double.IsNaN(value) ? "" : value.ToString("g12", CultureInfo.InvariantCulture);
}
