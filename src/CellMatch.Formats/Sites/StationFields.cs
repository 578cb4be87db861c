namespace CellMatch.Formats.Sites;

/// <summary>What a column or property says about a site or a user.</summary>
internal enum StationField
{
    Id,
    Name,
    Height,
    Weight,
    Power,
    AlwaysOn,
    Threshold,
    ServedBy,
}

/// <summary>The names under which a file may give each field. Letter case and punctuation do not count, and earlier names win.</summary>
/// <param name="Noun">What the file lists.</param>
/// <param name="Most">How many it may list.</param>
/// <param name="Names">The names of each field.</param>
/// <param name="Unitless">Names that state a level in no unit, or in another, each with the name to use instead.</param>
internal sealed record StationFields(string Noun, int Most, Dictionary<StationField, string[]> Names, (string[] Names, string Instead) Unitless)
{
    private static readonly string[] Heights = ["height_m", "height", "antenna_height_m", "antenna_height"];

    public static StationFields OfSites { get; } = new("site", Limits.Cells, new()
    {
        [StationField.Id] = ["id", "cell_id", "cell", "site_id", "site"],
        [StationField.Name] = ["name", "site_name"],
        [StationField.Height] = Heights,
        [StationField.Weight] = ["weight"],
        [StationField.Power] = ["power_dbm", "tx_power_dbm", "eirp_dbm"],
        [StationField.AlwaysOn] = ["always_on", "macro"],
    }, (["power", "tx_power", "eirp", "power_w", "power_mw", "power_dbw", "tx_power_w", "tx_power_mw"], "power_dbm"));

    public static StationFields OfUsers { get; } = new("user", Limits.Users, new()
    {
        [StationField.Id] = ["id", "user_id", "user", "ue_id", "ue"],
        [StationField.Name] = ["name"],
        [StationField.Height] = Heights,
        [StationField.Weight] = ["weight"],
        [StationField.Threshold] = ["threshold_db"],
        [StationField.ServedBy] = ["served_by"],
    }, (["threshold"], "threshold_db"));
}
