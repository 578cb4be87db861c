using CellMatch.Radio;
using CellMatch.Reports.Figures;
using CellMatch.Studies;

namespace CellMatch.Reports;

/// <summary>Draws the results of studies: labelled axes, 95% intervals, and curves that differ in greyscale too.</summary>
public static class StudyFigures
{
    /// <summary>The most figures of one metric. A sweep that needs more is for the user's own plots of the summary.</summary>
    private const int MostPages = 10;

    /// <summary>Draws one metric against a swept key, with a curve for each algorithm and each combination of the other swept keys.</summary>
    /// <param name="result">The finished study.</param>
    /// <param name="metric">A name as in <see cref="StudyRow.Metric"/>, such as <c>served</c>.</param>
    /// <param name="stream">Where the figure goes. It stays open.</param>
    /// <param name="format">The file format.</param>
    /// <param name="style">Its width, names, ranges and intervals; null for those of the study file, if any.</param>
    /// <exception cref="ArgumentException">The study has no such metric, or the style makes no sense for it.</exception>
    /// <exception cref="DllNotFoundException">The native graphics libraries do not load. The message has the remedy.</exception>
    public static void Write(StudyResult result, string metric, Stream stream, FigureFormat format, FigureStyle? style = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(stream);
        string name = metric == Metric.GapToBound ? Metric.Gap.Name : metric;
        Metric drawn = Array.Find(result.Plan.Metrics, known => known.Name == name) ?? throw new ArgumentException(
            $"The study has no metric '{metric}'. It has {string.Join(", ", result.Plan.Metrics.Select(known => known.Name))}.", nameof(metric));
        new StudyChart(result, drawn, style).Whole.Write(stream, format);
    }

    /// <summary>The figures that a study asks for, each with its file name.</summary>
    internal static IEnumerable<(string Name, Figure Figure)> Of(StudyResult result, Action<string> note)
    {
        if (result.Study.Output.Map)
        {
            Scenario scenario = result.Plan.Points[0].Scenario;
            double? radius = scenario.Applies(ScenarioKeys.Radius) ? scenario.Number(ScenarioKeys.Radius) : null;
            yield return ("map", new NetworkMap(result.Plan.Sample(), radius) { XLabel = "x (m)", YLabel = "y (m)", WidthInches = result.Study.Output.Style.WidthInches });
        }

        foreach (Metric metric in result.Study.Output.Figures ?? [.. result.Plan.Metrics.Where(metric => metric.IsDrawn)])
        {
            LineChart[] pages = [.. new StudyChart(result, metric).Pages.Take(MostPages + 1)];
            foreach (var (at, page) in pages.Take(MostPages).Index())
            {
                yield return (pages.Length == 1 ? metric.Name : $"{metric.Name}-{at + 1}", page);
            }

            if (pages[0].LettersWithoutGlyph() is [_, ..] letters)
            {
                note($"The figures' font lacks the characters '{letters}', so those of '{metric.Name}' show boxes. It has Latin, Greek and Cyrillic letters.");
            }

            if (pages.Length > MostPages)
            {
                note($"The curves of '{metric.Name}' fill more than {MostPages} figures, and only those are drawn. The summary has every point.");
            }
        }
    }
}
