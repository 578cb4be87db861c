namespace CellMatch.Frames;

/// <summary>Prices on users, and a worth that no slot exceeds at those prices. Together they bound every frame.</summary>
/// <param name="Prices">By user, 0 or more.</param>
/// <param name="SlotBound">Above 0.</param>
internal sealed record DualBound(double[] Prices, double SlotBound);
