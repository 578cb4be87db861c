using System.Text.Json;
using CellMatch.Formats.Text;
using CellMatch.Native.Wire;
using CellMatch.Reports.Figures;
using CellMatch.Studies;

namespace CellMatch.Native.Output;

/// <summary>Each metric of a study, laid out as the tool draws it, for matplotlib to draw.</summary>
internal static class StudyCharts
{
    public static void Write(Utf8JsonWriter json, StudyResult result)
    {
        json.WriteStartObject();
        foreach (Metric metric in result.Plan.Metrics)
        {
            json.WriteStartObject(metric.Name);
            json.WriteBoolean("is_drawn", result.Study.Output.Figures?.Contains(metric) ?? metric.IsDrawn);
            Write(json, new StudyChart(result, metric).Whole);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, LineChart chart)
    {
        json.WriteString("xlabel", chart.XLabel);
        json.WriteString("ylabel", chart.YLabel);
        json.WriteString("xscale", chart.LogX ? "log" : "linear");
        json.WriteString("yscale", chart.LogY ? "log" : "linear");
        json.WriteNumber("width_in", chart.WidthInches);
        json.WriteString("intervals", chart.Intervals == IntervalStyle.None ? "none" : chart.HasBands ? "bands" : "bars");
        Write(json, "xlim", chart.XRange is var (left, right) ? [left, right] : []);
        Write(json, "ylim", chart.YRange is var (bottom, top) ? [bottom, top] : []);
        json.WritePropertyName("categories");
        json.WriteList(chart.Categories ?? [], json.WriteStringValue);
        json.WritePropertyName("curves");
        json.WriteList(chart.Curves, curve =>
        {
            json.WriteStartObject();
            json.WriteString("label", curve.Label);
            RuleKeywords.Write(json, "family", curve.Family);
            Write(json, "x", curve.Points.Select(point => point.X));
            Write(json, "y", curve.Points.Select(point => point.Y));
            Write(json, "error", curve.Points.Select(point => point.Error));
            json.WriteEndObject();
        });
    }

    private static void Write(Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WritePropertyName(name);
        json.WriteList(values, value => json.WriteRawValue(double.IsFinite(value) ? NumberText.Exact(value) : "null"));
    }
}
