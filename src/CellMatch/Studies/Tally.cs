using System.Numerics;

namespace CellMatch.Studies;

/// <summary>The exact running sums behind one estimate: the mean of a value, or the ratio of its mean to that of a base.</summary>
internal sealed class Tally(bool isRatio)
{
    /// <summary>What <see cref="IsPossible"/> forgives: a share for rounding, and an amount for squares too small for a double.</summary>
    private const double Rounding = 1e-9, Underflow = 1e-290;

    public long Count { get; set; }

    /// <summary>Σ value and Σ value², and for a ratio also Σ base, Σ base² and Σ value · base.</summary>
    public ExactSum[] Sums { get; } = isRatio ? [new(), new(), new(), new(), new()] : [new(), new()];

    public static Estimate MeanOf(IEnumerable<double> values)
    {
        var tally = new Tally(isRatio: false);
        foreach (double value in values)
        {
            tally.Add(value);
        }

        return tally.Estimate();
    }

    public void Add(double value)
    {
        Count++;
        if (value != 0)
        {
            Sums[0].Add(value);
            Sums[1].AddProduct(value, value);
        }
    }

    /// <summary>A plain mean ignores the base.</summary>
    public void Add(double value, double of)
    {
        Add(value);
        if (isRatio)
        {
            Sums[2].Add(of);
            Sums[3].AddProduct(of, of);
            Sums[4].AddProduct(value, of);
        }
    }

    /// <summary>Adds another tally to this one, and empties it.</summary>
    public void Absorb(Tally other)
    {
        (Count, other.Count) = (Count + other.Count, 0);
        for (int i = 0; i < Sums.Length; i++)
        {
            Sums[i].Add(other.Sums[i]);
            other.Sums[i].Clear();
        }
    }

    /// <summary>Whether <see cref="Count"/> values of 0 or more could have these sums. A share is also at most 1, or at most its base.</summary>
    public bool IsPossible(bool isShare)
    {
        double[] sums = Array.ConvertAll(Sums, sum => sum.Rounded);
        double values = sums[0], squares = sums[1];
        if (!sums.All(sum => double.IsFinite(sum) && sum >= 0) || !CouldBeOfValues(values, squares))
        {
            return false;
        }

        if (!isRatio)
        {
            return !isShare || IsAtMost(squares, values);
        }

        double bases = sums[2], baseSquares = sums[3], products = sums[4];
        bool staysBelowBase = IsAtMost(values, bases) && IsAtMost(squares, products);
        return CouldBeOfValues(bases, baseSquares) && IsAtMost(products, Math.Sqrt(squares + Underflow) * Math.Sqrt(baseSquares + Underflow))
            && (!isShare || staysBelowBase);
    }

    /// <summary>The same for values of either sign.</summary>
    public bool IsPossibleWithSigns()
    {
        double[] sums = Array.ConvertAll(Sums, sum => sum.Rounded);
        return sums.All(double.IsFinite) && IsAtMost(sums[0] * sums[0], Count * sums[1]) && (!isRatio || (sums[2] >= 0 && CouldBeOfValues(sums[2], sums[3])));
    }

    /// <summary>
    /// With R = Σ value / Σ base, the squared standard error is n / (n - 1) · Σ (value - R · base)² / (Σ base)² (the delta
    /// method). A plain mean has the base 1, which makes this the usual formula. Nothing is rounded before the last division.
    /// </summary>
    public Estimate Estimate()
    {
        BigInteger values = Sums[0].Scaled, squares = Sums[1].Scaled, ones = new BigInteger(Count) << ExactSum.Scale;
        var (bases, baseSquares, products) = isRatio ? (Sums[2].Scaled, Sums[3].Scaled, Sums[4].Scaled) : (ones, ones, values);
        if (bases.IsZero || Count < 2)
        {
            return Studies.Estimate.FromError(bases.IsZero ? 0 : Divide(values, bases), 0, Count);
        }

        BigInteger residuals = BigInteger.Max(0, (squares * bases * bases) - (2 * values * bases * products) + (values * values * baseSquares));
        double variance = Divide((residuals * Count) << ExactSum.Scale, BigInteger.Pow(bases, 4) * (Count - 1));
        return Studies.Estimate.FromError(Divide(values, bases), Math.Sqrt(variance), Count);
    }

    private static bool IsAtMost(double left, double right) => left <= (right * (1 + Rounding)) + Underflow;

    // Σ x² ≤ (Σ x)² since no value is negative, and (Σ x)² ≤ n · Σ x² by Cauchy and Schwarz.
    private bool CouldBeOfValues(double sum, double squares) => IsAtMost(squares, sum * sum) && IsAtMost(sum * sum, Count * squares);

    private static double Divide(BigInteger dividend, BigInteger divisor)
    {
        int shift = (int)(divisor.GetBitLength() - dividend.GetBitLength()) + 100;
        return Math.ScaleB((double)(Int128)((dividend << shift) / divisor), -shift);
    }
}
