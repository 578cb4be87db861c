using System.CommandLine;
using CellMatch.Cli.Frames;
using CellMatch.Cli.Options;
using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Frames;

namespace CellMatch.Cli.Commands;

internal static class FrameCommand
{
    public static Command Create()
    {
        Command command = new Command("frame", "Plan a repeating frame that serves every user in reach, with a bound on the best possible.").WithExamples(
            "cellmatch frame examples/office.json",
            "cellmatch frame examples/office.json --goal max-min --out frame.html",
            "cellmatch frame examples/survey.csv --unit dbm --noise-dbm -95 --threshold-db 10 --demand 2 --json");
        Option<FrameGoal> goal = CommonOptions.Choice(
            "--goal",
            "The fewest slots that meet each demand, the most for the worst served user, or the largest geometric mean. Default: shortest.",
            [.. Enum.GetValues<FrameGoal>().Select(known => (GoalNames.Of(known), known))]);
        Option<bool> json = CommonOptions.Json("Print one frame a line on standard output, and nothing else there.");
        Option<string[]> outFiles = CommonOptions.OutFiles("Write the frame as .json, .jsonl, .csv, .mat, .npz, .geojson or .html. May be repeated.");
        var all = new Option<bool>("--all") { Description = "List every slot, user and cell in the summary, however many." };
        Option<bool> stats = StatisticsTable.Option();
        var solver = new SolverOptions(command);
        command.AddAll(goal, json, outFiles, all, stats);
        var input = new NetworkInput(command);
        command.SetAction(parsed =>
        {
            FrameOptions options = ToolFrames.Options(parsed.GetValue(goal), solver.Read(parsed));
            using var outputs = new SolveOutputs(parsed.GetValue(json), parsed.GetValue(all), parsed.GetValue(outFiles) ?? [], [.. input.Paths(parsed)])
            {
                Statistics = parsed.GetValue(stats) ? new StatisticsTable() : null,
            };
            Thread warmUp = ToolFrames.WarmUp(options);
            outputs.SolveAll(input.ReadAll(parsed), (network, _, live) =>
            {
                // A report lists the weights.
                bool showsWeights = options.Goal == FrameGoal.Proportional || outputs.HasPage || input.WeightsSelectUsers;
                parsed.RefuseUnused(new NetworkUse(options.Solve.Rules.PowerControl, IsFrame: true) { IgnoresUserWeights = !showsWeights });
                warmUp.Join();
                return ResultView.Of(FramePlanner.Plan(network, options with { Solve = options.Solve with { Progress = live } }, Interrupt.Token));
            });
            return ExitCode.Success;
        });
        return command;
    }
}
