namespace CellMatch.Radio.Antennas;

/// <summary>3GPP's pattern: the loss in dB grows with the square of the angle off the beam, up to a limit.</summary>
/// <param name="gain">The gain on the beam.</param>
/// <param name="width">The horizontal half-power width.</param>
/// <param name="height">The vertical half-power width.</param>
/// <param name="mostLoss">The limit of the whole loss.</param>
/// <param name="sideLobeLoss">The limit of its vertical part.</param>
internal sealed class ParabolicPattern(double gain, double width, double height, double mostLoss, double sideLobeLoss) : AntennaPattern
{
    /// <summary>A whole macro antenna, with its cable's loss: TR 36.814, Table A.2.1.1-2.</summary>
    public static ParabolicPattern Sector { get; } = new(gain: 14, width: 70, height: 10, mostLoss: 25, sideLobeLoss: 20);

    /// <summary>One element of an array: TR 38.901, Table 7.3-1.</summary>
    public static ParabolicPattern Element { get; } = new(gain: 8, width: 65, height: 65, mostLoss: 30, sideLobeLoss: 30);

    public override double PeakDb => gain;

    public override double GainDb(double offAzimuth, double depression, double tilt) =>
        gain - Math.Min(mostLoss, Loss(offAzimuth / width) + Math.Min(sideLobeLoss, Loss((depression - tilt) / height)));

    private static double Loss(double widths) => 12 * widths * widths;
}
