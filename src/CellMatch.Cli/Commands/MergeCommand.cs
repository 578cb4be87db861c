using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Studies;
using CellMatch.Formats.Studies;
using CellMatch.Studies;

namespace CellMatch.Cli.Commands;

/// <summary><c>cellmatch merge</c>: joins the shards in a folder.</summary>
internal static class MergeCommand
{
    public static Command Create()
    {
        Command command = new Command("merge", "Join the shards of a study into the results that one run would give.").WithExamples("cellmatch merge parts");
        var path = new Argument<string>("DIR") { Description = "The folder that 'cellmatch study --shard' wrote to." };
        command.Add(path);
        command.SetAction(parsed =>
        {
            var folder = new StudyFolder(parsed.GetValue(path)!);
            StudySettings settings = StudySettings.Load(folder.SettingsPath) ?? throw folder.Refusal(
                File.Exists(folder.SettingsPath) ? "Its settings.toml is damaged or was edited." : "There is no study here.",
                "Give the folder of 'cellmatch study --shard'. Running any shard again restores the settings.");
            StudyPlan plan = folder.LayoutOf(new StudyPlan(new StudyReader(settings.Text, folder.SettingsPath, SolverOptions.Algorithms).Study));
            int count = folder.ShardCount() ?? throw folder.Refusal("Every shard is missing.", "Run them with 'cellmatch study --shard'.");
            using IDisposable held = folder.Lock(shared: false);
            FinishedStudy.Write(folder, new ShardSet(folder, plan, settings.Fingerprint, count)).Print(Console.Out);
            return ExitCode.Success;
        });
        return command;
    }
}
