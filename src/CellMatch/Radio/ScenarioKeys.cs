using CellMatch.Radio.Antennas;
using CellMatch.Radio.Layouts;
using CellMatch.Radio.PathLoss;

namespace CellMatch.Radio;

/// <summary>
/// The one table of a scenario's keys. Study files, sweeps, axis labels, command-line options and the manual all follow it.
/// A key that a layout or a path-loss model lists applies only there, and takes its default from there.
/// </summary>
internal static class ScenarioKeys
{
    private const double MostUsers = 1_000_000, MostCells = 200_000, Farthest = 1_000_000, Loudest = 200;
    private static readonly List<ScenarioKey> Rows = [];

    public static IReadOnlyList<ScenarioKey> All => Rows;

    public static ScenarioKey Preset { get; } = Choice("preset", "Preset",
        "The starting point; other keys change it.", () => Presets.Names, _ => Presets.Paper);

    public static ScenarioKey Layout { get; } = Choice("layout", "Layout",
        "Where cells and users stand.", () => CellLayout.All.Select(layout => layout.Name),
        s => s.Given(SitesFile!) is null ? CellLayout.All[0].Name : GivenSites.LayoutName);

    public static ScenarioKey Users { get; } = Integer("users", "Users",
        "Free users; their mean number in the poisson layout.", (1, MostUsers), _ => 10,
        s => s.Layout is Rooms ? "'users_per_room' sets them" : SetInstead(s, UsersFile!) ?? SetInstead(s, GridStep!) ?? SetInstead(s, UserDensity!));

    public static ScenarioKey Cells { get; } = Integer("cells", "Small cells",
        "Switchable small cells; their mean number in the poisson layout.", (1, MostCells), idle: s => SetInstead(s, CellDensity!));

    public static ScenarioKey Macros { get; } = Integer("macros", "Macro cells",
        "Always-on macros: 0 or 1 in the disc, a mean number in poisson, and 1, 7, 19, 37 and so on in hexagonal.", (0, 10_000));

    public static ScenarioKey MacroUsers { get; } = Integer("macro_users", "Protected users per macro",
        "Protected users for each macro. Each is served by the macro that it hears best on average.", (0, 100), idle: WithoutMacros);

    public static ScenarioKey Masts { get; } = Integer("masts", "Masts",
        "Masts with three sectors each: 1, 7, 19, 37 and so on.", (1, 10_000));

    public static ScenarioKey Radius { get; } = Number("radius_m", "Radius", "m",
        "The radius of the disc.", (0.001, Farthest));

    public static ScenarioKey Width { get; } = Number("width_m", "Width", "m",
        "The area's extent from west to east.", (0.001, Farthest));

    public static ScenarioKey Depth { get; } = Number("depth_m", "Depth", "m",
        "The area's extent from south to north.", (0.001, Farthest));

    public static ScenarioKey UserDensity { get; } = Number("users_per_km2", "User density", "per km²",
        "Free users by area, instead of 'users'.", (0.001, 1e9));

    public static ScenarioKey CellDensity { get; } = Number("cells_per_km2", "Small-cell density", "per km²",
        "Small cells by area, instead of 'cells'.", (0.001, 1e9));

    public static ScenarioKey SiteDistance { get; } = Number("site_distance_m", "Inter-site distance", "m",
        "The distance between neighbouring macros or masts.", (1, 100_000));

    public static ScenarioKey Clusters { get; } = Integer("clusters", "Clusters per macro",
        "Small-cell clusters in each macro's hexagon; 0 spreads the cells evenly.", (0, 100));

    public static ScenarioKey ClusterRadius { get; } = Number("cluster_radius_m", "Cluster radius", "m",
        "The radius of a cluster.", (0.001, 100_000), idle: WithoutClusters);

    public static ScenarioKey ClusterShare { get; } = Number("cluster_share", "Share of users in clusters", "",
        "The chance that a free user stands in a cluster.", (0, 1), idle: WithoutClusters);

    public static ScenarioKey WrapAround { get; } = Flag("wrap_around", "Wrap-around",
        "Whether the area repeats, so that no cell stands at an edge.");

    public static ScenarioKey ShortestLink { get; } = Number("shortest_link_m", "Shortest link", "m",
        "The least distance from a transmitter to its own receiver.", (0.001, Farthest));

    public static ScenarioKey LongestLink { get; } = Number("longest_link_m", "Longest link", "m",
        "The greatest distance from a transmitter to its own receiver.", (0.001, Farthest));

    public static ScenarioKey PairGain { get; } = Number("pair_gain_db", "Antenna gain within a pair", "dB",
        "What antennas add between a transmitter and its own receiver.", (-100, 100));

    public static ScenarioKey UsersEachRoom { get; } = Integer("users_per_room", "Users per room",
        "The users in each room, whom only its own cell may serve.", (1, 1000));

    public static ScenarioKey RoomWidth { get; } = Number("room_m", "Room width", "m",
        "The side of a square room.", (0.001, 10_000));

    public static ScenarioKey WallLoss { get; } = Number("wall_loss_db", "Wall loss", "dB",
        "The loss of each wall between two rooms.", (0, 100));

    public static ScenarioKey SitesFile { get; } = File("sites_file", "Sites",
        "A table or GeoJSON file of cell sites. It selects the sites layout.");

    public static ScenarioKey UsersFile { get; } = File("users_file", "Users",
        "A table or GeoJSON file of users. Without it they are dropped over the sites' area.");

    public static ScenarioKey Coordinates { get; } = Add(new("coordinates", KeyKind.Choice, "Coordinates",
        "The unit of the files' positions; auto goes by the column names and refuses doubtful cases.")
    {
        ListChoices = () => ["auto", "metres", "degrees"],
        ReadsFiles = true,
    });

    public static ScenarioKey Literal { get; } = Add(
        new("literal", KeyKind.Flag, "Literal", "Take the files as they stand, and raise no doubt.") { ReadsFiles = true, IsUnhashed = true });

    public static ScenarioKey Area { get; } = Add(new("area", KeyKind.Text, "Area",
        "Only the files' points within west,south,east,north, in their degrees or metres.")
    {
        ReadsFiles = true,
    });

    public static ListKeys SitesList { get; } = ListOf("sites", SitesFile);

    public static ListKeys UsersList { get; } = ListOf("users", UsersFile);

    public static ScenarioKey Margin { get; } = Number("margin_m", "Margin", "m",
        "How far beyond the sites' bounding box users are dropped.", (0, Farthest), idle: s => SetInstead(s, UsersFile));

    public static ScenarioKey GridStep { get; } = Number("grid_m", "Grid step", "m",
        "Users on a square grid over the sites' area, this far apart.", (0.1, Farthest), idle: s => SetInstead(s, UsersFile));

    public static ScenarioKey Antenna { get; } = Choice("antenna", "Antenna",
        "The pattern of sectors that name no file.", () => AntennaPattern.BuiltIn.Keys, _ => AntennaPattern.BuiltIn.GetAt(0).Key,
        s => WithoutSectors(s, own => own.Pattern is null));

    public static ScenarioKey Tilt { get; } = Number("tilt_deg", "Tilt", "degrees",
        "The downward tilt of sectors that have none of their own.", (-90, 90), _ => 0, s => WithoutSectors(s, own => own.OwnTilt is null));

    public static ScenarioKey Off { get; } = Add(new("off", KeyKind.Text, "Cells taken out",
        "The ids of cells to take out once the gains are drawn, so that every other gain stays as it was.")
    {
        IsList = true,
    });

    public static ScenarioKey Power { get; } = Number("power_dbm", "Small-cell power", "dBm",
        "A small cell's transmit power.", (-Loudest, Loudest), _ => 20, s => AllListed(s.Survey?.SitesOfKind(false), own => own.PowerDbm));

    public static ScenarioKey MinPower { get; } = Number("min_power_dbm", "Least small-cell power", "dBm",
        "Under power control, the least power of a small cell that is on.", (-Loudest, Loudest));

    public static ScenarioKey MacroPower { get; } = Number("macro_power_dbm", "Macro power", "dBm",
        "A macro's transmit power.", (-Loudest, Loudest), _ => 40,
        s => WithoutMacros(s) ?? AllListed(s.Survey?.SitesOfKind(true), own => own.PowerDbm));

    public static ScenarioKey Threshold { get; } = Number("threshold_db", "SINR threshold", "dB",
        "The SINR that a free user needs.", (-Loudest, Loudest), _ => 1);

    public static ScenarioKey MacroThreshold { get; } = Number("macro_threshold_db", "Protected user's threshold", "dB",
        "The SINR that a protected user needs.", (-Loudest, Loudest), _ => 0,
        s => s.Layout.HasProtectedUsers(s) ? null : "there are no protected users");

    public static ScenarioKey Noise { get; } = Number("noise_dbm", "Noise power", "dBm",
        "The noise power at a user, instead of bandwidth and noise figure.", (-300, Loudest), _ => 0,
        s => OwnNoises(s) ?? (HasThermalNoise(s) ? "the noise follows from 'bandwidth_mhz' and 'noise_figure_db'" : null));

    public static ScenarioKey Bandwidth { get; } = Number("bandwidth_mhz", "Bandwidth", "MHz",
        "The bandwidth of thermal noise, which physical losses go with unless 'noise_dbm' is set.", (0.001, 100_000), _ => 20,
        WithoutThermalNoise);

    public static ScenarioKey NoiseFigure { get; } = Number("noise_figure_db", "Noise figure", "dB",
        "What a user's receiver adds to thermal noise.", (0, 100), _ => 9, WithoutThermalNoise);

    public static ScenarioKey PathLoss { get; } = Choice("path_loss", "Path-loss model",
        "The path-loss model of small cells.", ModelNames, _ => PathLossModel.All[0].Name);

    public static ScenarioKey MacroPathLoss { get; } = Choice("macro_path_loss", "Macro path-loss model",
        "The path-loss model of macros.", ModelNames, s => s.CellModel.MacroModelName, WithoutMacros);

    public static ScenarioKey Exponent { get; } = Number("exponent", "Path-loss exponent", "",
        "The power law's exponent.", (0.1, 10));

    public static ScenarioKey ReferenceDistance { get; } = Number("reference_distance_m", "Reference distance", "m",
        "Where the power law has its reference loss.", (0.001, 100_000));

    public static ScenarioKey ReferenceLoss { get; } = Number("reference_loss_db", "Reference loss", "dB",
        "The power law's loss at the reference distance.", (-Loudest, Loudest));

    public static ScenarioKey ShadowingDeviation { get; } = Number("shadowing_db", "Shadowing deviation", "dB",
        "The power law's log-normal shadowing; 0 for none.", (0, 30));

    public static ScenarioKey Frequency { get; } = Number("frequency_ghz", "Carrier frequency", "GHz",
        "The carrier frequency.", (0.5, 100), idle: s => AllListed(s.Survey?.Sites, own => own.Antenna.Gigahertz));

    public static ScenarioKey LineOfSight { get; } = Choice("line_of_sight", "Line of sight",
        "Whether links have line of sight; random draws it with the model's probability.", () => ["random", "always", "never"]);

    public static ScenarioKey Shadowing { get; } = Flag("shadowing", "Shadowing",
        "Whether the TR 38.901 model's log-normal shadowing is drawn.");

    public static ScenarioKey CorrelatedShadowing { get; } = Flag("correlated_shadowing", "Correlated shadowing",
        "Whether nearby users share a cell's shadowing, over the model's correlation distance.",
        s => s.Flag(Shadowing) ? null : "'shadowing' is false");

    public static ScenarioKey IndoorShare { get; } = Number("indoor_share", "Share of users indoors", "",
        "The chance that a user is in a building.", (0, 1),
        idle: s => WithoutBuildings(s) ?? AllListed(s.Survey?.Users, own => own.IsIndoors));

    public static ScenarioKey HighLossShare { get; } = Number("high_loss_share", "Share of buildings of high loss", "",
        "The chance that a user's building has walls of high loss.", (0, 1),
        idle: s => WithoutBuildings(s) ?? (s.HasUsersIndoors ? null : "no user is indoors"));

    public static ScenarioKey Office { get; } = Choice("office", "Office",
        "The kind of office, which sets the chance of line of sight.", () => ["open", "mixed"]);

    public static ScenarioKey BuildingHeight { get; } = Number("building_height_m", "Building height", "m",
        "The mean height of buildings.", (5, 50));

    public static ScenarioKey StreetWidth { get; } = Number("street_width_m", "Street width", "m",
        "The mean width of streets.", (5, 50));

    public static ScenarioKey CellHeight { get; } = Number("cell_height_m", "Small-cell height", "m",
        "The height of a small cell's antenna.", (0, 1000), s => s.CellModel.SiteHeights.Usual,
        s => AllListed(s.Survey?.SitesOfKind(false), own => own.Height));

    public static ScenarioKey MacroHeight { get; } = Number("macro_height_m", "Macro height", "m",
        "The height of a macro's antenna.", (0, 1000), s => s.MacroModel.SiteHeights.Usual,
        s => WithoutMacros(s) ?? AllListed(s.Survey?.SitesOfKind(true), own => own.Height));

    public static ScenarioKey UserHeight { get; } = Number("user_height_m", "User height", "m",
        "The height of a user's antenna.", (0, 1000), s => s.Models.Max(model => model.UserHeights.Usual),
        s => AllListed(s.Survey?.Users, own => own.Height) ?? (s.HasOnlyUsersIndoors ? "every user is indoors, on a floor of its own" : null));

    public static ScenarioKey MinDistance { get; } = Number("min_distance_m", "Least distance", "m",
        "Shorter ground distances count as this one.", (0, 100_000), _ => 0);

    public static ScenarioKey Fading { get; } = Choice("fading", "Fading",
        "Small-scale fading, drawn anew for each link and slot.", () => CellMatch.Fading.Names, _ => "rayleigh");

    public static ScenarioKey RicianFactor { get; } = Number("rician_k_db", "Rician K-factor", "dB",
        "The steady part of a Rician channel over its scattered part.", (-100, 100), _ => CellMatch.Fading.UsualFactorDb,
        s => s.Text(Fading) == "rician" ? null : "'fading' is not rician");

    public static ScenarioKey Heard { get; } = Integer("heard", "Cells heard",
        "Keep only each user's strongest cells, this many; 0 keeps all.", (0, MostCells), _ => 0);

    public static ScenarioKey HeardAmong { get; } = Integer("heard_among", "Cells considered",
        "The strongest cells are sought among this many nearest small cells, and as many macros.", (1, MostCells),
        s => Math.Clamp(4 * s.Count(Heard), 256, MostCells), s => s.Count(Heard) == 0 ? "'heard' is 0" : null);

    public static ScenarioKey? Find(string name) => Rows.Find(key => key.Name == name);

    private static IEnumerable<string> ModelNames() => PathLossModel.All.Select(model => model.Name);

    private static string? SetInstead(Scenario s, ScenarioKey other) => s.Given(other) is null ? null : $"'{other}' is set";

    private static string? AllListed(IEnumerable<Station>? listed, Func<StationDetails, object?> own) =>
        listed?.All(station => own(station.Details!) is not null) == true ? "the file gives each its own" : null;

    private static string? WithoutMacros(Scenario s) => s.Layout.HasMacros(s) ? null : "there are no macros";

    private static string? WithoutSectors(Scenario s, Func<AntennaDetails, bool> takesKey) =>
        s.Survey?.Sites.Select(site => site.Details!.Antenna).Where(own => own.Azimuth is not null).ToArray() switch
        {
            [] => "no site has an azimuth",
            { } sectors when !sectors.Any(takesKey) => "the file gives each sector its own",
            _ => null,
        };

    private static string? WithoutBuildings(Scenario s) => s.ModelWithoutBuildings is { } model ? $"the {model.Name} model has no loss for users indoors" : null;

    private static string? WithoutClusters(Scenario s) => s.Count(Clusters) > 0 ? null : "'clusters' is 0";

    private static string? WithoutThermalNoise(Scenario s) => OwnNoises(s) ?? (HasThermalNoise(s) ? null : "the noise is given by 'noise_dbm'");

    private static string? OwnNoises(Scenario s) => AllListed(s.Survey?.Users, own => own.NoiseDbm);

    // The paper's power law is normalised to its noise. Real sites, and a law with a loss of its own, are not.
    private static bool HasThermalNoise(Scenario s) =>
        s.Given(Noise) is null && (s.Given(Bandwidth) is not null || s.Given(NoiseFigure) is not null || s.CellModel.IsAbsolute(s) || s.Layout is GivenSites);

    private static ScenarioKey Integer(
        string name, string label, string help, (double, double) range, Func<Scenario, object?>? usual = null, Func<Scenario, string?>? idle = null) =>
        Add(new(name, KeyKind.Integer, label, help) { Range = range, Default = usual, Idle = idle });

    private static ScenarioKey Number(
        string name, string label, string unit, string help, (double, double) range,
        Func<Scenario, object?>? usual = null, Func<Scenario, string?>? idle = null) =>
        Add(new(name, KeyKind.Number, label, help) { Unit = unit, Range = range, Default = usual, Idle = idle });

    private static ScenarioKey Choice(
        string name, string label, string help, Func<IEnumerable<string>> choices,
        Func<Scenario, object?>? usual = null, Func<Scenario, string?>? idle = null) =>
        Add(new(name, KeyKind.Choice, label, help) { ListChoices = choices, Default = usual, Idle = idle });

    private static ScenarioKey Flag(string name, string label, string help, Func<Scenario, string?>? idle = null) =>
        Add(new(name, KeyKind.Flag, label, help) { Idle = idle });

    private static ScenarioKey File(string name, string label, string help) => Add(new(name, KeyKind.File, label, help) { ReadsFiles = true });

    private static ListKeys ListOf(string list, ScenarioKey file)
    {
        return new ListKeys(
            file,
            Key("where", KeyKind.Text, "Only the rows of {0} where COLUMN=VALUE[,VALUE].", isList: true),
            Key("columns", KeyKind.Text, "The columns of {0} by name or number, such as lat=7,lon=6,id=site+sector.", isList: true),
            Key("sheet", KeyKind.Text, "The sheet of {0}, by name or number."),
            Key("header_row", KeyKind.Integer, "The line of {0} that names the columns; 0 for none."),
            Key("encoding", KeyKind.Text, "The code page of {0}, if it is not Unicode."));

        ScenarioKey Key(string name, KeyKind kind, string help, bool isList = false) =>
            Add(new($"{list}_{name}", kind, $"{file.Label}: {name.Replace('_', ' ')}", help.Replace("{0}", $"'{file}'", StringComparison.Ordinal))
            {
                Range = (0, MostUsers),
                ReadsFiles = true,
                IsList = isList,
                Idle = s => s.Given(file) is null ? $"'{file}' is not set" : null,
            });
    }

    private static ScenarioKey Add(ScenarioKey key)
    {
        Rows.Add(key);
        return key;
    }
}
