using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Results;

namespace CellMatch.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create(WarmUp? begun)
    {
        Command command = new Command("solve", "Decide which cell serves which user, with a verified answer and a bound on the optimum.").WithExamples(
            "cellmatch solve examples/office.json",
            "cellmatch solve examples/survey.csv --unit dbm --noise-dbm -95 --threshold-db 10 --out report.html",
            "cellmatch solve G.mat --paper --json",
            "cellmatch solve --sites-file sites.csv --users-file users.csv --out map.html");
        Option<bool> json = CommonOptions.Json("Print one result a line on standard output, and nothing else there.");
        Option<string[]> outFiles = CommonOptions.OutFiles("Write the result as .json, .jsonl, .csv, .mat, .npz, .geojson or .html. May be repeated.");
        var all = new Option<bool>("--all") { Description = "List every link and unserved user in the summary, however many." };
        Option<bool> stats = StatisticsTable.Option();
        Option<string> start = CommonOptions.Parsed("--start", "RESULT", "An earlier result to start from. It stays unless a better answer is found.", text => text);
        Option<double?> handoverCost = CommonOptions.Number(
            "--handover-cost", "C", "How much less a link is worth if it is not in --start. Default: 0.", 0, Decibels.LinearLimit);
        var widestMargin = new Option<bool>("--widest-margin") { Description = "Of the best answers, take the one whose least SINR over threshold is largest." };
        var solver = new SolverOptions(command);
        command.AddAll(json, outFiles, all, stats, start, handoverCost, widestMargin);
        var input = new NetworkInput(command);
        command.SetAction(parsed =>
        {
            SolveOptions options = solver.Read(parsed);
            parsed.RefuseUnused(new NetworkUse(options.Rules.PowerControl, IsFrame: false));
            using StoredStarts? starts = parsed.GetValue(start) is string path ? new StoredStarts(path, input.Chosen(parsed), Terminal.Note) : null;
            if (starts is null)
            {
                parsed.Refuse("--handover-cost", "without a start no link is new. Add --start with an earlier result, or leave it out.");
            }

            options = options with { HandoverCost = parsed.GetValue(handoverCost) ?? 0, WidestMargin = parsed.GetValue(widestMargin) };
            WarmUp warmUp = begun ?? new WarmUp(parsed.GetValue(json));
            warmUp.Continue(options);
            using var outputs = new SolveOutputs(parsed.GetValue(json), parsed.GetValue(all), parsed.GetValue(outFiles) ?? [], [.. input.Paths(parsed)])
            {
                Statistics = parsed.GetValue(stats) ? new StatisticsTable() : null,
            };
            IEnumerable<LoadedNetwork> networks = input.ReadAll(parsed);
            outputs.SolveAll(starts?.Beside(networks) ?? networks, (network, isInBatch, live) =>
            {
                Start? earlier = starts?.NextFor(network);
                warmUp.WaitFor(network, isInBatch, earlier);
                return ResultView.Of(Solver.Solve(network, options with { Progress = live, StartFrom = earlier }, Interrupt.Token));
            });
            return ExitCode.Success;
        });
        return command;
    }
}
