namespace CellMatch.Radio.Antennas;

/// <summary>The antenna of TR 38.901's calibration: upright elements, stacked half a wavelength apart and tilted by their phases.</summary>
internal sealed class ColumnArray : AntennaPattern
{
    private const int Elements = 10;

    public override double PeakDb => ParabolicPattern.Element.PeakDb + Decibels.FromLinear(Elements);

    public override double GainDb(double offAzimuth, double depression, double tilt)
    {
        // The elements' phases form a geometric series. Its sum has the magnitude sin(n x) / sin(x), where x is half the step.
        double halfStep = Math.PI / 2 * (double.SinPi(depression / 180) - double.SinPi(tilt / 180));
        double divisor = Math.Sin(halfStep);
        double magnitude = Math.Abs(divisor) < 1e-9 ? Elements : Math.Sin(Elements * halfStep) / divisor;
        return ParabolicPattern.Element.GainDb(offAzimuth, depression, tilt: 0) + Decibels.FromLinear(magnitude * magnitude / Elements);
    }
}
