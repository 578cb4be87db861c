using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Scheduling;
using CellMatch.Formats;
using CellMatch.Formats.Schedules;

namespace CellMatch.Cli.Commands;

/// <summary><c>cellmatch schedule</c>: one network over many slots, with weights that share it fairly.</summary>
internal static class ScheduleCommand
{
    public static Command Create()
    {
        Command command = new Command("schedule", "Solve a network slot after slot, favouring those who were served least.").WithExamples(
            "cellmatch schedule examples/office.json --slots 200 --fairness users",
            "cellmatch schedule examples/office.json --fairness cells --fading rayleigh --algorithm mrcg --json");
        Option<bool> json = CommonOptions.Json();
        Option<string[]> outFiles = CommonOptions.OutFiles("Write the schedule as .json, or its links as .csv. May be repeated.");
        var all = new Option<bool>("--all") { Description = "List every user and cell in the summary, however many." };
        var slots = new SlotOptions(command);
        command.AddAll(json, outFiles, all);
        var input = new NetworkInput(command);
        command.SetAction(parsed =>
        {
            var (options, paths, asJson) = (slots.Read(parsed), parsed.GetValue(outFiles) ?? [], parsed.GetValue(json));
            parsed.RefuseUnused(new NetworkUse(options.Solve.Rules.PowerControl, IsFrame: false));
            Array.ForEach(paths, path => OutputPath.Check(path, [.. ScheduleFile.Writers.Keys], input.Paths(parsed)));
            Network network = input.ReadOne(parsed);
            var log = new SlotLog(options.Slots);
            Schedule schedule = Scheduler.Run(network, options, keepSlots: asJson || paths.Length > 0, log.Add, Interrupt.Token);
            log.Clear();
            if (schedule.Interrupted)
            {
                Terminal.Note($"Interrupted: the figures cover the first {Names.Count(schedule.SlotCount, "slot")}.");
            }

            using var output = new StandardOutput();
            output.Write(asJson ? () => ScheduleJsonWriter.Write(schedule, output.Stream, oneLine: true)
                : new ScheduleSummary(output.Text, schedule, log, parsed.GetValue(all)).Write);
            OutputPath.WriteEach(paths, path =>
            {
                ScheduleFile.Write(path, schedule);
                Terminal.Note($"Wrote {path}.");
            });
            output.Flush();
            return ExitCode.Success;
        });
        return command;
    }
}
