using CellMatch.Radio.Antennas;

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

    public AntennaDetails Antenna { get; init; } = AntennaDetails.None;

    public bool? IsIndoors { get; init; }

    /// <inheritdoc cref="Cell.ChannelToday"/>
    public int? ChannelToday { get; init; }

    public double? PowerDbm => (double?)this[MemberProperties.CellPower.Name];

    public double? MinPowerDbm => (double?)this[MemberProperties.MinPower.Name];

    public bool? AlwaysOn => (bool?)this[MemberProperties.AlwaysOn.Name];

    public double? ThresholdDb => (double?)this[MemberProperties.Threshold.Name];

    public double? NoiseDbm => (double?)this[MemberProperties.Noise.Name];

    public double? Demand => (double?)this[MemberProperties.Demand.Name];

    public string? ServedBy { get => (string?)this[MemberProperties.ServedBy.Name]; init => Given = Adding(MemberProperties.ServedBy.Name, value); }

    public string[]? AllowedCells
    {
        get => (string[]?)this[MemberProperties.AllowedCells.Name];
        init => Given = Adding(MemberProperties.AllowedCells.Name, value);
    }

    /// <summary>The values of <see cref="MemberProperties"/> by name. Of two with one name the later counts.</summary>
    private (string Name, object? Value)[] Given { get; init; } = [];

    public object? this[string name]
    {
        get
        {
            int at = Given.Length - 1;
            while (at >= 0 && Given[at].Name != name)
            {
                at--;
            }

            return at < 0 ? null : Given[at].Value;
        }
    }

    public StationDetails With(MemberProperty property, object value) => this with { Given = Adding(property.Name, value) };

    public Cell AppliedTo(Cell cell) => AppliedTo(ChannelToday is null ? cell : cell with { ChannelToday = ChannelToday }, MemberProperties.OfCells);

    public User AppliedTo(User user) => AppliedTo(user, MemberProperties.OfUsers);

    private (string, object?)[] Adding(string name, object? value) => [.. Given, (name, value)];

    private T AppliedTo<T>(T member, MemberProperty<T>[] properties)
    {
        foreach (MemberProperty<T> property in properties)
        {
            member = this[property.Name] is { } value ? property.Set(member, value) : member;
        }

        return member;
    }
}
