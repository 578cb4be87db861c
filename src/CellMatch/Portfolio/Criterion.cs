namespace CellMatch.Portfolio;

/// <summary>
/// Whether more or less is better, and how near its bound an answer must be to count as proved. Every comparison of an answer with a
/// bound goes through here, so that a wrong bound is never taken for a proof.
/// </summary>
/// <param name="Minimises">Whether less is better.</param>
/// <param name="Tolerance">The largest <see cref="Gap"/> of a proved answer.</param>
internal readonly record struct Criterion(bool Minimises, double Tolerance)
{
    /// <summary>Sums of the same terms in another order differ by less than this share.</summary>
    public const double SumRounding = 1e-12;

    /// <summary>The share by which an answer may pass its bound: more than any rounding, and than what the verifiers forgive.</summary>
    private const double MostOvershoot = 1e-8;

    /// <summary>Below this a double loses digits, so that no share of a value covers its rounding.</summary>
    private const double LeastNormal = 2.3e-308;

    /// <summary>The largest sum, proved up to its rounding.</summary>
    public static Criterion LargestSum => new(Minimises: false, SumRounding);

    /// <summary>The value of having no answer, which every answer beats.</summary>
    public double NoAnswer => Minimises ? double.PositiveInfinity : double.NegativeInfinity;

    /// <summary>The bound that says nothing.</summary>
    public double NoBound => -NoAnswer;

    /// <summary>The largest sum, proved up to a tolerance if there is one.</summary>
    public static Criterion LargestSumWithin(double? tolerance) => new(Minimises: false, tolerance ?? SumRounding);

    /// <summary>The distance between a value and a bound as a share of the larger; 1 if either is missing.</summary>
    public static double Gap(double value, double bound)
    {
        if (value == bound)
        {
            return 0;
        }

        double scale = GapScale(value, bound);
        return double.IsFinite(scale) ? Math.Abs(bound - value) / scale : 1;
    }

    /// <summary>What a <see cref="Gap"/> is a share of. The gap of many answers is the mean of their gaps, weighted by this.</summary>
    public static double GapScale(double value, double bound) => Math.Max(Math.Abs(value), Math.Abs(bound));

    public bool Beats(double value, double other) => Minimises ? value < other : value > other;

    public double Better(double value, double other) => Beats(value, other) ? value : other;

    /// <summary>The bound that says more.</summary>
    public double Tighter(double bound, double other) => Beats(bound, other) ? other : bound;

    /// <summary>The bound to state beside an answer: the given one, or the answer's value if that passes it only by rounding.</summary>
    /// <exception cref="InvalidOperationException">The answer beats the bound, so one of the two is wrong.</exception>
    public double CheckedBound(double value, double bound)
    {
        if (!Beats(value, bound))
        {
            return bound;
        }

        if (Gap(value, bound) > MostOvershoot && Math.Abs(value - bound) > LeastNormal)
        {
            throw new InvalidOperationException(FormattableString.Invariant($"An answer of {value} beats the bound {bound}, which is a fault in CellMatch."));
        }

        return value;
    }

    /// <summary>Whether an answer is within the tolerance of its bound.</summary>
    /// <exception cref="InvalidOperationException">The answer beats the bound.</exception>
    public bool Proves(double value, double bound) => Gap(value, CheckedBound(value, bound)) <= Tolerance;
}
