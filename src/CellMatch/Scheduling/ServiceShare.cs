namespace CellMatch;

/// <summary>How one user or cell fared over a schedule.</summary>
/// <param name="Index">Its index in <see cref="Network.Users"/> or <see cref="Network.Cells"/>.</param>
/// <param name="Links">Its links, summed over the slots.</param>
/// <param name="Share">Its links over the most that it could have had: one a slot, and for a cell one a slot and channel.</param>
/// <param name="LongestWait">Its longest run of slots without a link, those at the start and the end included.</param>
public readonly record struct ServiceShare(int Index, long Links, double Share, int LongestWait)
{
    /// <summary>
    /// The rates of its links, summed over the slots and divided by their number; 0 without <see cref="Rules.Rate"/>. With traffic it is the
    /// packets that they delivered instead, with rates or without.
    /// </summary>
    public double Throughput { get; init; }
}
