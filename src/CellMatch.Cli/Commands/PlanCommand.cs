using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Plans;
using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Plans;

namespace CellMatch.Cli.Commands;

internal static class PlanCommand
{
    /// <summary>The command takes these only to say why a plan has no such rule, so its help leaves them out.</summary>
    private static readonly string[] RefusedRules = ["--pairing", "--power-control", "--min-power-dbm", "--reliability"];

    public static Command Create()
    {
        Command command = new Command("plan", "Decide which cells to keep, on which channel and at what power, with a bound on the best possible.").WithExamples(
            "cellmatch plan examples/office.json --channels 1,6,11 --power-steps-db 0,-6 --out plan.html",
            "cellmatch plan examples/survey.csv --unit dbm --noise-dbm -95 --threshold-db 10 --goal cheapest --cover 0.9",
            "cellmatch plan --sites-file examples/town-sectors.csv --grid-m 20 --out town.geojson",
            "cellmatch plan examples/office.json --goal balance --rate shannon --json");
        Option<bool> json = CommonOptions.Json("Print one plan a line on standard output, and nothing else there.");
        Option<string[]> outFiles = CommonOptions.OutFiles("Write the plan as .json, .jsonl, .csv, .mat, .npz, .geojson or .html. May be repeated.");
        Option<string> settings = CommonOptions.Parsed("--settings-out", "FILE", "Write each cell's setting as .csv, to edit and give to --from.", text => text);
        var all = new Option<bool>("--all") { Description = "List every cell, change and hole in the summary, however many." };
        Option<double?> bias = CommonOptions.Level("--bias-db", "For balance: what the baseline of range expansion adds to the switchable cells. Default: 6.");
        Option<bool> stats = StatisticsTable.Option();
        var solver = new SolverOptions(command, isForPlans: true);
        var posed = new PlanInput(command, "The most weight served, the least cost that serves a share, or the best cell for each user. Default: coverage.");
        command.AddAll(bias, json, outFiles, settings, all, stats);
        var input = new NetworkInput(command) { IsForPlans = true };
        foreach (Option refused in command.Options.Where(option => RefusedRules.Contains(option.Name)))
        {
            refused.Hidden = true;
        }

        command.SetAction(parsed =>
        {
            PlanOptions options =
                posed.Read(parsed, new PlanOptions { Solve = solver.Read(parsed), Bias = parsed.GetValue(bias) is double db ? Ratio.FromDb(db) : null });

            // The network's own file may yet give today's settings.
            if (PlanRefusals.Of(options with { Today = [] }) is string refusal)
            {
                throw new UsageException(refusal);
            }

            parsed.RefuseUnused(NetworkUse.OfPlan);
            string?[] inputs = [.. input.Paths(parsed), posed.From(parsed)];
            using var outputs = new SolveOutputs(parsed.GetValue(json), parsed.GetValue(all), parsed.GetValue(outFiles) ?? [], inputs, parsed.GetValue(settings))
            {
                Statistics = parsed.GetValue(stats) ? new StatisticsTable() : null,
            };
            var warmUp = new Thread(() => Rehearsal.OfPlan(options)) { IsBackground = true };
            warmUp.Start();
            outputs.SolveAll(input.ReadAll(parsed), (network, _, live) =>
            {
                PlanOptions own = posed.WithToday(parsed, options, network) with { Solve = options.Solve with { Progress = live } };
                warmUp.Join();
                return ResultView.Of(CellPlanner.Plan(network, own, Interrupt.Token));
            });
            return ExitCode.Success;
        });
        return command;
    }
}
