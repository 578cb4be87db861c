namespace CellMatch;

/// <summary>
/// The gap of an answer: its distance from a bound or from the optimum, as a share of the larger of the two. So it lies between 0 and 1,
/// whether more is better or less.
/// </summary>
internal static class OptimalityGap
{
    /// <summary>The gap; 0 if it is within the tolerance, or if both values are 0.</summary>
    public static double Of(double objective, double bound, double tolerance = 0)
    {
        double distance = Distance(objective, bound, tolerance);
        return distance == 0 ? 0 : distance / Scale(objective, bound);
    }

    /// <summary>The numerator. The gap of many answers is the sum of these over the sum of their scales.</summary>
    public static double Distance(double objective, double bound, double tolerance)
    {
        double distance = Math.Abs(bound - objective);
        return distance <= tolerance * Scale(objective, bound) ? 0 : distance;
    }

    /// <summary>The denominator.</summary>
    public static double Scale(double objective, double bound) => Math.Max(objective, bound);
}
