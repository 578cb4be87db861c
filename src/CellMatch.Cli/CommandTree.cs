using System.CommandLine;
using CellMatch.Cli.Commands;
using CellMatch.Cli.Options;
using CellMatch.Cli.Solving;

namespace CellMatch.Cli;

/// <summary>The commands. Building them takes longer than a small solve, so a run builds only what its words may need.</summary>
internal static class CommandTree
{
    /// <summary>The root for a command line.</summary>
    /// <param name="words">The command line, which is not empty.</param>
    /// <param name="warmUp">The warm-up for <c>solve</c>, if it has begun.</param>
    public static Command For(string[] words, WarmUp? warmUp = null)
    {
        var commands = new Dictionary<string, Func<Command>>
        {
            ["solve"] = () => SolveCommand.Create(warmUp),
            ["plan"] = PlanCommand.Create,
            ["frame"] = FrameCommand.Create,
            ["verify"] = VerifyCommand.Create,
            ["export"] = ExportCommand.Create,
            ["generate"] = GenerateCommand.Create,
            ["schedule"] = ScheduleCommand.Create,
            ["study"] = StudyCommand.Create,
            ["merge"] = MergeCommand.Create,
            ["reproduce"] = ReproduceCommand.Create,
        };
        if (!commands.TryGetValue(words[0], out Func<Command>? create))
        {
            return RootWithHelp(commands.Values.Select(each => each()));
        }

        Command asked = create();
        return asked.KnowsEveryOption(words) ? new Command("cellmatch") { asked } : RootWithHelp([asked]);
    }

    private static RootCommand RootWithHelp(IEnumerable<Command> commands)
    {
        var root = new RootCommand("Decides which cells to keep, and which cell serves which user, under SINR thresholds.")
            .WithExamples("cellmatch solve examples/office.json", "cellmatch plan --help");
        foreach (Command command in commands)
        {
            root.Add(command.Completed());
        }

        Help.Install(root);
        return root;
    }
}
