using System.Runtime.CompilerServices;

namespace CellMatch;

/// <summary>Logarithms of 1 + x that keep the digits of a small x, which the sum loses. <c>double.LogP1</c> takes that sum too.</summary>
internal static class Logarithm
{
    public const double BitsPerNat = 1.4426950408889634;

    /// <summary>Up to here the series is exact to a double, and far quicker than a logarithm.</summary>
    private const double SeriesLimit = 1.0 / 16;

    /// <summary>ln(1 + x), for x of 0 or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double OfOnePlus(double x)
    {
        if (x > SeriesLimit)
        {
            return Math.Log(1 + x);
        }

        double z = x / (2 + x), s = z * z;
        return 2 * z * (1 + (s * ((1.0 / 3) + (s * ((1.0 / 5) + (s * ((1.0 / 7) + (s * (1.0 / 9)))))))));
    }

    /// <summary>log2(1 + x), for x of 0 or more.</summary>
    public static double Base2OfOnePlus(double x) => x > SeriesLimit ? Math.Log2(1 + x) : OfOnePlus(x) * BitsPerNat;
}
