namespace CellMatch.Frames.Slots;

/// <summary>An active link, and the gain between it and some user or cell.</summary>
internal readonly record struct Neighbour(int ActiveLink, double Gain);

/// <summary>Room for one list of neighbours at a time, and a count of the work done with it. Channels are many, so they borrow it.</summary>
internal sealed class NeighbourBuffer
{
    private Neighbour[] neighbours = [];

    public long Steps { get; set; }

    public Span<Neighbour> Neighbours(int count)
    {
        Scratch.None.Reserve(ref neighbours, count);
        return neighbours.AsSpan(0, count);
    }
}
