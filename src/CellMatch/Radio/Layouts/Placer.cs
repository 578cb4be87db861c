namespace CellMatch.Radio.Layouts;

/// <summary>Where the cells and users of one drop stand, in the order of the network.</summary>
internal readonly record struct Placement(Station[] Cells, Station[] Users);

/// <summary>A layout with its keys resolved.</summary>
/// <param name="Place">Draws one drop's positions.</param>
/// <param name="Size">The number of cells and users of all kinds, or their means.</param>
internal sealed record Placer(Func<DropStreams, Placement> Place, (double Cells, double Users) Size)
{
    public Wrapping Wrapping { get; init; } = Wrapping.None;

    /// <summary>The cells of every drop, where they have details and may share masts; otherwise null.</summary>
    public Station[]? Sites { get; init; }

    /// <summary>What maps need beyond the positions.</summary>
    public Ground Ground { get; init; } = Ground.Unknown;

    /// <summary>The one cell that may serve each user; null if any may.</summary>
    public Func<int, int>? OwnCell { get; init; }

    /// <summary>A factor on the gain of a user and a cell that does not follow from their positions, such as for walls; null for none.</summary>
    public Func<int, int, double>? ExtraGain { get; init; }

    /// <summary>Whether all drops have the same cells and users, and each protected user the same macro.</summary>
    public bool HasFixedRoles { get; init; } = true;
}
