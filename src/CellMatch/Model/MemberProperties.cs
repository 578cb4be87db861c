namespace CellMatch;

/// <summary>
/// The one list of the properties of cells, and that of users, in the order of JSON. Tables, lists of positions, options and Python's keywords
/// follow them too. Ids and positions are not among them.
/// </summary>
internal static class MemberProperties
{
    public const string Weight = "weight";

    public static readonly MemberProperty<Cell> CellPower = new(
        "power_dbm", PropertyKind.Level, "cell_power_dbm", cell => cell.Power.Dbm, (cell, dbm) => cell with { Power = Power.FromDbm((double)dbm) })
    {
        Help = "A cell's own transmit power; with received powers, that at which they were measured.",
        Aliases = ["tx_power_dbm", "eirp_dbm"],
        Unitless = ["power", "tx_power", "eirp", "power_w", "power_mw", "power_dbw", "tx_power_w", "tx_power_mw"],
    };

    public static readonly MemberProperty<Cell> MinPower = new(
        "min_power_dbm", PropertyKind.Level, "min_power_dbm",
        cell => cell.MinPower is { Milliwatts: > 0 } least ? Math.Max(least.Dbm, -Decibels.Limit) : null,
        (cell, dbm) => cell with { MinPower = Power.FromDbm((double)dbm) })
    {
        Unitless = ["min_power"],
    };

    public static readonly MemberProperty<Cell> AlwaysOn = new(
        "always_on", PropertyKind.Flag, "always_on", cell => cell.AlwaysOn, (cell, isOn) => cell with { AlwaysOn = (bool)isOn })
    {
        Help = "A cell that always transmits, such as a macro.",
        Default = false,
        Aliases = ["macro"],
    };

    public static readonly MemberProperty<User> ServedBy = new(
        "served_by", PropertyKind.Cell, "protect", user => user.ServedBy, (user, id) => user with { ServedBy = (string)id });

    public static readonly MemberProperty<User> AllowedCells = new(
        "allowed_cells", PropertyKind.Cells, "allowed_cells", user => user.AllowedCells,
        (user, ids) => user with { AllowedCells = (IReadOnlyList<string>)ids });

    public static readonly MemberProperty<User> Threshold = new(
        "threshold_db", PropertyKind.Level, "user_threshold_db", user => user.Threshold?.Db, (user, db) => user with { Threshold = Ratio.FromDb((double)db) })
    {
        Help = "A user's own threshold.",
        Unitless = ["threshold"],
    };

    public static readonly MemberProperty<User> Noise = new(
        "noise_dbm", PropertyKind.Level, "user_noise_dbm", user => user.Noise?.Dbm, (user, dbm) => user with { Noise = Power.FromDbm((double)dbm) })
    {
        Help = "A user's own noise power.",
        Unitless = ["noise"],
    };

    public static readonly MemberProperty<User> Demand = new(
        "demand", PropertyKind.Amount, "demand", user => user.Demand, (user, demand) => user with { Demand = (double)demand })
    {
        Default = 1.0,
        Limits = (User.IsDemand, User.DemandRange),
    };

    public static readonly MemberProperty<User> UserWeight = new(
        Weight, PropertyKind.Amount, "user_weight", user => user.Weight, (user, weight) => user with { Weight = (double)weight })
    {
        Help = "A user's weight. Default: 1.",
        Default = 1.0,
    };

    /// <summary>Those that only plans use.</summary>
    public static readonly MemberProperty<Cell>[] OfPlannedCells =
    [
        new("cost", PropertyKind.Amount, "cell_cost", cell => cell.Cost, (cell, cost) => cell with { Cost = (double)cost })
        {
            Help = "In a plan, what a cell costs while it is on. Default: 1.",
            Default = 1.0,
        },
        new("required", PropertyKind.Flag, "required", cell => cell.Required, (cell, isRequired) => cell with { Required = (bool)isRequired })
        {
            Help = "A cell that a plan must keep on.",
            Default = false,
        },
        new("max_users", PropertyKind.Amount, "max_users", cell => (double?)cell.MaxUsers, (cell, most) => cell with { MaxUsers = (int)(double)most })
        {
            Help = "In a plan, the most users that a cell serves.",
            Limits = (most => most is >= 0 and <= 1e9 && double.IsInteger(most), "a whole number from 0 to 1e9"),
        },
        new("allowed_channels", PropertyKind.Channels, "allowed_channels", cell => cell.AllowedChannels,
            (cell, channels) => cell with { AllowedChannels = (IReadOnlyList<int>)channels }),
    ];

    public static readonly MemberProperty<Cell>[] OfCells =
    [
        CellPower, MinPower, AlwaysOn,
        new(Weight, PropertyKind.Amount, "cell_weight", cell => cell.Weight, (cell, weight) => cell with { Weight = (double)weight })
        {
            Help = "A cell's weight. Default: 1.",
            Default = 1.0,
        },
        .. OfPlannedCells,
    ];

    public static readonly MemberProperty<User>[] OfUsers = [ServedBy, AllowedCells, Threshold, Noise, Demand, UserWeight];
}
