using CellMatch.Formats;
using CellMatch.Formats.Studies;
using CellMatch.Radio;
using CellMatch.Reports;
using CellMatch.Studies;

namespace CellMatch.Cli.Studies;

/// <summary>A merged study: its files, and its summary for people.</summary>
/// <param name="Folder">Where it is.</param>
/// <param name="Shards">Its checkpoints.</param>
/// <param name="Result">Its estimates.</param>
internal sealed record FinishedStudy(StudyFolder Folder, ShardSet Shards, StudyResult Result)
{
    private const int MostRows = 40;

    /// <summary>The names of the figures that were drawn, without their endings.</summary>
    public List<string> Figures { get; } = [];

    public static string Ending(FigureFormat format) => "." + format.ToString().ToLowerInvariant();

    /// <summary>Merges the shards and writes every result. The caller has the folder alone.</summary>
    public static FinishedStudy Write(StudyFolder folder, ShardSet shards)
    {
        var finished = new FinishedStudy(folder, shards, shards.Merge());
        folder.RemoveDrafts();
        finished.WriteTables();
        finished.WriteFigures();
        return finished;
    }

    public void Print(TextWriter writer)
    {
        Study study = Result.Study;
        Metric[] shown = [.. Result.Plan.Metrics.Where(metric => metric.IsDrawn && metric != Metric.LongestWait)];
        int rows = Result.Plan.PointCount * Result.Plan.Contenders.Count;
        TextTable.Write(writer, study.Axes.Count + 1,
        [
            [.. Result.SweptKeys, "algorithm", .. shown.Select(Title)],
            .. Enumerable.Range(0, Math.Min(rows, MostRows)).Select(row => Math.DivRem(row, Result.Plan.Contenders.Count)).Select(at => (string[])
            [
                .. study.ValuesAt(at.Quotient).Select(ScenarioKey.Format), Result.Plan.Contenders[at.Remainder].Name,
                .. shown.Select(metric => Result.At(at.Quotient, at.Remainder, metric).Times(metric.IsShare ? 100 : 1).ToString()),
            ]),
        ]);
        writer.WriteLine(Terminal.Safe(
            $"{(rows > MostRows ? $"The first {MostRows} of {rows} rows. " : "")}Means with 95% intervals; all metrics are in {Folder.SummaryPath}"
            + (Figures.Count > 0 ? $", and figures in {Folder.FiguresPath}." : ".")));
        PrintDifferences(writer);
        if (!Result.KnowsEveryOptimum)
        {
            writer.WriteLine($"The optimum of some drops is not proved. There the gap is to the best bound, and is named {Metric.GapToBound}.");
            writer.WriteLine("A higher work_limit or reference_work proves more.");
        }
    }

    private void PrintDifferences(TextWriter writer)
    {
        if (!Result.Plan.HasDifferences)
        {
            writer.WriteLine("There is no differences.csv: an earlier release began this study, and its checkpoints hold no differences. Run it in a new folder for them.");
            return;
        }

        if (Result.Differences.Count > 0)
        {
            writer.WriteLine(Terminal.Safe($"Differences on the same drops are in {Folder.DifferencesPath}."));
        }

        if (Result.Study is { DifferenceKeys: null, PointCount: > Study.MostPointsToCompareAll })
        {
            writer.WriteLine($"A sweep of over {Study.MostPointsToCompareAll} points compares the values of a key only if the study lists it in 'differences'.");
        }
    }

    private string Title(Metric metric) =>
        (metric == Metric.Gap && !Result.KnowsEveryOptimum ? Metric.GapToBound : metric.Name) + (metric.IsShare ? " (%)" : "");

    private void WriteTables()
    {
        if (Result.Study.Output.PerDrop)
        {
            AtomicFile.WriteText(Folder["drops.csv"], writer => StudyCsv.WriteDrops(writer, Result.Plan, Shards.Rows().Select(UnlessInterrupted)));
        }

        AtomicFile.WriteText(Folder["timings.csv"], writer => StudyCsv.WriteEstimates(writer, Result.SweptKeys, Result.Timings));
        if (Result.Plan.HasDifferences)
        {
            StudyFile.WriteDifferences(Folder.DifferencesPath, Result);
        }

        StudyFile.WriteSummary(Folder.SummaryPath, Result);
    }

    private static T UnlessInterrupted<T>(T item) => Interrupt.IsRequested ? throw new OperationCanceledException() : item;

    private void WriteFigures()
    {
        foreach (var (name, figure) in StudyFigures.Of(Result, Terminal.Note).Select(UnlessInterrupted))
        {
            string stem = Path.Combine(Directory.CreateDirectory(Folder.FiguresPath).FullName, name);
            Array.ForEach(Enum.GetValues<FigureFormat>(), format => AtomicFile.Write(stem + Ending(format), stream => figure.Write(stream, format)));
            Figures.Add(name);
        }
    }
}
