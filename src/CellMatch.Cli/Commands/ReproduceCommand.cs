using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Studies;

namespace CellMatch.Cli.Commands;

/// <summary><c>cellmatch reproduce</c>: every experiment of the paper.</summary>
internal static class ReproduceCommand
{
    public static Command Create()
    {
        Command command = new Command("reproduce", "Run every experiment of the paper, draw its figures, and test its claims. Run again, it resumes.")
            .WithExamples(
            "cellmatch reproduce --out paper", "cellmatch reproduce --out preview --quick");
        Option<string> output = StudyJob.FolderOption("The folder for the report, the figures and the study files.");
        Option<int?> threads = CommonOptions.Threads();
        Option<long?> seed = CommonOptions.Seed();
        var quick = new Option<bool>("--quick") { Description = $"Use one in {Reproduction.QuickDivisor} of the drops: a preview, with wide intervals." };
        seed.Description = "The seed, instead of the study files'.";
        command.AddAll(output, threads, seed, quick);
        command.SetAction(parsed =>
        {
            new Reproduction(parsed.GetValue(output)!, parsed.GetValue(quick), parsed.GetValue(seed))
                .Run(parsed.GetValue(threads) ?? StudyJob.UsualThreads, Console.Out);
            return ExitCode.Success;
        });
        return command;
    }
}
