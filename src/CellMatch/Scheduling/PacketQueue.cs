namespace CellMatch.Scheduling;

/// <summary>One or more packets that reach a user in a slot.</summary>
internal readonly record struct Batch(int Slot, long Packets);

/// <summary>
/// One user's packets, oldest first. It stores none: it reads its arrivals twice, once as they come and once as they leave. So a queue that grows
/// without end takes no more memory than an empty one.
/// </summary>
internal sealed class PacketQueue
{
    /// <summary>Ten links of rate 0.1 send a whole packet, although their sum falls short of 1 in the last digit.</summary>
    private const double Rounding = 1e-9;

    private readonly IEnumerator<Batch> coming, leaving;
    private Batch next, oldest;

    /// <summary>The part of the oldest packet that earlier links have sent.</summary>
    private double partSent;

    /// <param name="arrivals">By rising slot, no two of one slot, and the same each time that they are enumerated.</param>
    public PacketQueue(IEnumerable<Batch> arrivals)
    {
        coming = arrivals.GetEnumerator();
        leaving = arrivals.GetEnumerator();
        next = NextOf(coming);
    }

    public long Arrived { get; private set; }

    public long Delivered { get; private set; }

    /// <summary>The packets that wait. One that is partly sent counts whole.</summary>
    public long Length => Arrived - Delivered;

    /// <summary>The sum of the delivered packets' delays.</summary>
    public double TotalDelay { get; private set; }

    /// <summary>The packets that are about to arrive in the next slot.</summary>
    public long Coming(int slot) => next.Slot == slot ? next.Packets : 0;

    /// <summary>Takes them in, and gives their number. Call it once for each slot, in order.</summary>
    public long Arrive(int slot)
    {
        long packets = Coming(slot);
        Arrived += packets;
        next = packets > 0 ? NextOf(coming) : next;
        return packets;
    }

    /// <summary>Sends as much as a link's rate, and gives the number of packets that this completes. What an emptied queue cannot use is lost.</summary>
    public long Serve(int slot, double rate, DelayTally delays)
    {
        double amount = partSent + rate;
        long packets = (long)Math.Min(Length, Math.Floor(amount + Rounding));
        partSent = packets == Length ? 0 : Math.Max(0, amount - packets);
        Delivered += packets;
        for (long left = packets; left > 0;)
        {
            oldest = oldest.Packets > 0 ? oldest : NextOf(leaving);
            long taken = Math.Min(left, oldest.Packets);
            int delay = slot - oldest.Slot + 1;
            delays.Add(delay, taken);
            TotalDelay += (double)delay * taken;
            oldest = oldest with { Packets = oldest.Packets - taken };
            left -= taken;
        }

        return packets;
    }

    private static Batch NextOf(IEnumerator<Batch> batches) => batches.MoveNext() ? batches.Current : new Batch(-1, 0);
}
