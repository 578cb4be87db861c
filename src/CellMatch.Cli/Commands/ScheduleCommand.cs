using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Scheduling;
using CellMatch.Formats;

namespace CellMatch.Cli.Commands;

/// <summary><c>cellmatch schedule</c>: one network over many slots, with weights that share it fairly or keep its queues short.</summary>
internal static class ScheduleCommand
{
    public static Command Create()
    {
        Command command = new Command("schedule", "Solve a network slot after slot, favouring those who were served least or have the longest queues.").WithExamples(
            "cellmatch schedule examples/office.json --slots 200 --fairness users",
            "cellmatch schedule examples/office.json --fairness cells --fading rayleigh --algorithm mrcg --json",
            "cellmatch schedule examples/office.json --slots 10000 --load 0.9 --fairness queue");
        Option<bool> json = CommonOptions.Json();
        Option<string[]> outFiles = CommonOptions.OutFiles("Write the schedule as .json, or its links as .csv. May be repeated.");
        var all = new Option<bool>("--all") { Description = "List every user and cell in the summary, however many." };
        var slots = new SlotOptions(command);
        var traffic = new TrafficOptions(command);
        command.AddAll(json, outFiles, all);
        var input = new NetworkInput(command);
        command.SetAction(parsed =>
        {
            var (options, paths, asJson) = (slots.Read(parsed), parsed.GetValue(outFiles) ?? [], parsed.GetValue(json));
            options = options with { Traffic = traffic.ReadPoisson(parsed, options.Fairness) };
            RefuseIdleOptions(parsed, options, recordsSettings: asJson || paths.Any(path => InputFile.Extension(path) == ".json"));
            using var outputs = new ScheduleOutputs(asJson, parsed.GetValue(all), paths, [.. input.Paths(parsed), traffic.TracePath(parsed)]);
            Network network = input.ReadOne(parsed);
            outputs.Run(network, traffic.AddTrace(parsed, options, network));
            return ExitCode.Success;
        });
        return command;
    }

    private static void RefuseIdleOptions(ParseResult parsed, ScheduleOptions options, bool recordsSettings)
    {
        if (parsed.IsGiven("--all") && parsed.GetValue<bool>("--json"))
        {
            throw IdleOptions.AllWithJson();
        }

        if (parsed.IsGiven("--window") && (options.Fairness == Fairness.Queue || (options.Fairness == Fairness.None && !recordsSettings)))
        {
            throw ScheduleValues.IdleWindow();
        }

        parsed.RefuseUnused(new NetworkUse(options.Solve.Rules.PowerControl, IsFrame: false) { HasPoissonArrivals = options.Traffic is not null });
    }
}
