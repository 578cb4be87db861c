namespace CellMatch.Benchmarks;

/// <summary>Statistics of timings, and Markdown for them.</summary>
internal static class Figures
{
    public static double Mean(this Timing[] timings) => timings.Average(timing => timing.Seconds);

    public static double Median(this Timing[] timings) => timings.Select(timing => timing.Seconds).Median();

    public static double Median(this IEnumerable<double> values) => values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    public static string Time(double seconds) => seconds < 1e-3 ? $"{seconds * 1e6:G3} µs" : seconds < 1 ? $"{seconds * 1e3:G3} ms" : $"{seconds:G3} s";

    public static void Header(this TextWriter output, params string[] names)
    {
        output.WriteLine();
        output.Row(names);
        output.Row([.. names.Select(_ => "---")]);
    }

    public static void Row(this TextWriter output, params object[] cells) => output.WriteLine($"| {string.Join(" | ", cells)} |");
}
