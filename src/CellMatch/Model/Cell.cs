namespace CellMatch;

/// <summary>A base station. Unless it is <see cref="AlwaysOn"/>, it transmits only while it serves a user.</summary>
/// <param name="Id">Its name, unique among the network's cells.</param>
/// <param name="Power">Its transmit power; the most it may use under power control.</param>
public sealed record Cell(string Id, Power Power)
{
    /// <summary>What <see cref="IsChannel"/> admits. The numbers of NR's channels have seven digits.</summary>
    internal const string ChannelRange = "a whole number from 1 to 10000000";

    /// <summary>Whether it always transmits, like a macro. Such a cell serves only its protected users.</summary>
    public bool AlwaysOn { get; init; }

    /// <summary>A link is worth its user's weight times its cell's. 0 or more; 1 by default.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Under power control, the least power that it uses while it is on: at most <see cref="Power"/>. Null for no such floor.</summary>
    public Power? MinPower { get; init; }

    /// <summary>In a plan, what it costs while it is on. 0 or more; 1 by default. An always-on cell costs nothing.</summary>
    public double Cost
    {
        get;
        init => field = value is >= 0 and <= Decibels.LinearLimit
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Cost), value, $"The cost of cell '{Id}' must be from 0 to 1e50.");
    } = 1;

    /// <summary>Whether a plan must keep it on.</summary>
    public bool Required { get; init; }

    /// <summary>In a plan, the most free users that it serves: 0 or more, or null for any number.</summary>
    public int? MaxUsers
    {
        get;
        init => field = value < 0 ? throw new ArgumentOutOfRangeException(nameof(MaxUsers), value, $"The most users of cell '{Id}' must be 0 or more.") : value;
    }

    /// <summary>In a plan, the numbers of the channels that it may use, or null for all. An always-on cell transmits on each. The list is copied.</summary>
    public IReadOnlyList<int>? AllowedChannels
    {
        get;
        init => field = value is null ? null
            : value.All(channel => IsChannel(channel)) ? new ValueList<int>(value)
            : throw new ArgumentOutOfRangeException(nameof(AllowedChannels), $"Each allowed channel of cell '{Id}' must be {ChannelRange}.");
    }

    /// <summary>Where it stands, if known.</summary>
    public Position? Position { get; init; }

    /// <summary>For maps: where its antenna points, in degrees clockwise from north. The gains already hold its effect.</summary>
    internal double? Azimuth { get; init; }

    /// <summary>The channel that a survey or a list of sites gives it, if that was read for a plan; otherwise null.</summary>
    internal int? ChannelToday { get; init; }

    /// <summary>Whether it may not use every channel. An always-on cell stays on the one where it was found.</summary>
    internal bool LimitsChannels => AllowedChannels is not null || (AlwaysOn && ChannelToday is not null);

    internal static bool IsChannel(double number) => number is >= 1 and <= 10_000_000 && double.IsInteger(number);

    internal bool Allows(int channel) => AllowedChannels?.Contains(channel) ?? (!LimitsChannels || channel == ChannelToday);
}
