using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CellMatch.Plans.Exact;

namespace CellMatch.Plans.Bounds;

/// <summary>A set of items on one channel, with all ones for each point that it covers.</summary>
internal sealed record ChannelSet(int[] Items, Vector256<int>[] Covered);

/// <summary>Good answers to the problem of <see cref="ChannelSearch"/> while its prices keep changing: earlier ones, improved by local search.</summary>
internal sealed class ChannelSets(DenseTable table, int channel)
{
    private const int MostKept = 48;

    private readonly List<ChannelSet> kept = [];
    private readonly List<int> items = [];
    private readonly ChannelRow row = new(table), trial = new(table);
    private long steps;

    public long TakeSteps()
    {
        long taken = steps;
        steps = 0;
        return taken;
    }

    /// <summary>Keeps a set in place of the one that has been the best least recently.</summary>
    public ChannelSet Keep(int[] set)
    {
        items.Clear();
        items.AddRange(set);
        Rebuild();
        var column = new ChannelSet(set, Array.ConvertAll(row.Slacks[..table.PointBlocks], slack => ChannelRow.AtLeast(slack, Vector256<float>.Zero)));
        kept.RemoveRange(0, kept.Count < MostKept ? 0 : 1);
        kept.Add(column);
        return column;
    }

    /// <summary>The best set that is found at these prices.</summary>
    public (ChannelSet Set, long Worth) Improve(Vector256<int>[] weights, long[] prices, int tries, ref RandomStream random)
    {
        var (best, worth) = BestKept(weights, prices);
        for (int attempt = 0; attempt < tries; attempt++)
        {
            items.Clear();
            items.AddRange(random.Next(4) == 0 ? kept[random.Next(kept.Count)].Items : best.Items);
            Perturb(weights, prices, ref random);
            long found = Fill(weights, prices);
            if (found > worth)
            {
                best = Keep([.. items]);
                worth = found;
            }
        }

        return (best, worth);
    }

    private (ChannelSet Set, long Worth) BestKept(Vector256<int>[] weights, long[] prices)
    {
        if (kept.Count == 0)
        {
            _ = Keep([]);
        }

        int best = 0;
        long most = long.MinValue;
        for (int place = 0; place < kept.Count; place++)
        {
            Vector256<int>[] covered = kept[place].Covered;
            Vector256<int> sum = Vector256<int>.Zero;
            for (int block = 0; block < weights.Length; block++)
            {
                sum += weights[block] & covered[block];
            }

            long worth = Vector256.Sum(sum) - PriceOf(kept[place].Items, prices);
            best = worth > most ? place : best;
            most = Math.Max(most, worth);
            steps += 10 + kept[place].Items.Length + (weights.Length / 2);
        }

        kept.Add(kept[best]);
        kept.RemoveAt(best);
        return (kept[^1], most);
    }

    private static long PriceOf(ReadOnlySpan<int> set, long[] prices)
    {
        long sum = 0;
        foreach (int item in set)
        {
            sum += prices[item];
        }

        return sum;
    }

    /// <summary>Forces a random item in, and drops those that it harms most; or drops an item at random.</summary>
    private void Perturb(Vector256<int>[] weights, long[] prices, ref RandomStream random)
    {
        int forced = prices.Length == 0 ? -1 : random.Next(prices.Length);
        int place = PlaceOfCell(forced);
        if (place >= 0 || forced < 0 || prices[forced] > int.MaxValue)
        {
            items.RemoveRange(Math.Max(0, place), Math.Min(1, items.Count));
            Rebuild();
            return;
        }

        Rebuild();
        bool isSafe = trial.Extend(row, forced);
        int before = items.Count;
        for (int at = before - 1; at >= 0; at--)
        {
            long had = row.KeptBy(items[at], weights) - prices[items[at]], has = trial.KeptBy(items[at], weights) - prices[items[at]];
            if (has < had * (0.3 + (0.7 * random.NextDouble())) || had <= 0)
            {
                items.RemoveAt(at);
            }

            steps += 20 + (3 * table.PointBlocks / 2);
        }

        if (isSafe)
        {
            items.Add(forced);
        }

        Rebuild();
    }

    private int PlaceOfCell(int item)
    {
        int place = items.Count - 1;
        while (place >= 0 && items[place] / table.StepCount != item / table.StepCount)
        {
            place--;
        }

        return place;
    }

    /// <summary>Adds the item that gains most until none gains, and returns the worth. An item that fails to gain is not tried again.</summary>
    private long Fill(Vector256<int>[] weights, long[] prices)
    {
        Span<bool> isClosed = stackalloc bool[prices.Length];
        foreach (int item in items)
        {
            isClosed.Slice(item - (item % table.StepCount), table.StepCount).Fill(true);
        }

        int covered = row.Covered(weights);
        while (BestAddition(weights, prices, covered, isClosed) is >= 0 and int best)
        {
            isClosed[best] = true;
            if (trial.Extend(row, best))
            {
                _ = row.Extend(row, best);
                items.Add(best);
                covered = row.Covered(weights);
                isClosed.Slice(best - (best % table.StepCount), table.StepCount).Fill(true);
            }

            steps += 20 + (3 * table.Blocks);
        }

        return covered - PriceOf(CollectionsMarshal.AsSpan(items), prices);
    }

    private int BestAddition(Vector256<int>[] weights, long[] prices, int covered, Span<bool> isClosed)
    {
        int best = -1;
        long most = 0;
        for (int item = 0; item < prices.Length; item++)
        {
            long gain = isClosed[item] ? 0 : row.CoveredWith(item, weights) - covered - prices[item];
            steps += isClosed[item] ? 1 : 8 + weights.Length;
            isClosed[item] = gain <= 0;
            best = gain > most ? item : best;
            most = Math.Max(most, gain);
        }

        return best;
    }

    private void Rebuild()
    {
        _ = row.Reset(channel);
        foreach (int item in items)
        {
            _ = row.Extend(row, item);
        }

        steps += (1 + items.Count) * (8 + table.Blocks);
    }
}
