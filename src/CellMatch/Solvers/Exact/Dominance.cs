using System.Runtime.Intrinsics;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Finds options that are never needed because another option of the same carrier holds whenever they do. Take a set S under
/// which the weak option holds: it has no carrier fatal to it, and Σ weak ≤ 1. For any μ ≥ 0,
/// Σ strong ≤ μ · Σ weak + Σ max(0, strong - μ · weak) ≤ μ + the same sum over all carriers not fatal to the weak option.
/// If that is at most 1, the strong option holds too. μ = 0, ½ and 1 find nearly all that any μ would.
/// </summary>
internal static class Dominance
{
    public static bool Dominates(ReadOnlySpan<double> strong, ReadOnlySpan<double> weak)
    {
        Vector256<double> atZero = default, atHalf = default, atOne = default;
        weak = weak[..strong.Length];
        for (int i = 0; i < strong.Length; i += Kernels.Width)
        {
            Vector256<double> theirs = Kernels.At(weak, i);
            Vector256<double> ours = Kernels.At(strong, i) & Vector256.LessThanOrEqual(theirs, Vector256<double>.One);
            if (Vector256.GreaterThanAny(ours, Vector256<double>.One))
            {
                return false;
            }

            atZero += ours;
            atHalf += Vector256.MaxNative(ours - (theirs * 0.5), Vector256<double>.Zero);
            atOne += Vector256.MaxNative(ours - theirs, Vector256<double>.Zero);
        }

        return Kernels.Sum(atZero) <= 1 || Kernels.Sum(atHalf) <= 0.5 || Kernels.Sum(atOne) == 0;
    }

    /// <summary>
    /// Under power control the strong option dominates if it never needs more power than the weak one. While the weak one holds, a carrier
    /// that loads it by w uses a share of at most min(1, (1 - its floor) / w). So the strong option's excess loads, at those shares,
    /// must not outweigh its lower floor.
    /// </summary>
    public static bool DominatesAtEveryPower(ReadOnlySpan<double> strong, double strongFloor, ReadOnlySpan<double> weak, double weakFloor)
    {
        Vector256<double> excess = default;
        var headroom = Vector256.Create(Math.Max(1 - weakFloor, double.Epsilon));
        var lead = Vector256.Create(weakFloor - strongFloor);
        weak = weak[..strong.Length];
        for (int i = 0; i < strong.Length; i += Kernels.Width)
        {
            Vector256<double> theirs = Kernels.At(weak, i);
            Vector256<double> mostShare = headroom / Vector256.MaxNative(theirs, headroom);
            excess += Vector256.MaxNative(Kernels.At(strong, i) - theirs, Vector256<double>.Zero) * mostShare;
            if (Vector256.GreaterThanAny(excess, lead))
            {
                return false;
            }
        }

        return Kernels.Sum(excess) <= weakFloor - strongFloor;
    }
}
