using CellMatch.Formats;
using CellMatch.Portfolio;

namespace CellMatch.Benchmarks;

/// <summary>Sparse cities through the real command: time and memory at two sizes a factor of ten apart, and how time limits hold.</summary>
internal static class CityBenchmarks
{
    public static void Run(Setting setting)
    {
        setting.Output.Header("Input", "Entries", "Reading and `mrcg`", "`mrcg` alone", "Peak memory");
        foreach (string format in (string[])["csv", "json"])
        {
            List<ToolRun> runs = [];
            foreach (int cells in (int[])[2000, 20_000])
            {
                Network network = Families.Make($"city{cells}", setting.Seed);
                string[] solve = Write(network, Path.Combine(setting.Scratch, $"city{cells}.{format}"));
                runs.Add(Enumerable.Range(0, 3).Select(_ => ToolRun.Of([.. solve, "--algorithm", "mrcg"])).OrderBy(run => run.Seconds).ElementAt(1));
                setting.Output.Row(
                    format == "csv" ? "Long CSV" : "Sparse JSON", $"{network.Gains.EntryCount:N0}", Figures.Time(runs[^1].Seconds),
                    Figures.Time(runs[^1].Numbers("solve_seconds")[0]), $"{runs[^1].PeakMegabytes:0} MB");
            }

            setting.Output.Row(
                "Ratio", 10, $"{runs[1].Seconds / runs[0].Seconds:0.0}", $"{runs[1].Numbers("solve_seconds")[0] / runs[0].Numbers("solve_seconds")[0]:0.0}",
                $"{runs[1].PeakMegabytes / runs[0].PeakMegabytes:0.0}");
        }

        setting.Output.Header("Family", "Limit", "Time taken", "`mrcg`", "`auto`", "Gain", "Bound", "Peak memory");
        foreach (var (family, limits) in setting.Select<(string, string[])>([("city20000", ["0.05", "1", "3", "30"])], row => row.Item1))
        {
            string[] solve = Write(Families.Make(family, setting.Seed), Path.Combine(setting.Scratch, family + ".csv"));
            double greedy = ToolRun.Of([.. solve, "--algorithm", "mrcg"]).Numbers("objective")[0];
            foreach (string limit in limits)
            {
                var run = ToolRun.Of([.. solve, "--time-limit", limit]);
                double objective = run.Numbers("objective")[0];
                setting.Output.Row(
                    $"`{family}`", $"{limit} s", $"{run.Numbers("solve_seconds")[0]:0.00} s", $"{greedy:N0}", $"{objective:N0}", $"{(objective / greedy) - 1:0.0%}",
                    $"{run.Numbers("bound")[0]:N0}", $"{run.PeakMegabytes:0} MB");
            }
        }
    }

    /// <summary>A million users from a long table, beside a tenth of them.</summary>
    public static void RunTowns(Setting setting)
    {
        setting.Output.Header("Family", "Reading and `mrcg`", "`mrcg` alone", "`mrcg`", "`auto`, 30 s", "Bound", "Gap", "Time taken", "Peak memory");
        foreach (string family in setting.Select<string>(["town20000", "town200000", "grid200000"], family => family))
        {
            string[] solve = Write(Families.Make(family, setting.Seed), Path.Combine(setting.Scratch, family + ".csv"));
            ToolRun greedy = Enumerable.Range(0, 3).Select(_ => ToolRun.Of([.. solve, "--algorithm", "mrcg"])).OrderBy(run => run.Numbers("solve_seconds")[0]).ElementAt(1);
            var run = ToolRun.Of([.. solve, "--time-limit", "30"]);
            double objective = run.Numbers("objective")[0];
            double bound = run.Numbers("bound")[0];
            setting.Output.Row(
                $"`{family}`", Figures.Time(greedy.Seconds), Figures.Time(greedy.Numbers("solve_seconds")[0]), $"{greedy.Numbers("objective")[0]:N0}", $"{objective:N0}",
                $"{bound:N0}", $"{Criterion.Gap(objective, bound):0.0%}", $"{run.Numbers("solve_seconds")[0]:0.00} s", $"{run.PeakMegabytes:0} MB");
        }
    }

    /// <summary>Writes the network, and returns the arguments that solve it.</summary>
    public static string[] Write(Network network, string path)
    {
        if (Path.GetExtension(path) == ".json")
        {
            NetworkFile.Write(path, network);
            return ["solve", path, "--json"];
        }

        using var writer = new StreamWriter(path);
        writer.WriteLine("user,cell,dbm");
        for (int user = 0; user < network.Users.Length; user++)
        {
            foreach (int cell in network.Gains.HeardCells(user))
            {
                writer.WriteLine($"u{user},c{cell},{Power.FromMilliwatts(network.Cells[cell].Power.Milliwatts * network.Gains[user, cell]).Dbm:0.###}");
            }
        }

        return
        [
            "solve", path, "--json", "--user-column", "user", "--cell-column", "cell", "--value-column", "dbm", "--unit", "dbm",
            "--noise-dbm", $"{network.Noise.Dbm}", "--threshold-db", $"{network.Threshold.Db}",
        ];
    }
}
