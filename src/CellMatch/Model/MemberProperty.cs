namespace CellMatch;

/// <summary>What a property holds: a double in dB or dBm, any other double, a bool, a cell's id, a list of such ids, or one of channels' numbers.</summary>
internal enum PropertyKind { Level, Amount, Flag, Cell, Cells, Channels }

/// <summary>One row of <see cref="MemberProperties"/>: a property of cells or of users.</summary>
/// <param name="Name">Its key in JSON, and its column in tables and lists.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Keyword">Its name in Python and, with hyphens, that of its option.</param>
internal abstract record MemberProperty(string Name, PropertyKind Kind, string Keyword)
{
    public string Option => "--" + Keyword.Replace('_', '-');

    /// <summary>The help of the option that sets it for single cells or users; null for no such option. Only numbers and flags can have one.</summary>
    public string? Help { get; init; }

    /// <summary>The value where nothing sets one; null for none. JSON leaves it out.</summary>
    public object? Default { get; init; }

    public (double Min, double Max) Range { get; init; } = Kind == PropertyKind.Level ? (-Decibels.Limit, Decibels.Limit) : (0, Decibels.LinearLimit);

    /// <summary>In place of <see cref="Range"/>: a test of its numbers, and the same in words.</summary>
    public (Func<double, bool> Admits, string InWords)? Limits { get; init; }

    /// <summary>Its other names in a list of positions.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Names of columns that state this level in no unit, or in another.</summary>
    public string[] Unitless { get; init; } = [];
}

/// <summary>A property of a <see cref="Cell"/> or a <see cref="User"/>, with the means to get and set it. Null is no value.</summary>
internal sealed record MemberProperty<T>(string Name, PropertyKind Kind, string Keyword, Func<T, object?> Get, Func<T, object, T> Set)
    : MemberProperty(Name, Kind, Keyword);
