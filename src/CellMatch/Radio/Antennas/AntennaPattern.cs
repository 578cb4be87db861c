namespace CellMatch.Radio.Antennas;

/// <summary>An antenna's gain in each direction. Angles are in degrees, and gains in dBi.</summary>
internal abstract class AntennaPattern
{
    /// <summary>The values of the key <c>antenna</c>, the default first.</summary>
    public static OrderedDictionary<string, AntennaPattern> BuiltIn { get; } = new()
    {
        ["sector"] = ParabolicPattern.Sector,
        ["element"] = ParabolicPattern.Element,
        ["array"] = new ColumnArray(),
    };

    /// <summary>No direction has a greater gain.</summary>
    public abstract double PeakDb { get; }

    /// <param name="offAzimuth">The user's bearing, clockwise from the antenna's azimuth: from -180 to 180.</param>
    /// <param name="depression">The user's angle below level.</param>
    /// <param name="tilt">The antenna's tilt below level.</param>
    public abstract double GainDb(double offAzimuth, double depression, double tilt);
}
