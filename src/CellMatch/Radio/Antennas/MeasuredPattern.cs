using System.Security.Cryptography;
using System.Text;

namespace CellMatch.Radio.Antennas;

/// <summary>
/// A vendor's pattern, from a horizontal and a vertical cut whose losses add up. Only the front half of the vertical cut is used, since the
/// horizontal one already has the loss to the back. A tilt turns the whole antenna, so that its back looks up.
/// </summary>
internal sealed class MeasuredPattern : AntennaPattern
{
    private readonly PatternCut horizontal, vertical;

    /// <summary>The gain from which both losses are taken.</summary>
    private readonly double reference;

    /// <summary>All that it was made from.</summary>
    private readonly double[] numbers;

    /// <param name="gain">The gain that the losses refer to, in dBi.</param>
    /// <param name="horizontal">Clockwise from the boresight.</param>
    /// <param name="vertical">Downward from level.</param>
    public MeasuredPattern(double gain, PatternCut horizontal, PatternCut vertical)
    {
        this.horizontal = horizontal;
        this.vertical = vertical;

        // Cuts that miss the peak both hold the loss of the boresight, where they cross. It counts once, and no direction exceeds the gain.
        double least = horizontal.Losses.Min() + vertical.Losses.Min();
        reference = gain + Math.Min(least, Math.Min(horizontal.At(0), vertical.At(0)));
        PeakDb = reference - least;
        numbers = [gain, .. horizontal.Angles, .. horizontal.Losses, .. vertical.Angles, .. vertical.Losses];
    }

    public override double PeakDb { get; }

    /// <summary>Differs between patterns with different numbers.</summary>
    public string Fingerprint => field ??= Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Join(' ', numbers.Select(number => ScenarioKey.Format(number))))));

    public override double GainDb(double offAzimuth, double depression, double tilt)
    {
        var (down, level) = double.SinCosPi(depression / 180);
        var (right, ahead) = double.SinCosPi(offAzimuth / 180);
        var (sine, cosine) = double.SinCosPi(tilt / 180);

        // The direction in the axes of the tilted antenna.
        double forward = (level * ahead * cosine) + (down * sine);
        double below = (down * cosine) - (level * ahead * sine);
        double sideways = level * right;
        return reference - horizontal.At(180 * double.Atan2Pi(sideways, forward)) - vertical.At(180 * double.AsinPi(Math.Clamp(below, -1, 1)));
    }
}
