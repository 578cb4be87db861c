using System.Collections.Immutable;
using CellMatch.Cli.Options;
using CellMatch.Formats;
using CellMatch.Formats.Studies;
using CellMatch.Formats.Tables;
using CellMatch.Reports;
using CellMatch.Reports.Paper;
using CellMatch.Studies;

namespace CellMatch.Cli.Studies;

/// <summary>Runs the paper's study files into one folder, and gathers their figures, the complexity table and the claims.</summary>
internal sealed class Reproduction(string folder, bool isQuick, long? seed)
{
    public const int QuickDivisor = 50;
    private const string Studies = "studies", Results = "results", Figures = "figures";

    public void Run(int threads, TextWriter output)
    {
        bool isOurs = File.Exists(StudyPath(PaperStudies.All[0]));
        if (!isOurs && new StudyFolder(folder).Occupied() is { } refusal)
        {
            throw refusal;
        }

        var jobs = PaperStudies.All.Select(study => (Study: study, Job: Prepare(study))).ToList();
        jobs.ForEach(each => each.Job.Folder.Check(each.Job.Settings, null));
        jobs.ForEach(each => Publish(each.Study));
        Dictionary<PaperStudy, Measurements> measured = [];
        foreach (var (at, (study, job)) in jobs.Index())
        {
            Terminal.Note($"[{at + 1}/{jobs.Count}] {study.Name}: {Size(job.Plan.Study)}");
            FinishedStudy finished = job.RunAll(threads, "  ");
            CopyFigure(study, finished);
            IEnumerable<DropRow> rows = job.Plan.Study.Output.PerDrop ? finished.Shards.Rows() : [];
            measured[study] = new Measurements(finished.Result, rows.ToLookup(row => row.Point, row => row.Values.ToArray()));
        }

        Report([.. ComplexityTable.Of(measured)], Claims.Of(measured), output);
    }

    private static long Fewer(long drops) => Math.Min(drops, Math.Max(2, drops / QuickDivisor));

    private static string Size(Study study) => $"{Names.Count(study.PointCount, "point")} of {Names.Count(study.Drops, "drop")}"
        + string.Concat(study.Algorithms.Where(study.FewerDrops.ContainsKey).Select(algorithm => $", {study.DropsOf(algorithm)} for {algorithm}"));

    private string StudyPath(PaperStudy study) => Path.Combine(folder, Studies, study.Name + ".toml");

    private string Subfolder(string name) => Directory.CreateDirectory(Path.Combine(folder, name)).FullName;

    private StudyJob Prepare(PaperStudy paper)
    {
        var source = new StudyReader(paper.Text, StudyPath(paper), SolverOptions.Algorithms);
        Study study = source.Study with { Seed = seed ?? source.Study.Seed };
        return new StudyJob(source, !isQuick ? study : study with
        {
            Drops = Fewer(study.Drops),
            FewerDrops = study.FewerDrops.ToImmutableDictionary(pair => pair.Key, pair => Fewer(pair.Value)),
        }, Path.Combine(folder, Results, paper.Name));
    }

    private void Publish(PaperStudy study)
    {
        _ = Subfolder(Studies);
        if (!File.Exists(StudyPath(study)))
        {
            AtomicFile.WriteText(StudyPath(study), writer => writer.Write(study.Text));
        }
        else if (File.ReadAllText(StudyPath(study)) != study.Text)
        {
            Terminal.Note($"{StudyPath(study)} was edited, or is of an earlier release. It is kept, but the paper's own version is run. 'cellmatch study' runs yours.");
        }
    }

    private void CopyFigure(PaperStudy study, FinishedStudy finished)
    {
        foreach (string ending in study.Caption is null ? [] : Enum.GetValues<FigureFormat>().Select(FinishedStudy.Ending))
        {
            byte[] figure = File.ReadAllBytes(Path.Combine(finished.Folder.FiguresPath, finished.Figures[0] + ending));
            AtomicFile.Write(Path.Combine(Subfolder(Figures), study.Name + ending), stream => stream.Write(figure));
        }
    }

    private void Report(string[][] complexity, Claim[] claims, TextWriter output)
    {
        string preface = isQuick ? $"This is a preview on one in {QuickDivisor} of the drops, so its intervals are wide and close claims stay undecided." : "Each study file states its drops.";
        string report = Path.Combine(folder, "report.md");
        WriteCsv("complexity.csv", complexity.Select(row => row.Select(Csv.Field)));
        WriteCsv("claims.csv",
        [
            ["source", "claim", "quantity", "measured", "ci95", "verdict"],
            .. claims.Select(claim => (string[])
                [claim.Source, Csv.Field(claim.Statement), Csv.Field(claim.Quantity), Csv.Field(claim.Measured.Mean), Csv.Field(claim.Measured.Ci95),
                    claim.Verdict]),
        ]);
        AtomicFile.WriteText(report, writer => PaperReport.Write(writer, preface, complexity, claims));

        output.WriteLine(Terminal.Safe(
            $"The figures are in {Path.Combine(folder, Figures)}, their study files in {Path.Combine(folder, Studies)}, and all of it in {report}."));
        output.WriteLine($"{preface}\n\nComplexity, at K = 10 users and a window of T = 1000 slots:");
        TextTable.Write(output, 3, complexity);
        output.WriteLine($"\nOf the paper's {claims.Length} claims, {claims.Count(claim => claim.Agrees == true)} hold here:");
        TextTable.Write(output, 4,
        [
            ["Source", "Verdict", "Ours, 95% interval", "The paper says [what we measure]"],
            .. claims.Select(claim => (string[])[claim.Source, claim.Verdict, claim.Measured.ToString(), $"{claim.Statement} [{claim.Quantity}]"]),
        ]);
    }

    private void WriteCsv(string name, IEnumerable<IEnumerable<string>> rows) =>
        AtomicFile.WriteText(Path.Combine(folder, name), writer => rows.ToList().ForEach(row => Csv.WriteRow(writer, row)));
}
