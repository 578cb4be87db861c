using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Formats;
using CellMatch.Formats.Json;
using CellMatch.Radio;

namespace CellMatch.Cli.Commands;

/// <summary><c>cellmatch generate</c>: random networks of a scenario, with their positions.</summary>
internal static class GenerateCommand
{
    public static Command Create()
    {
        const string Description = "Draw networks from a scenario. The defaults shown are the paper's; a preset or a layout brings its own.";
        Command command = new Command("generate", Description).WithExamples(
            "cellmatch generate --users 10 --cells 16 --seed 1 --out drop.json",
            "cellmatch generate --preset hetnet --drops 100 --out drops.jsonl",
            "cellmatch generate --sites-file examples/campus-sites.csv --users 200 --out campus.json");
        Option<string> output =
            CommonOptions.Out("The file to write: .json for one drop, .jsonl for any number. Default: standard output, a drop a line.");
        Option<int?> drops = CommonOptions.Integer("--drops", "The number of networks. Default: 1.", 1);
        Option<long?> first =
            CommonOptions.LongInteger("--first-drop", "The number of the first drop, counted from 0. Default: 0.", 0, long.MaxValue / 2);
        var (seed, threads) = (CommonOptions.Seed(), CommonOptions.Threads());
        command.AddAll(output, drops, first, seed, threads);
        var keys = new ScenarioOptions(command, ScenarioKeys.All, Scenario.Paper);
        command.SetAction(parsed =>
        {
            var (path, count) = (parsed.GetValue(output), parsed.GetValue(drops) ?? 1);
            bool asLines = path is null || OutputPath.Check(path, [".json", ".jsonl"], keys.Paths(parsed)) == ".jsonl";
            if (!asLines && count > 1)
            {
                throw new UsageException($"--out {path}: A .json file holds one network. Use .jsonl for {Names.Count(count, "drop")}.");
            }

            OutputPath.CheckStandardOutput(keys.Paths(parsed));
            DropGenerator generator = ScenarioOptions.Prepared(keys.Read(parsed)).Generator;
            var (key, start, cores) = (parsed.GetValue(seed) ?? 0, parsed.GetValue(first) ?? 0, parsed.GetValue(threads) ?? Environment.ProcessorCount);
            Write(path, asLines, Enumerable.Range(0, count).Select(drop => generator.Draw(key, start + drop, keepPositions: true, cores).Slot(0)));
            if (path is not null)
            {
                Terminal.Note($"Wrote {Names.Count(count, "network")} to {path}.");
            }

            return ExitCode.Success;
        });
        return command;
    }

    // Each key has its own range, but together they can ask for more than any command would read.
    internal static void CheckReadable(Network network)
    {
        (int Count, int Limit, string What)[] sizes =
        [
            (network.Users.Length, Limits.Written(Limits.Users), "users"),
            (network.Cells.Length, Limits.Written(Limits.Cells), "cells"),
            (network.Gains.EntryCount, Limits.Written(Limits.Entries), "heard pairs"),
        ];
        foreach (var (count, limit, what) in sizes)
        {
            if (count > limit)
            {
                throw new UsageException(FormattableString.Invariant(
                    $"The network has {count:N0} {what}, and a file with more than {limit:N0} is not read. Ask for a smaller one."));
            }
        }
    }

    private static void Write(string? path, bool asLines, IEnumerable<Network> networks)
    {
        if (path is null)
        {
            Print(networks);
            return;
        }

        AtomicFile.Write(path, stream =>
        {
            foreach (Network network in networks)
            {
                CheckReadable(network);
                NetworkJsonWriter.Write(network, stream, asLines);
            }
        });
    }

    private static void Print(IEnumerable<Network> networks)
    {
        // Taking the token lets an interrupted run end with a whole line.
        CancellationToken interrupt = Interrupt.Token;
        using var output = new StandardOutput();
        foreach (Network network in networks)
        {
            CheckReadable(network);
            output.Write(() => NetworkJsonWriter.Write(network, output.Stream, oneLine: true));
            if (output.IsAbandoned || interrupt.IsCancellationRequested)
            {
                break;
            }
        }

        output.Flush();
    }
}
