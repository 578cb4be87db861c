using System.Diagnostics;
using System.Globalization;

namespace CellMatch.Benchmarks;

/// <summary>Plain heuristics in C++ that a folder outside this repository holds. docs/performance.md says what each reads and prints.</summary>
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

    private static IEnumerable<double[]> OverNoise(Network network) => Enumerable.Range(0, network.Users.Length).Select(
        user => network.Cells.Select((site, cell) => site.Power.Milliwatts * network.Gains[user, cell] / network.Noise.Milliwatts).ToArray());

    private static double[] Ask(Setting setting, string name, double seconds, IEnumerable<double[]> rows)
    {
        string program = Path.Combine(setting.Scratch, name);
        if (!File.Exists(program))
        {
            _ = ToolRun.Start("g++", "-O3", "-march=native", "-std=c++17", Path.Combine(setting.Yardsticks!, name + ".cpp"), "-o", program);
        }

        using Process process = Process.Start(new ProcessStartInfo(program, [$"{seconds}"]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        foreach (double[] row in rows)
        {
            process.StandardInput.WriteLine(string.Join(' ', row));
        }

        process.StandardInput.Close();
        return Array.ConvertAll(process.StandardOutput.ReadToEnd().Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));
    }
}
