using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Cli.Scheduling;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;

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
            RefuseIdleOptions(parsed, options, recordsSettings: asJson || paths.Any(path => InputFile.Extension(path) == ".json"));
            Array.ForEach(paths, path => OutputPath.Check(path, ScheduleFile.Extensions, input.Paths(parsed)));
            OutputPath.CheckStandardOutput(input.Paths(parsed));
            Network network = input.ReadOne(parsed);
            using var output = new StandardOutput();
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(Interrupt.Token);
            var log = new SlotLog(options.Slots);
            Schedule schedule = Scheduler.Run(network, options, keepSlots: asJson || paths.Length > 0, OnSlot, stop.Token);
            log.Clear();
            if (schedule.Interrupted && Interrupt.IsRequested)
            {
                Terminal.Note($"Interrupted: the figures cover the first {Names.Count(schedule.SlotCount, "slot")}.");
            }

            // The files come first, since standard output may block.
            try
            {
                OutputPath.WriteEach(paths, path => Write(path, schedule));
            }
            finally
            {
                output.Write(asJson ? () => PrintJson(schedule, output.Stream)
                    : new ScheduleSummary(output.Text, schedule, log, parsed.GetValue(all)).Write);
            }

            output.Flush();
            return ExitCode.Success;

            void OnSlot(Solution solution)
            {
                log.Add(solution);
                if (paths.Length == 0 && output.IsAbandoned)
                {
                    stop.Cancel();
                }
            }
        });
        return command;
    }

    private static void RefuseIdleOptions(ParseResult parsed, ScheduleOptions options, bool recordsSettings)
    {
        if (parsed.IsGiven("--all") && parsed.GetValue<bool>("--json"))
        {
            throw IdleOptions.AllWithJson();
        }

        if (options.Fairness == Fairness.None && !recordsSettings)
        {
            parsed.Refuse("--window", "without fairness no past slot counts. Choose --fairness users or cells, or leave it out.");
        }

        parsed.RefuseUnused(new NetworkUse(options.Solve.Rules.PowerControl, IsFrame: false));
    }

    private static void PrintJson(Schedule schedule, Stream stream)
    {
        using var writer = new ResultJsonWriter(stream, lines: true);
        writer.Add(ResultView.Of(schedule));
    }

    private static void Write(string path, Schedule schedule)
    {
        using var file = new ResultOutput(path, ResultFile.Writers[InputFile.Extension(path)]);
        file.Add(ResultView.Of(schedule));
        if (schedule.Interrupted)
        {
            Terminal.Note(OutputPath.WrotePartial(path, file.CommitPartial(), Names.Count(schedule.SlotCount, "slot")));
            return;
        }

        _ = file.Commit();
        Terminal.Note($"Wrote {path}.");
    }
}
