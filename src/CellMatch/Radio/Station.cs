namespace CellMatch.Radio;

/// <summary>A cell or a user at a position.</summary>
/// <param name="Position">Where it stands.</param>
/// <param name="IsMacro">Whether it is an always-on cell, or a protected user.</param>
/// <param name="Details">What a file adds; null for a drawn station.</param>
internal readonly record struct Station(Position Position, bool IsMacro = false, StationDetails? Details = null);

/// <summary>What a row of a table says about a cell or a user. What is null changes nothing.</summary>
internal sealed record StationDetails
{
    public string? Id { get; init; }

    public double? Height { get; init; }

    public double? Weight { get; init; }

    public double? PowerDbm { get; init; }

    public double? MinPowerDbm { get; init; }

    public bool? AlwaysOn { get; init; }

    public double? ThresholdDb { get; init; }

    public double? NoiseDbm { get; init; }

    public double? Demand { get; init; }

    public string? ServedBy { get; init; }

    public string[]? AllowedCells { get; init; }

    public Cell AppliedTo(Cell cell) => cell with
    {
        Power = PowerDbm is double power ? Power.FromDbm(power) : cell.Power,
        MinPower = MinPowerDbm is double least ? Power.FromDbm(least) : cell.MinPower,
        AlwaysOn = AlwaysOn ?? cell.AlwaysOn,
        Weight = Weight ?? cell.Weight,
    };

    public User AppliedTo(User user) => user with
    {
        Threshold = ThresholdDb is double threshold ? Ratio.FromDb(threshold) : user.Threshold,
        Noise = NoiseDbm is double noise ? Power.FromDbm(noise) : user.Noise,
        Weight = Weight ?? user.Weight,
        Demand = Demand ?? user.Demand,
        ServedBy = ServedBy ?? user.ServedBy,
        AllowedCells = AllowedCells ?? user.AllowedCells,
    };
}
