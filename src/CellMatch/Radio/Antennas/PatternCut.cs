namespace CellMatch.Radio.Antennas;

/// <summary>An antenna's losses in dB around one circle.</summary>
/// <param name="Angles">In degrees: rising, from 0 up to but not including 360.</param>
/// <param name="Losses">One for each angle.</param>
internal sealed record PatternCut(double[] Angles, double[] Losses)
{
    /// <summary>The same direction, from 0 up to but not including 360.</summary>
    public static double OnCircle(double angle) => ((angle % 360) + 360) % 360;

    /// <summary>The loss at any angle, on the straight line in dB between the rows on either side.</summary>
    public double At(double angle)
    {
        double within = OnCircle(angle);
        int found = Array.BinarySearch(Angles, within);
        if (found >= 0)
        {
            return Losses[found];
        }

        int after = ~found % Angles.Length;
        int before = (after + Angles.Length - 1) % Angles.Length;
        double share = OnCircle(within - Angles[before]) / OnCircle(Angles[after] - Angles[before]);
        return double.Lerp(Losses[before], Losses[after], share);
    }
}
