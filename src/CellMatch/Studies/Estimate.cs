using System.Globalization;

namespace CellMatch.Studies;

/// <summary>A mean, and half the width of its 95% confidence interval. The width is NaN after a single drop.</summary>
internal readonly record struct Estimate(double Mean, double Ci95, long Drops)
{
    private const double Normal = 1.959963984540054;
    private static readonly double[] FewestDegrees = [double.NaN, 12.706204736, 4.302652730, 3.182446305, 2.776445105, 2.570581836];

    public double Low => Mean - Ci95;

    public static Estimate FromError(double mean, double standardError, long drops) => new(mean, Student(drops - 1) * standardError, drops);

    /// <summary>The difference, as if the two were independent. On shared drops they rise and fall together, so the interval errs on the wide side.</summary>
    public Estimate Minus(Estimate other) => new(Mean - other.Mean, double.Hypot(Ci95, other.Ci95), Math.Min(Drops, other.Drops));

    public Estimate Times(double factor) => new(Mean * factor, Ci95 * factor, Drops);

    /// <summary>"3.642 ± 0.018": two digits of the interval, and the mean to match.</summary>
    public override string ToString()
    {
        string format = Ci95 > 0 ? $"F{Math.Clamp(1 - (int)Math.Floor(Math.Log10(Ci95)), 0, 8)}" : "g6";
        return Mean.ToString(format, CultureInfo.InvariantCulture) + (double.IsNaN(Ci95) ? "" : " ± " + Ci95.ToString(format, CultureInfo.InvariantCulture));
    }

    /// <summary>The 97.5% point of Student's t, by its expansion about the normal one (Abramowitz and Stegun 26.7.5); right to four digits.</summary>
    private static double Student(long degrees)
    {
        if (degrees < FewestDegrees.Length)
        {
            return FewestDegrees[Math.Max(0, degrees)];
        }

        const double S = Normal * Normal;
        const double First = (S + 1) / 4, Second = ((((5 * S) + 16) * S) + 3) / 96, Third = ((((((3 * S) + 19) * S) + 17) * S) - 15) / 384;
        const double Fourth = ((((((((79 * S) + 776) * S) + 1482) * S) - 1920) * S) - 945) / 92160;
        return Normal * (1 + ((First + ((Second + ((Third + (Fourth / degrees)) / degrees)) / degrees)) / degrees));
    }
}
