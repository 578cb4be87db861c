using CellMatch.Formats;

namespace CellMatch.Benchmarks;

/// <summary>What queues add to the time of a schedule of the paper's drops, and whether the command's memory grows with the slots.</summary>
internal static class QueueBenchmarks
{
    private const int Few = 10_000, Many = 1_000_000, Networks = 10;

    private static readonly double?[] Loads = [null, 0.9, 1.1];

    public static void Run(Setting setting)
    {
        Network[] networks = [.. Families.Make("paper16", setting.Seed, setting.Networks ?? Networks)];
        WriteTimes(setting, networks);
        WriteMemory(setting, networks[0]);
    }

    private static void WriteTimes(Setting setting, Network[] networks)
    {
        // The first run only compiles the code. The loads then take turns, so that a change in the machine's speed meets them alike.
        _ = ProcessorSeconds(networks[0], Loads[^1]);
        double[][] runs = Array.ConvertAll(networks, network => Array.ConvertAll(Loads, load => ProcessorSeconds(network, load)));
        setting.Output.Header($"{Many:N0} slots of `paper16`", "Mean processor time", "Ratio", "On the worst drop");
        foreach (var (at, load) in Loads.Index())
        {
            double seconds = runs.Average(run => run[at]);
            double ratio = seconds / runs.Average(run => run[0]);
            setting.Output.Row(NameOf(load), Figures.Time(seconds), $"{ratio:0.00}", $"{runs.Max(run => run[at] / run[0]):0.00}");
        }
    }

    private static void WriteMemory(Setting setting, Network network)
    {
        string file = Path.Combine(setting.Scratch, "drop.json");
        NetworkFile.Write(file, network);
        setting.Output.Header("Peak memory of `schedule --out slots.json`", $"{Few:N0} slots", $"{Many:N0} slots");
        foreach (double? load in Loads)
        {
            setting.Output.Row(NameOf(load), PeakOf(load, Few), PeakOf(load, Many));
        }

        string PeakOf(double? load, int slots)
        {
            string[] traffic = load is null ? [] : ["--load", FormattableString.Invariant($"{load}"), "--fairness", "queue"];
            ToolRun run = ToolRun.Of(["schedule", file, "--slots", $"{slots}", "--out", Path.Combine(setting.Scratch, "slots.json"), .. traffic]);
            return $"{run.PeakMegabytes:0} MB";
        }
    }

    private static double ProcessorSeconds(Network network, double? load)
    {
        var plain = new ScheduleOptions { Slots = Many, KeepsSlots = false, Solve = new() { Threads = 1 } };
        ScheduleOptions options = load is double share ? plain with { Traffic = Traffic.AtLoad(share), Fairness = Fairness.Queue } : plain;
        TimeSpan before = Environment.CpuUsage.TotalTime;
        _ = Scheduler.Run(network, options);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    private static string NameOf(double? load) => load is null ? "Without queues" : $"Max-weight at a load of {load}";
}
