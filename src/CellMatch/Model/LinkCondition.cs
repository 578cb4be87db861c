using System.Runtime.CompilerServices;

namespace CellMatch;

/// <summary>
/// The one definition of a link that holds: the loads of the other active cells sum to at most the link's budget.
/// With known gains a load is a received power and the budget is signal / threshold - noise. Under Rayleigh fading the
/// link holds with probability exp(-threshold * noise / signal) / Π (1 + threshold * other / signal), whose logarithm
/// has the same form. Every solver and the verifier go through this type.
/// </summary>
internal readonly struct LinkCondition
{
    /// <summary>Thresholds are eased by this share, so that an SINR that equals its threshold on paper counts.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>The share by which two orders of summing the same loads may differ. Only the verifier grants it.</summary>
    private const double Rounding = 1e-13;

    /// <summary>-ln(reliability), or 0 with known gains.</summary>
    private readonly double allowance;

    /// <summary>The odds of holding, a little understated; 1 with known gains.</summary>
    private readonly double odds;

    public LinkCondition(double? reliability) => (allowance, odds) = reliability is double p ? (-Math.Log(p), p / (1 - p) * (1 - Tolerance)) : (0, 1);

    public bool IsFading => allowance > 0;

    /// <summary>The most noise plus interference that a signal stands with known gains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Ceiling(double signal, double threshold) => signal * CeilingFactor(threshold);

    /// <summary>What <see cref="Ceiling"/> multiplies a signal by, for loops over one user's signals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double CeilingFactor(double threshold) => 1 / (threshold * (1 - Tolerance));

    /// <summary>The load that a link stands; negative if it fails on noise alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Budget(double ceiling, double noise) => IsFading ? allowance - (noise / ceiling) : ceiling - noise;

    /// <summary>
    /// No link with a lower ceiling holds against this much noise and interference. Under fading the probability is at most
    /// 1 / (1 + floor / ceiling), however the floor is made up.
    /// </summary>
    public double LeastCeiling(double floor) => floor * odds;

    /// <summary>The load that another cell, received at <paramref name="received"/>, puts on a link.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Load(double ceiling, double received) => IsFading ? Logarithm.OfOnePlus(received / ceiling) : received;

    /// <summary>
    /// <see cref="Load"/> if that is at most <paramref name="room"/>, and otherwise any value above the room. It spares
    /// the logarithm of loads that are clearly too large, by ln(1 + x) ≥ 2x / (2 + x).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LoadUpTo(double ceiling, double received, double room) =>
        IsFading && 2 * received > 1.001 * room * ((2 * ceiling) + received) ? 2 * room : Load(ceiling, received);

    /// <summary>The verifier's test of a summed load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(double ceiling, double noise, double load) =>
        ceiling > 0 && load <= Budget(ceiling, noise) + (Rounding * (IsFading ? allowance : ceiling));

    /// <summary>The probability that a fading link with this summed load holds.</summary>
    public static double Probability(double ceiling, double noise, double load) => ceiling > 0 ? Math.Exp(-(noise / ceiling) - load) : 0;
}
