using CellMatch.Formats.Networks;
using CellMatch.Formats.Tables;
using CellMatch.Radio;

namespace CellMatch.Formats.Readings;

/// <summary>A property of cells or users that a column may give. Wide tables, tables of properties and lists of positions all have the same.</summary>
/// <param name="Name">Its column, named as in JSON.</param>
/// <param name="Read">Adds the current row's field to the details.</param>
/// <param name="Aliases">Its other names in a list of positions.</param>
internal sealed record Property(string Name, Func<StationDetails, Table, int, StationDetails> Read, params string[] Aliases)
{
    private static readonly Property Weight = new("weight", (own, table, at) => own with { Weight = table.Number(at, 0, Decibels.LinearLimit) });

    public static Property Height { get; } = new(
        "height_m", (own, table, at) => own with { Height = table.Number(at, 0, ScenarioKeys.CellHeight.Range.Max) }, "height", "antenna_height_m",
            "antenna_height");

    public static Property[] OfCells { get; } =
    [
        new("power_dbm", (own, table, at) => own with { PowerDbm = table.Level(at) }, "tx_power_dbm", "eirp_dbm")
        {
            Unitless = ["power", "tx_power", "eirp", "power_w", "power_mw", "power_dbw", "tx_power_w", "tx_power_mw"],
        },
        new("min_power_dbm", (own, table, at) => own with { MinPowerDbm = table.Level(at) }) { Unitless = ["min_power"] },
        Weight,
        new("always_on", (own, table, at) => own with { AlwaysOn = table.Flag(at) }, "macro"),
    ];

    public static Property[] OfUsers { get; } =
    [
        new("threshold_db", (own, table, at) => own with { ThresholdDb = table.Level(at) }) { Unitless = ["threshold"] },
        new("noise_dbm", (own, table, at) => own with { NoiseDbm = table.Level(at) }) { Unitless = ["noise"] },
        Weight,
        new("demand", (own, table, at) => own with { Demand = Demand(table, at) }),
        new("served_by", (own, table, at) => own with { ServedBy = table.Text(at) }),
        new("allowed_cells", (own, table, at) => own with
        {
            AllowedCells = table.Text(at).Split([';', '|', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        }),
    ];

    /// <summary>Names that state this level in no unit, or in another.</summary>
    public string[] Unitless { get; private init; } = [];

    /// <summary>Those of some properties that a table has a column for, by their own names.</summary>
    public static PropertyColumn[] Find(TypedTable table, IEnumerable<Property> properties, Predicate<Column> isFree) =>
    [
        .. from property in properties
           let column = table.Find(property.Name)
           where column is not null && isFree(column)
           select new PropertyColumn(property, column),
    ];

    /// <summary>The current row's field added to the details. An empty field changes nothing.</summary>
    public StationDetails AddTo(StationDetails details, Table table, Column column, AllowedCellLists lists)
    {
        StationDetails more = table.IsMissing(column.Index) ? details : Read(details, table, column.Index);
        return more.AllowedCells == details.AllowedCells ? more : more with { AllowedCells = [.. lists.Of(more.AllowedCells!)] };
    }

    private static double Demand(Table table, int column) => User.IsDemand(table.Number(column)) ? table.Number(column)
        : throw table.Error(column, $"{Names.Quote(table[column])} is no demand.", $"Write {User.DemandRange}.");
}
