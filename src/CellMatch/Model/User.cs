namespace CellMatch;

/// <summary>A receiver: free to be paired with a switchable cell, or protected if it has <see cref="ServedBy"/>.</summary>
/// <param name="Id">Its name, unique among the network's users.</param>
public sealed record User(string Id)
{
    /// <summary>The id of the always-on cell that serves it. Every answer keeps such a user at its threshold.</summary>
    public string? ServedBy { get; init; }

    /// <summary>Its own noise power, or null for the network's.</summary>
    public Power? Noise { get; init; }

    /// <summary>Its own SINR threshold, or null for the network's.</summary>
    public Ratio? Threshold { get; init; }

    /// <summary>A link is worth its user's weight times its cell's. 0 or more; 1 by default.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Where it stands, if known.</summary>
    public Position? Position { get; init; }
}
