using System.Numerics;

namespace CellMatch.Scheduling;

/// <summary>Counts packets by their delay, in bounded memory: delays below 65,536 slots exactly, and longer ones by their first 16 bits.</summary>
internal sealed class DelayTally
{
    private const int Bits = 16, BinsEachDoubling = 1 << (Bits - 1);

    private long[] bins = new long[16];

    public void Add(int delay, long packets)
    {
        int shift = Math.Max(0, BitOperations.Log2((uint)delay) + 1 - Bits);
        int bin = (shift * BinsEachDoubling) + (delay >> shift);
        if (bin >= bins.Length)
        {
            Array.Resize(ref bins, (int)BitOperations.RoundUpToPowerOf2((uint)bin + 1));
        }

        bins[bin] += packets;
    }

    /// <summary>The least delay that at least this many packets in a hundred do not exceed; null without packets.</summary>
    public int? Percentile(int percent)
    {
        long total = bins.Sum();
        long counted = 0;
        for (int bin = 0; total > 0; bin++)
        {
            counted += bins[bin];
            if (100 * counted >= percent * total)
            {
                int shift = Math.Max(0, (bin / BinsEachDoubling) - 1);
                return (bin - (shift * BinsEachDoubling)) << shift;
            }
        }

        return null;
    }
}
