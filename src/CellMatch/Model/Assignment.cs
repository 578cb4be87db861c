namespace CellMatch;

/// <summary>A free user paired with a switchable cell.</summary>
/// <param name="User">The index in <see cref="Network.Users"/>.</param>
/// <param name="Cell">The index in <see cref="Network.Cells"/>.</param>
public readonly record struct Assignment(int User, int Cell)
{
    /// <summary>The channel, counted from 0.</summary>
    public int Channel { get; init; }

    /// <summary>The transmit power chosen under power control; null for the cell's own.</summary>
    public Power? Power { get; init; }
}
