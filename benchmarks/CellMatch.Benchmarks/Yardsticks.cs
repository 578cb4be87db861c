using System.Diagnostics;
using System.Globalization;

namespace CellMatch.Benchmarks;

/// <summary>Plain heuristics in C++ that a folder outside this repository holds. Each reads rows of numbers, and prints one.</summary>
internal static class Yardsticks
{
    /// <summary>The weight that annealing over which cells are on serves in one slot.</summary>
    public static double Anneal(Setting setting, Network network, double seconds)
    {
        IEnumerable<double[]> rows = OverNoise(network).Select((row, user) => (double[])[network.Users[user].Weight, .. row]);
        return Ask(setting, "flip", seconds, rows.Prepend([network.Users.Length, network.Cells.Length, network.Threshold.Linear]))[1];
    }

    /// <summary>The geometric mean of the throughputs under the textbook proportional-fair scheduler.</summary>
    public static double ScheduleFairly(Setting setting, Network network, double seconds) =>
        Ask(setting, "fair", seconds, OverNoise(network).Prepend([network.Users.Length, network.Cells.Length]))[0];

    /// <summary>The users covered and the cells on after annealing over settings, for the most users or, given some to cover, the fewest cells.</summary>
    public static (double Covered, double Cells) AnnealPlan(Setting setting, Network network, int channels, double seconds, int cover = 0) =>
        Ask(setting, "plan", seconds, PlanRows(network), channels, cover) is [var covered, var cells, ..] ? (covered, cells) : default;

    /// <summary>The seconds of a plain branch and bound over settings, from a coverage in hand; null if it did not end.</summary>
    public static double? ProvePlan(Setting setting, Network network, int channels, double seconds) =>
        Ask(setting, "plan-exact", seconds, PlanRows(network), channels, (int)AnnealPlan(setting, network, channels, 0.2).Covered) is [var taken, 1, ..] ? taken : null;

    /// <summary>The seconds of a plain branch and bound over boxes of powers for fixed pairs, to a tolerance; whether it ended; and its sum of rates.</summary>
    public static (double Seconds, bool IsProved, double SumRate) ProvePowers(Setting setting, Network network, Ratio gap, double tolerance, double seconds)
    {
        IEnumerable<double[]> rows = OverNoise(network).Select((row, user) => row.Select((received, cell) => cell == user ? received / gap.Linear : received).ToArray());
        double[] found = Ask(setting, "power", seconds, rows.Prepend([network.Users.Length]), 0, tolerance);
        return (found[0], found[1] == 1, found[2]);
    }

    private static IEnumerable<double[]> PlanRows(Network network) =>
        OverNoise(network).Prepend([network.Users.Length, network.Cells.Length, network.Threshold.Linear * (1 - 5e-10)]);

    private static IEnumerable<double[]> OverNoise(Network network) => Enumerable.Range(0, network.Users.Length).Select(
        user => network.Cells.Select((site, cell) => site.Power.Milliwatts * network.Gains[user, cell] / network.Noise.Milliwatts).ToArray());

    private static double[] Ask(Setting setting, string name, double seconds, IEnumerable<double[]> rows, params double[] more)
    {
        string program = Path.Combine(setting.Scratch, name);
        if (!File.Exists(program))
        {
            string[] flags = name == "power" ? ["-ffast-math"] : [];
            _ = ToolRun.Start("g++", ["-O3", "-march=native", "-std=c++17", .. flags, Path.Combine(setting.Yardsticks!, name + ".cpp"), "-o", program]);
        }

        using Process process = Process.Start(
            new ProcessStartInfo(program, [$"{seconds}", .. more.Select(number => $"{number}")]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        foreach (double[] row in rows)
        {
            process.StandardInput.WriteLine(string.Join(' ', row));
        }

        process.StandardInput.Close();
        return Array.ConvertAll(process.StandardOutput.ReadToEnd().Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));
    }
}
