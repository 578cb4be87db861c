using System.Security.Cryptography;
using System.Text;
using CellMatch.Radio.Antennas;

namespace CellMatch.Radio;

/// <summary>Sites, and perhaps users, as read from files: in metres, on one plane, and each with details and an id.</summary>
/// <param name="Sites">The cells.</param>
/// <param name="Users">The users; null if they are to be dropped.</param>
/// <param name="Notes">What was read, in sentences for the person who runs it.</param>
internal sealed record Survey(Station[] Sites, Station[]? Users, IReadOnlyList<string> Notes)
{
    /// <summary>The properties that <see cref="Describe"/> does not name.</summary>
    private static readonly string[] Later = [.. MemberProperties.OfCells.Concat<MemberProperty>(MemberProperties.OfUsers).Select(property => property.Name)
        .Except(["weight", "power_dbm", "always_on", "threshold_db", "served_by", "demand"])
        .Order(StringComparer.Ordinal)];

    /// <inheritdoc cref="Ground.Origin"/>
    public Position? Origin { get; init; }

    /// <summary>Differs between surveys that give different networks, so that a study can tell that its files have changed.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        string.Join('\n', [.. Sites.Select(Describe), "", .. (Users ?? []).Select(Describe)]) + (HasMasts ? "\nmasts" : ""))));

    /// <summary>Whether some free user has no threshold of its own, and so takes the scenario's.</summary>
    public bool UsesThreshold => Users?.Any(user => user is { IsMacro: false, Details.ThresholdDb: null }) != false;

    /// <summary>Whether some sites stand at one place, and so share their random draws.</summary>
    private bool HasMasts => Sites.DistinctBy(site => site.Position).Count() < Sites.Length;

    public IEnumerable<Station> SitesOfKind(bool macros) => Sites.Where(site => site.IsMacro == macros);

    // Stored studies hold a hash of this text, so a later property adds to it only where a file has that property.
    private static string Describe(Station station) => station is { Position: var (x, y), Details: { } d }
        ? FormattableString.Invariant(
            $"{x:F3} {y:F3} {d.Height} {d[MemberProperties.Weight]} {d.PowerDbm} {station.IsMacro} {d.ThresholdDb} {d.Id}\t{d.ServedBy}")
            + Optional("", d.Demand)
            + string.Concat(Later.Select(name => Optional(name + " ", d[name] is Array list ? string.Join('\0', list.Cast<object>()) : d[name])))
            + Optional("indoor ", d.IsIndoors) + Optional("ghz ", d.Antenna.Gigahertz) + OfSector(d.Antenna)
        : "";

    private static string OfSector(AntennaDetails antenna) => antenna.Azimuth is null ? ""
        : FormattableString.Invariant($"\tsector {antenna.Azimuth} {antenna.OwnTilt} {antenna.IsEirp} {antenna.Pattern?.Fingerprint}");

    private static string Optional(string label, object? value) => value is null ? "" : FormattableString.Invariant($"\t{label}{value}");
}
