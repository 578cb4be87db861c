using CellMatch.Formats;

namespace CellMatch.Benchmarks;

/// <summary>What queues add to a schedule of the paper's drops, and whether memory grows with the slots. Each run is the whole command.</summary>
internal static class QueueBenchmarks
{
    private const int Few = 10_000, Many = 1_000_000, Networks = 5;

    private static readonly string[] Stable = ["--load", "0.9", "--fairness", "queue"], Overloaded = ["--load", "1.1", "--fairness", "queue"];

    public static void Run(Setting setting)
    {
        string[] files = [.. Families.Make("paper16", setting.Seed, setting.Networks ?? Networks).Select(Save)];
        string[][] cases = [[], Stable, Overloaded];

        // The cases take turns, so that a change in the machine's speed meets them alike.
        (ToolRun Few, ToolRun Many)[][] runs =
            [.. files.Select(file => Array.ConvertAll(cases, options => (Schedule(file, Few, options), Schedule(file, Many, options))))];
        setting.Output.Header($"{Many:N0} slots of `paper16`", "Mean time", "Ratio", "Worst ratio", "Peak memory", $"That of {Few:N0} slots");
        foreach (var (at, options) in cases.Index())
        {
            double seconds = runs.Average(run => run[at].Many.Seconds);
            setting.Output.Row(
                at == 0 ? "Without queues" : $"`{string.Join(' ', options)}`", Figures.Time(seconds), $"{seconds / runs.Average(run => run[0].Many.Seconds):0.00}",
                $"{runs.Max(run => run[at].Many.Seconds / run[0].Many.Seconds):0.00}",
                $"{runs.Max(run => run[at].Many.PeakMegabytes):0} MB", $"{runs.Max(run => run[at].Few.PeakMegabytes):0} MB");
        }

        string[] toFile = [.. Stable, "--out", Path.Combine(setting.Scratch, "slots.json")];
        var (few, many) = (Schedule(files[0], Few, toFile), Schedule(files[0], Many, toFile));
        setting.Output.Row("The first drop at 0.9, written as JSON", Figures.Time(many.Seconds), "", "", $"{many.PeakMegabytes:0} MB", $"{few.PeakMegabytes:0} MB");

        string Save(Network network, int index)
        {
            string file = Path.Combine(setting.Scratch, $"drop{index}.json");
            NetworkFile.Write(file, network);
            return file;
        }
    }

    private static ToolRun Schedule(string file, int slots, string[] options) => ToolRun.Of(["schedule", file, "--slots", $"{slots}", "--threads", "1", .. options]);
}
