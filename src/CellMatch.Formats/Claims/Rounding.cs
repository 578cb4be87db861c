using System.Globalization;
using CellMatch.Formats.Fields;

namespace CellMatch.Formats.Claims;

/// <summary>Tells a rounded figure from a false one. A figure counts to the last digit that it shows, so one in full must be right in full.</summary>
internal static class Rounding
{
    /// <summary>The largest share by which a number changes when it is printed to six digits.</summary>
    public const double SixDigits = 5e-6;

    /// <summary>The share that another program's arithmetic may cost, even in single precision.</summary>
    public const double Arithmetic = 1e-6;

    /// <summary>The same for a level, with room for powers that were printed to six digits.</summary>
    private const double ArithmeticDb = 1e-3;

    /// <summary>A number with more digits has lost less than <see cref="Arithmetic"/>.</summary>
    private const int MostDigits = 6;

    /// <summary>Whether a stated figure is the true one, perhaps rounded, or off by no more than the slack besides.</summary>
    public static bool Matches(double stated, double actual, Measure measure = Measure.Amount, double slack = 0)
    {
        if (stated == actual || !double.IsFinite(actual) || measure is Measure.Count or Measure.Flag)
        {
            return stated == actual;
        }

        double excess = Math.Abs(stated - actual) - slack - (measure == Measure.Level ? ArithmeticDb : Arithmetic * Math.Abs(actual));
        return excess <= 0 || excess <= ErrorOf(stated, measure);
    }

    /// <summary>
    /// Half a unit of a number's last digit. Zeros at its end are not stored, so 1 stands for 1.00, 20 for 20.0 and a level for tenths of a dB.
    /// An amount of 0 is exact, since amounts have no scale.
    /// </summary>
    public static double ErrorOf(double stated, Measure measure = Measure.Amount)
    {
        double size = Math.Abs(stated);
        double coarsest = measure == Measure.Level || size is >= 10 and < 100 ? 0.1 : size < 10 ? 0.01 : 1;
        return size == 0 && measure != Measure.Amount ? coarsest / 2 : Math.Min(coarsest, LastPlace(size)) / 2;
    }

    /// <summary>The same for a share of time. One such as 0.5, 0.2 or 0.125 is taken for exact, so that it excuses no false throughput.</summary>
    public static double ErrorOfShare(double share) => LastPlace(share) is < 0.005 and double place && !double.IsInteger(share * 1024) ? place / 2 : 0;

    private static double LastPlace(double size)
    {
        for (int digits = 1; digits <= MostDigits && size > 0 && double.IsFinite(size); digits++)
        {
            string text = size.ToString($"E{digits - 1}", CultureInfo.InvariantCulture);
            if (double.Parse(text, CultureInfo.InvariantCulture) == size)
            {
                int exponent = int.Parse(text.AsSpan(text.IndexOf('E', StringComparison.Ordinal) + 1), CultureInfo.InvariantCulture);
                return Math.Pow(10, exponent + 1 - digits);
            }
        }

        return 0;
    }
}
