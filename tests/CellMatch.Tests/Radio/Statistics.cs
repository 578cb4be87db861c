namespace CellMatch.Tests.Radio;

/// <summary>Comparisons of samples with closed forms. A right generator fails each about once in 10,000 seeds.</summary>
internal static class Statistics
{
    /// <summary>The Kolmogorov-Smirnov test.</summary>
    public static void AssertFollows(Func<double, double> distribution, IEnumerable<double> sample)
    {
        double[] levels = [.. sample.Order().Select(distribution)];
        double distance = levels.Select((level, i) => Math.Max(level - ((double)i / levels.Length), ((i + 1.0) / levels.Length) - level)).Max();
        Assert.InRange(distance * Math.Sqrt(levels.Length), 0, 2.23);
    }

    public static void AssertShare(double probability, IEnumerable<bool> sample) => AssertMean(probability, sample.Select(hit => hit ? 1.0 : 0));

    public static void AssertMean(double expected, IEnumerable<double> sample)
    {
        double[] values = [.. sample];
        double mean = values.Average(), error = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)) / values.Length);
        Assert.Equal(expected, mean, (4 * error) + 1e-12);
    }

    /// <summary>Simpson's rule.</summary>
    public static double Integral(Func<double, double> function, double from, double to, int steps = 200) =>
        Enumerable.Range(0, steps + 1)
            .Sum(i => (i == 0 || i == steps ? 1 : 2 + (2 * (i % 2))) * function(from + ((to - from) * i / steps))) * (to - from) / (3 * steps);

    public static double Normal(double z) => 0.5 + Integral(x => Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI), 0, z, 40);

    public static double Distance(Position? from, Position? to) => double.Hypot(from!.Value.X - to!.Value.X, from.Value.Y - to.Value.Y);

    public static IEnumerable<Network> Drops(this Scenario scenario, int count) => Enumerable.Range(0, count).Select(drop => scenario.Drop(1, drop));

    public static double[] AllGains(this Network network) => network.Gains.EntryGains[..network.Gains.EntryCount];
}
