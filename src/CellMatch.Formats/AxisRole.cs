namespace CellMatch.Formats;

/// <summary>What an axis of an array counts.</summary>
public enum AxisRole
{
    /// <summary>The networks of a batch.</summary>
    Network,

    /// <summary>Users.</summary>
    User,

    /// <summary>Cells.</summary>
    Cell,

    /// <summary>Parts of one link whose powers are added, such as antennas.</summary>
    Sum,
}
