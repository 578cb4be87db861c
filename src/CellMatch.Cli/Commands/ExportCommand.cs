using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Plans;
using CellMatch.Formats;
using CellMatch.Milp;

namespace CellMatch.Cli.Commands;

internal static class ExportCommand
{
    private static readonly string[] Models = [".lp", ".mps"], Networks = [".json", ".jsonl"];

    public static Command Create()
    {
        Command command = new Command("export", "Write a network as an integer program for another solver, or as JSON.").WithExamples(
            "cellmatch export examples/office.json --out model.lp",
            "cellmatch export examples/survey.csv --unit dbm --noise-dbm -95 --threshold-db 10 --out survey.json");
        Option<string[]> outFiles = CommonOptions.OutFiles(
            "The model as .lp or .mps, the network as .json, or a whole batch as .jsonl. May be repeated.");
        outFiles.Required = true;
        command.Add(outFiles);
        var rules = new RuleOptions(command, listsChannels: true);
        var plans = new PlanInput(command, "Write the model of a plan for this goal, and not that of one slot.");
        command.Add(CommonOptions.Seed());
        var input = new NetworkInput(command);
        command.SetAction(parsed =>
        {
            (string Path, string Extension)[] files =
                [.. parsed.GetRequiredValue(outFiles)
                    .Select(path => (path, OutputPath.Check(path, [.. Models, .. Networks], [.. input.Paths(parsed), plans.From(parsed)])))];
            Rules posed = rules.Read(parsed);
            input.IsForPlans = plans.Goal(parsed) is not null;
            if (!files.Any(file => Models.Contains(file.Extension)))
            {
                parsed.Refuse("--goal", "a network file records no goal. Export a model, or leave it out.");
            }

            if (!input.IsForPlans)
            {
                plans.RefuseAll(parsed, "it is for the model of a plan. Add --goal, or leave it out.");
            }

            if (posed != Rules.Default && !files.Any(file => Models.Contains(file.Extension)))
            {
                throw new UsageException(
                    "A network file does not record --power-control, --reliability, --channels, --pairing or --rate. Give them to 'solve', or export a model.");
            }

            if (files.All(file => Models.Contains(file.Extension)))
            {
                parsed.RefuseUnused(input.IsForPlans ? NetworkUse.OfPlan : new NetworkUse(posed.PowerControl, IsFrame: false));
            }

            if (input.Path(parsed) is not null)
            {
                parsed.Refuse("--seed", "only a network from positions is drawn at random. Leave it out.");
            }

            input.SavesNetwork = files.Any(file => Networks.Contains(file.Extension));
            IEnumerable<Network> networks = files is [(_, ".jsonl")] ? input.ReadAll(parsed).Select(loaded => loaded.Network) : [input.ReadOne(parsed)];
            PlanOptions? plan = !input.IsForPlans ? null
                : plans.WithToday(parsed, plans.Read(parsed, new PlanOptions { Solve = new SolveOptions { Rules = posed } }), networks.Single());
            OutputPath.WriteEach(files, file =>
            {
                Write(file.Path, file.Extension, networks, posed, plan);
                Terminal.Note($"Wrote {file.Path}.");
            });
            return ExitCode.Success;
        });
        return command;
    }

    private static void Write(string path, string extension, IEnumerable<Network> networks, Rules rules, PlanOptions? plan)
    {
        switch (extension)
        {
            case ".lp" when plan is not null:
                AtomicFile.WriteText(path, writer => IntegerProgram.WritePlanLp(networks.Single(), writer, plan));
                break;
            case ".mps" when plan is not null:
                AtomicFile.WriteText(path, writer => IntegerProgram.WritePlanMps(networks.Single(), writer, plan));
                break;
            case ".lp":
                AtomicFile.WriteText(path, writer => IntegerProgram.WriteLp(networks.Single(), writer, rules));
                break;
            case ".mps":
                AtomicFile.WriteText(path, writer => IntegerProgram.WriteMps(networks.Single(), writer, rules));
                break;
            case ".json":
                NetworkFile.Write(path, networks.Single());
                break;
            default:
                NetworkFile.WriteAll(path, networks);
                break;
        }
    }
}
