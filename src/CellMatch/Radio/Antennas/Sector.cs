namespace CellMatch.Radio.Antennas;

/// <summary>A pattern that is pointed somewhere.</summary>
internal sealed class Sector
{
    private readonly AntennaPattern pattern;
    private readonly double azimuth, tilt, includedDb;

    /// <param name="own">What is listed of it, with an azimuth.</param>
    /// <param name="usualPattern">The pattern if it lists none.</param>
    /// <param name="usualTilt">The tilt if it lists none.</param>
    public Sector(AntennaDetails own, AntennaPattern usualPattern, double usualTilt)
    {
        pattern = own.Pattern ?? usualPattern;
        azimuth = own.Azimuth!.Value;
        tilt = own.OwnTilt ?? usualTilt;
        includedDb = own.IsEirp ? pattern.PeakDb : 0;
        Peak = Decibels.ToLinear(pattern.PeakDb - includedDb) * (1 + 1e-9);
    }

    /// <summary>Above every <see cref="Gain"/>, whatever its rounding.</summary>
    public double Peak { get; }

    /// <summary>The linear gain toward a user.</summary>
    /// <param name="site">Where the antenna stands.</param>
    /// <param name="user">Where the user stands.</param>
    /// <param name="depression">The user's angle below level, in degrees.</param>
    public double Gain(Position site, Position user, double depression)
    {
        double bearing = double.RadiansToDegrees(Math.Atan2(user.X - site.X, user.Y - site.Y));
        double offAzimuth = bearing - azimuth < -180 ? bearing - azimuth + 360 : bearing - azimuth;
        return Decibels.ToLinear(pattern.GainDb(offAzimuth, depression, tilt) - includedDb);
    }
}
