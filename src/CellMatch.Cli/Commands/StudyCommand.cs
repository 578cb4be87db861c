using System.CommandLine;
using System.Globalization;
using CellMatch.Cli.Options;
using CellMatch.Cli.Studies;
using CellMatch.Cli.Studies.Slurm;
using CellMatch.Formats;
using CellMatch.Formats.Studies;
using CellMatch.Radio;
using CellMatch.Studies;

namespace CellMatch.Cli.Commands;

/// <summary><c>cellmatch study</c>: runs a study file here, one shard of it, or on a Slurm cluster.</summary>
internal static class StudyCommand
{
    public static Command Create()
    {
        Command command = new Command("study", "Compare algorithms over random drops and a sweep, from a TOML file. Run again, it resumes.").WithExamples(
            "cellmatch study examples/studies/first.toml --out first",
            "cellmatch study examples/studies/first.toml --out parts --shard 2/7",
            "cellmatch study examples/studies/first.toml --out large --drops 1e8 --slurm --shards 100 --time 30 --wait");
        var file = new Argument<string>("FILE") { Description = "The study, in TOML." };
        Option<string> output = StudyJob.FolderOption("The folder for the summary, figures, settings and checkpoints.");
        Option<int?> threads = CommonOptions.Threads();
        Option<long?> seed = CommonOptions.Seed();
        Option<long?> drops = CommonOptions.LongInteger("--drops", "The drops at each point, instead of the file's.", 1, Study.MostDrops);
        var perDrop = new Option<bool>("--per-drop") { Description = "Also write drops.csv, with a row for each drop and algorithm." };
        Option<Shard?> shard = CommonOptions.Parsed<Shard?>("--shard", "I/N", "Run only part I of N, counted from 1. 'cellmatch merge' joins the parts.",
            text => ParseShard(text));
        seed.Description = "The seed, instead of the file's.";
        command.Add(file);
        command.AddAll(output, threads, seed, drops, perDrop, shard);
        var slurm = new SlurmOptions(command);
        command.SetAction(parsed =>
        {
            SlurmRequest? request = slurm.Read(parsed);
            if (request is not null && (parsed.GetValue(shard) is not null || parsed.GetValue(threads) is not null))
            {
                throw new UsageException("--slurm chooses each task's shard and threads. Use --shards and --cpus instead of --shard and --threads.");
            }

            StudyReader source = StudyFile.Open(parsed.GetValue(file)!, SolverOptions.Algorithms, Terminal.Note);
            Study study = source.Study with
            {
                Seed = parsed.GetValue(seed) ?? source.Study.Seed,
                Drops = parsed.GetValue(drops) ?? source.Study.Drops,
                Output = source.Study.Output with { PerDrop = parsed.GetValue(perDrop) || source.Study.Output.PerDrop },
            };
            var job = new StudyJob(source, study, parsed.GetValue(output)!);
            job.Plan.Points.SelectMany(point => point.Scenario.Survey?.Notes ?? []).Distinct().ToList().ForEach(Terminal.Note);
            Run(job, parsed.GetValue(file)!, request, parsed.GetValue(shard), parsed.GetValue(threads) ?? StudyJob.UsualThreads);
            return ExitCode.Success;
        });
        return command;
    }

    private static void Run(StudyJob job, string file, SlurmRequest? request, Shard? shard, int threads)
    {
        Study study = job.Plan.Study;
        if (request is { DryRun: true })
        {
            string[] named = [Path.GetFullPath(file), $"--seed={ScenarioKey.Format(study.Seed)}", $"--drops={study.Drops}"];
            new SlurmSubmission(job, request).Print(study.Output.PerDrop ? [.. named, "--per-drop"] : named);
        }
        else if (shard is not null)
        {
            job.RunShard(shard.Value, threads);
            Console.Out.WriteLine($"Shard {shard} is done. When all are, 'cellmatch merge' on the folder writes the results.");
        }
        else
        {
            (request is null ? job.RunAll(threads) : new SlurmSubmission(job, request).Run())?.Print(Console.Out);
        }
    }

    private static Shard ParseShard(string text) =>
        text.Split('/') is [string i, string n] && int.TryParse(i, CultureInfo.InvariantCulture, out int index)
            && int.TryParse(n, CultureInfo.InvariantCulture, out int count)
        && new Shard(index, count) is { IsValid: true } shard ? shard
        : throw new UsageException($"{Names.Quote(text)} is not a shard. Write I/N with I from 1 to N, and N at most {Shard.Most}, as in 2/7.");
}
