namespace CellMatch.Radio.Antennas;

/// <summary>What a list says about a site's antenna and carrier. Angles are in degrees.</summary>
internal sealed record AntennaDetails
{
    public static AntennaDetails None { get; } = new();

    /// <summary>Clockwise from north; null for an antenna that sends in all directions, without gain.</summary>
    public double? Azimuth { get; init; }

    /// <summary>Downward, where the list does not say how it is made.</summary>
    public double? Tilt { get; init; }

    public double? MechanicalTilt { get; init; }

    public double? ElectricalTilt { get; init; }

    public MeasuredPattern? Pattern { get; init; }

    /// <summary>Whether the site's power includes the antenna's peak gain.</summary>
    public bool IsEirp { get; init; }

    public double? Gigahertz { get; init; }

    /// <summary>The tilt to apply; null if the list gives none. A vendor's pattern already holds its electrical tilt.</summary>
    public double? OwnTilt => (Tilt ?? MechanicalTilt ?? ElectricalTilt) is null ? null
        : Pattern is null ? Tilt ?? ((MechanicalTilt ?? 0) + (ElectricalTilt ?? 0))
        : MechanicalTilt ?? Tilt ?? 0;
}
