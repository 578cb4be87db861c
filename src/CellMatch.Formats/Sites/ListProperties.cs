using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;
using CellMatch.Radio;
using CellMatch.Radio.Antennas;

namespace CellMatch.Formats.Sites;

/// <summary>The properties of a list of sites or users: those of any table of cells or users, and those from which gains are drawn.</summary>
internal static class ListProperties
{
    public const string Frequency = "frequency_ghz", Megahertz = "frequency_mhz", Pattern = "pattern";

    /// <summary>What may stand before the name of a site's property, as in "cell_txpwr_dbm".</summary>
    private static readonly string[] Owners = ["cell", "sector", "antenna", "ant", "bs", "tx"];

    private static readonly string[] Powers = ["power", "tx_power", "txpwr", "pwr", "ptx", "transmit_power", "max_power", "max_tx_power"];

    private static readonly string[] Frequencies = ["frequency", "freq", "carrier_frequency", "carrier_freq", "fc", "dl_frequency", "dl_freq", "center_frequency"];

    private static readonly Property Height = new(
        "height_m", (own, table, at) => own with { Height = table.Number(at, 0, ScenarioKeys.CellHeight.Range.Max) }, "height", "antenna_height_m", "antenna_height");

    public static Property[] OfUsers { get; } =
        [Height, new("indoor", (own, table, at) => own with { IsIndoors = table.Flag(at) }, "indoors", "is_indoor"), .. Property.OfUsers];

    /// <param name="folder">Where the paths of patterns start.</param>
    public static Property[] OfSites(string folder) =>
    [
        SiteHeight(),
        .. Property.OfCells.Select(property => property.Name == MemberProperties.CellPower.Name ? SitePower(property) : property),
        Angle("azimuth_deg", (0, 360), (own, angle) => own with { Azimuth = angle }, "azimuth", "azimut", "azi", "az", "bearing", "direction", "orientation"),
        Tilt("tilt_deg", (own, angle) => own with { Tilt = angle }, "tilt", "downtilt", "total_tilt"),
        Tilt("mechanical_tilt_deg", (own, angle) => own with { MechanicalTilt = angle }, "mechanical_tilt", "mechanical_downtilt", "mech_tilt", "m_tilt"),
        Tilt("electrical_tilt_deg", (own, angle) => own with { ElectricalTilt = angle }, "electrical_tilt", "electrical_downtilt", "elec_tilt", "e_tilt"),
        Carrier("ghz", 1) with { OtherUnits = [Carrier("mhz", 1e3), Carrier("khz", 1e6), Carrier("hz", 1e9)], Unitless = Frequencies },
        Patterns(folder),
    ];

    private static string[] With(string[] names, string unit) => Array.ConvertAll(names, name => $"{name}_{unit}");

    private static Property OfSite(string name, Func<StationDetails, Table, int, StationDetails> read, string[] aliases) => new(name, read, aliases) { Owners = Owners };

    private static Property SiteHeight()
    {
        const double Foot = PositionColumns.MetresPerFoot;
        string[] names = ["height", "height_agl", "agl", "ht", "htx", "hbs"];
        Property inFeet = OfSite(
            "height_ft", (own, table, at) => own with { Height = Foot * table.Number(at, 0, Math.Floor(ScenarioKeys.CellHeight.Range.Max / Foot)) }, With(names, "ft"));
        return Height with { Aliases = [.. Height.Aliases, .. With(names, "m"), .. names], Owners = Owners, OtherUnits = [inFeet] };
    }

    private static Property SitePower(Property inDbm)
    {
        (double, double) linear = (1e-9, 1e9);
        Property[] others =
        [
            Power("power_w", [.. With(Powers, "w"), .. With(Powers, "watt"), .. With(Powers, "watts")], linear, watts => 30 + Decibels.FromLinear(watts)),
            Power("power_mw", With(Powers, "mw"), linear, Decibels.FromLinear),
            Power("power_dbw", With(Powers, "dbw"), (-200, 200), dbw => 30 + dbw),
        ];
        Property named = inDbm with { Aliases = With(Powers, "dbm"), Owners = Owners };
        return named with { OtherUnits = [.. others, .. others.Prepend(named).Select(Radiated)], Unitless = [.. Powers, "eirp"] };

        static Property Power(string name, string[] aliases, (double Min, double Max) range, Func<double, double> toDbm) =>
            OfSite(name, (own, table, at) => own.With(MemberProperties.CellPower, toDbm(table.Number(at, range.Min, range.Max))), aliases);

        static Property Radiated(Property power) => OfSite(
            power.Name.Replace("power", "eirp", StringComparison.Ordinal),
            (own, table, at) => power.Read(own, table, at) with { Antenna = own.Antenna with { IsEirp = true } }, []);
    }

    private static Property Angle(string name, (double Min, double Max) range, Func<AntennaDetails, double, AntennaDetails> set, params string[] names) => OfSite(
        name,
        (own, table, at) => table[at].Equals("omni", StringComparison.OrdinalIgnoreCase) ? own
            : own with { Antenna = set(own.Antenna, table.Number(at, range.Min, range.Max)) },
        [.. names, .. With(names, "deg"), .. With(names, "degrees"), .. With(names, "°")]);

    private static Property Tilt(string name, Func<AntennaDetails, double, AntennaDetails> set, params string[] names) => Angle(name, ScenarioKeys.Tilt.Range, set, names);

    private static Property Carrier(string unit, double eachGigahertz)
    {
        var (least, most) = ScenarioKeys.Frequency.Range;
        return OfSite(
            $"frequency_{unit}",
            (own, table, at) => own with { Antenna = own.Antenna with { Gigahertz = table.Number(at, least * eachGigahertz, most * eachGigahertz) / eachGigahertz } },
            With([.. Frequencies, "carrier", "f"], unit));
    }

    private static Property Patterns(string folder)
    {
        Dictionary<string, MeasuredPattern> read = [];
        return OfSite(Pattern, (own, table, at) => own with { Antenna = own.Antenna with { Pattern = Named(table, at) } }, ["pattern_file", "msi", "msi_file", "antenna_file"]);

        MeasuredPattern Named(Table table, int column)
        {
            string path = Path.Combine(folder, table.Text(column));
            return read.TryGetValue(path, out MeasuredPattern? known) ? known
                : File.Exists(path) ? read[path] = PatternFile.Read(path)
                : throw table.Error(column, $"There is no file {ShellText.Join([path])}.", "Give the path of an MSI file, from the folder of this list.");
        }
    }
}
