using System.Runtime.CompilerServices;

namespace CellMatch;

/// <summary>Conversions between decibels and plain ratios, and the range that the model accepts.</summary>
internal static class Decibels
{
    /// <summary>The largest size of a level in dB or dBm. Products and quotients of such levels cannot overflow a double.</summary>
    public const double Limit = 500;

    /// <summary><see cref="Limit"/> as a plain ratio: the largest gain, power and weight.</summary>
    public const double LinearLimit = 1e50;

    public static double ToLinear(double db) => Math.Pow(10, db / 10);

    public static double FromLinear(double linear) => 10 * Math.Log10(linear);

    public static double Checked(double db, [CallerArgumentExpression(nameof(db))] string? name = null) =>
        Math.Abs(db) <= Limit ? db : throw new ArgumentOutOfRangeException(name, db, "A level in dB or dBm must be a number from -500 to 500.");

    public static double CheckedLinear(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        value is >= 0 and <= double.MaxValue ? value : throw new ArgumentOutOfRangeException(name, value, "A linear value must be finite and not negative.");
}
