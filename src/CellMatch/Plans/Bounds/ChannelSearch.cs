using System.Runtime.Intrinsics;
using CellMatch.Plans.Exact;

namespace CellMatch.Plans.Bounds;

/// <summary>
/// The best set of items on one channel, where a set is worth the weight that it covers less the prices of its items. It is a Russian doll
/// search: it solves the problem for the last item alone, then for the last two, and so on. It can pause between any two nodes.
/// </summary>
/// <remarks>
/// Two sets together cover no more than each does alone, since each only disturbs the other. So what later items add to a set is at most their
/// own optimum, which is known by then, and also at most what each of them still covers beside the set. The table's cells should come in the
/// order of a sweep, so that the later items hardly hear the earlier ones. An item is never needed if it covers no more than its price, and than the
/// points that it alone keeps from others even with every later item on.
/// </remarks>
internal sealed class ChannelSearch
{
    private readonly DenseTable table;
    private readonly int channel, count;
    private readonly Vector256<int>[] weights;
    private readonly long[] prices;
    private readonly Vector256<float>[][] later, laterReceived;

    /// <summary>For each item, the optimum of it and the later ones; and what the negative prices among them can add.</summary>
    private readonly long[] optimum, rebates;

    private readonly Node?[] nodes;
    private readonly int[] chosen;

    /// <summary>The item that all sets now start with; -1 once the background's own links count too.</summary>
    private int first;

    private bool isSwept = true;
    private int depth = -1;
    private long steps;

    /// <summary>While sets are listed: who takes them, and the items that are needed only if they cover one of these weights.</summary>
    private (Action<ReadOnlySpan<int>, ChannelRow, long> Take, bool[] MustCover, Vector256<int>[] Weights)? listing;

    public ChannelSearch(DenseTable table, int channel, Vector256<int>[] weights, long[] prices)
    {
        this.table = table;
        this.channel = channel;
        this.weights = weights;
        this.prices = prices;
        count = prices.Length;
        later = table.LaterBudgets();
        laterReceived = table.LaterReceived();
        optimum = new long[count + 1];
        rebates = new long[count + 1];
        for (int item = count - 1; item >= 0; item--)
        {
            rebates[item] = Math.Max(rebates[item + 1], rebates[After(item)] - prices[item]);
        }

        nodes = new Node?[table.Cells.Length + 1];
        chosen = new int[table.Cells.Length];
        first = count;
    }

    /// <summary>The worth of the best set, once the search has ended.</summary>
    public long Best { get; private set; }

    public int[] BestItems { get; private set; } = [];

    public long TakeSteps()
    {
        long taken = steps;
        steps = 0;
        return taken;
    }

    /// <summary>Goes straight to the whole problem, from a set that is known, and without the smaller optima.</summary>
    public void SkipDolls(long known)
    {
        optimum.AsSpan(0, count).Fill(long.MaxValue / 4);
        isSwept = false;
        first = -1;
        Best = known;
        BeginWhole();
    }

    /// <summary>After the search has ended, begins another that gives every set worth at least this much, with its row and its worth.</summary>
    /// <param name="least">The least worth.</param>
    /// <param name="take">Gets each set.</param>
    /// <param name="mustCover">By item, whether sets in which it covers nobody may be left out.</param>
    /// <param name="anyWeights">Above 0 for every point.</param>
    public void List(long least, Action<ReadOnlySpan<int>, ChannelRow, long> take, bool[] mustCover, Vector256<int>[] anyWeights)
    {
        listing = (take, mustCover, anyWeights);
        Best = least - 1;
        BeginWhole();
    }

    /// <summary>Searches for about this many steps. True once it has ended.</summary>
    public bool Advance(long mostSteps)
    {
        for (long last = steps + mostSteps; steps < last;)
        {
            if (depth >= 0)
            {
                Branch(nodes[depth]!);
            }
            else if (first >= 0)
            {
                BeginNext();
            }
            else
            {
                return true;
            }
        }

        return false;
    }

    private int After(int item) => table.StepCount == 1 ? item + 1 : ((item / table.StepCount) + 1) * table.StepCount;

    private Node NodeAt(int level) => nodes[level] ??= new Node(table, count);

    private void BeginNext()
    {
        optimum[first--] = Best;
        if (first < 0)
        {
            // Without links of the background the last optimum is already that of the whole.
            if (NodeAt(0).Row.Reset(channel).Covered(weights) > 0)
            {
                BeginWhole();
            }

            return;
        }

        Node root = NodeAt(0);
        root.Begin(worth: 0, price: 0, first, end: first + 1);
        root.Gains[first] = root.Row.Reset(channel, hasLinks: false).CoveredBy(first, weights) - prices[first];
        root.Bounds[first] = long.MaxValue / 2;
        depth = 0;
        steps += 50 + table.Blocks;
    }

    private void BeginWhole()
    {
        Node root = NodeAt(0);
        long worth = root.Row.Reset(channel).Covered(weights);
        depth = 0;
        Note(root, worth, size: 0);
        Enter(root, parent: null, worth, price: 0, from: 0);
    }

    private void Branch(Node node)
    {
        int item = node.Next++;
        steps += 4;
        if (item >= node.End || node.Worth + node.Bounds[item] <= Best)
        {
            depth--;
            return;
        }

        int after = After(item);
        long rest = after < node.End ? node.Bounds[after] : optimum[after];
        if (node.Worth + node.Gains[item] + rest <= Best || !IsNeeded(node, item))
        {
            return;
        }

        Node child = NodeAt(depth + 1);
        steps += 25 + (2 * table.Blocks);
        if ((depth > 0 && node.Row.CoveredDespite(item, weights) - node.Price + optimum[item] <= Best) || !child.Row.Extend(node.Row, item))
        {
            return;
        }

        var (covered, possible) = child.Row.Covered(weights, later[after / table.StepCount]);
        long price = node.Price + prices[item];
        chosen[depth] = item;
        Note(child, covered - price, size: depth + 1);
        if (covered - price + rest > Best && possible - price + rebates[after] > Best && !HasNeedlessItem(child.Row, after))
        {
            depth++;
            Enter(child, node, covered - price, price, after);
        }
    }

    /// <summary>Whether the set is no worse without one of its items, whichever later ones join it.</summary>
    private bool HasNeedlessItem(ChannelRow row, int after)
    {
        for (int at = 0; listing is null && at < depth; at++)
        {
            int item = chosen[at];
            long kept = row.KeptBy(item, weights) - prices[item];
            steps += 10 + (2 * table.LinkBlocks[item].Length) + (isSwept ? table.PointBlocks : 0);
            if (kept <= 0 || (isSwept && kept <= row.FreedWithout(item, weights, laterReceived[after / table.StepCount])))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsNeeded(Node node, int item) =>
        listing is var (_, mustCover, anyWeights) ? !mustCover[item] || node.Row.CoveredBy(item, anyWeights) > 0 : node.Gains[item] > 0;

    private void Note(Node node, long worth, int size)
    {
        if (worth <= Best)
        {
            return;
        }

        if (listing is var (take, _, _))
        {
            take(chosen.AsSpan(0, size), node.Row, worth);
            steps += 150;
        }
        else
        {
            Best = worth;
            BestItems = chosen[..size];
        }
    }

    /// <summary>Finds what each later item still gains, as far as a set may go on with it, and from that the bounds.</summary>
    private void Enter(Node node, Node? parent, long worth, long price, int from)
    {
        int end = from;
        while (end < count && worth + optimum[end] > Best)
        {
            end++;
        }

        node.Begin(worth, price, from, end);
        int known = parent?.End ?? 0;
        long[] gains = node.Gains, bounds = node.Bounds;
        for (int item = end - 1; item >= from; item--)
        {
            // A gain only falls as the set grows, so the parent's is a bound.
            if (item < known && parent!.Gains[item] <= 0)
            {
                gains[item] = parent.Gains[item];
            }
            else
            {
                gains[item] = node.Row.CoveredBy(item, weights) - prices[item];
                steps += 5 + table.LinkBlocks[item].Length;
            }

            int after = After(item);
            long without = item + 1 < end ? bounds[item + 1] : optimum[item + 1], with = gains[item] + (after < end ? bounds[after] : optimum[after]);
            bounds[item] = Math.Min(optimum[item], Math.Max(without, with));
        }

        steps += 10 + (4 * (end - from));
    }

    /// <summary>A set, with the items that may follow.</summary>
    private sealed class Node(DenseTable table, int count)
    {
        public ChannelRow Row { get; } = new(table);

        /// <summary>By item, at least what it covers itself beside the set, less its price.</summary>
        public long[] Gains { get; } = new long[count];

        /// <summary>By item, at least what it and the later ones can add.</summary>
        public long[] Bounds { get; } = new long[count];

        public long Worth { get; private set; }

        public long Price { get; private set; }

        public int Next { get; set; }

        public int End { get; private set; }

        public void Begin(long worth, long price, int next, int end)
        {
            Worth = worth;
            Price = price;
            Next = next;
            End = end;
        }
    }
}
