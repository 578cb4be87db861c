using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CellMatch.Plans.Exact;

/// <summary>
/// The points of a <see cref="DenseTable"/> on one channel, with some items on: all that each receives, and its <i>slack</i>, the further
/// interference that its best link stands. A point is covered while its slack is not negative. Weights are whole numbers, in blocks.
/// </summary>
internal sealed class ChannelRow(DenseTable table)
{
    public Vector256<float>[] Totals { get; } = new Vector256<float>[table.Blocks];

    public Vector256<float>[] Slacks { get; } = new Vector256<float>[table.Blocks];

    /// <summary>All ones in the lanes where the first is at least the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> AtLeast(Vector256<float> one, Vector256<float> other) => Vector256.GreaterThanOrEqual(one, other).AsInt32();

    /// <summary>Takes the background of a channel; without its links, only as interference.</summary>
    public ChannelRow Reset(int channel, bool hasLinks = true)
    {
        table.Totals[channel].CopyTo(Totals, 0);
        table.Slacks[channel].CopyTo(Slacks, 0);
        Slacks.AsSpan(0, hasLinks ? 0 : table.PointBlocks).Fill(Vector256.Create(-1f));
        return this;
    }

    /// <summary>Becomes another row, or itself, with one more item. False if a protected user then fails.</summary>
    public bool Extend(ChannelRow before, int item)
    {
        Vector256<float>[] received = table.Received[item], budgets = table.Budgets[item];
        Vector256<float>[] totals = before.Totals, slacks = before.Slacks, newTotals = Totals, newSlacks = Slacks;
        for (int block = 0; block < received.Length; block++)
        {
            Vector256<float> total = totals[block];
            newSlacks[block] = Vector256.MaxNative(slacks[block] - received[block], budgets[block] - total);
            newTotals[block] = total + received[block];
        }

        for (int block = table.PointBlocks; block < newSlacks.Length; block++)
        {
            if (Vector256.LessThanAny(newSlacks[block], Vector256<float>.Zero))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The weight that is covered.</summary>
    public int Covered(Vector256<int>[] weights)
    {
        Vector256<float>[] slacks = Slacks;
        Vector256<int> sum = Vector256<int>.Zero;
        for (int block = 0; block < weights.Length; block++)
        {
            sum += weights[block] & AtLeast(slacks[block], Vector256<float>.Zero);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>The weight that is covered, and the weight that is covered or that a link with one of these budgets could still cover.</summary>
    public (int Covered, int Possible) Covered(Vector256<int>[] weights, Vector256<float>[] budgets)
    {
        Vector256<float>[] slacks = Slacks, totals = Totals;
        Vector256<int> covered = Vector256<int>.Zero, possible = Vector256<int>.Zero;
        for (int block = 0; block < weights.Length; block++)
        {
            Vector256<int> holds = AtLeast(slacks[block], Vector256<float>.Zero);
            covered += weights[block] & holds;
            possible += weights[block] & (holds | AtLeast(budgets[block], totals[block]));
        }

        return (Vector256.Sum(covered), Vector256.Sum(possible));
    }

    /// <summary>The weight that would be covered with one more item.</summary>
    public int CoveredWith(int item, Vector256<int>[] weights)
    {
        Vector256<float>[] received = table.Received[item], budgets = table.Budgets[item], slacks = Slacks, totals = Totals;
        Vector256<int> sum = Vector256<int>.Zero;
        for (int block = 0; block < weights.Length; block++)
        {
            sum += weights[block] & (AtLeast(slacks[block], received[block]) | AtLeast(budgets[block], totals[block]));
        }

        return Vector256.Sum(sum);
    }

    /// <summary>The weight that the present links would still cover beside one more item.</summary>
    public int CoveredDespite(int item, Vector256<int>[] weights)
    {
        Vector256<float>[] received = table.Received[item], slacks = Slacks;
        Vector256<int> sum = Vector256<int>.Zero;
        for (int block = 0; block < weights.Length; block++)
        {
            sum += weights[block] & AtLeast(slacks[block], received[block]);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>The weight that one more item would cover by its own links.</summary>
    public int CoveredBy(int item, Vector256<int>[] weights)
    {
        Vector256<float>[] budgets = table.Budgets[item], totals = Totals;
        Vector256<int> sum = Vector256<int>.Zero;
        foreach (int block in table.LinkBlocks[item])
        {
            sum += weights[block] & AtLeast(budgets[block], totals[block]);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>The weight that an item which is on may still cover by its own links. The margin makes up for taking it out of the total.</summary>
    public int KeptBy(int item, Vector256<int>[] weights)
    {
        Vector256<float>[] budgets = table.Budgets[item], received = table.Received[item], totals = Totals;
        Vector256<int> sum = Vector256<int>.Zero;
        foreach (int block in table.LinkBlocks[item])
        {
            sum += weights[block] & AtLeast(budgets[block] + (received[block] * 1.0001f), totals[block]) & AtLeast(budgets[block], Vector256<float>.Zero);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>The weight that is not covered, but surely is without an item that is on, even under this much more interference.</summary>
    public int FreedWithout(int item, Vector256<int>[] weights, Vector256<float>[] more)
    {
        Vector256<float>[] budgets = table.Budgets[item], received = table.Received[item], totals = Totals, slacks = Slacks;
        Vector256<int> sum = Vector256<int>.Zero;
        for (int block = 0; block < weights.Length; block++)
        {
            // The slack must be that of another link than the item's own. The share of the total is far above the rounding.
            Vector256<float> without = slacks[block] + received[block] - (totals[block] * 1e-3f);
            Vector256<int> isOfOther = AtLeast(without, budgets[block] + received[block] + received[block] - totals[block]);
            sum += Vector256.AndNot(weights[block] & isOfOther & AtLeast(without, more[block]), AtLeast(slacks[block], Vector256<float>.Zero));
        }

        return Vector256.Sum(sum);
    }

    /// <summary>A bit for each covered point.</summary>
    public void WriteCovered(Span<byte> bits)
    {
        for (int block = 0; block < table.PointBlocks; block++)
        {
            bits[block] = (byte)AtLeast(Slacks[block], Vector256<float>.Zero).ExtractMostSignificantBits();
        }
    }
}
