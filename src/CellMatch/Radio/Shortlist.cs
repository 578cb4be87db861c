using System.Runtime.CompilerServices;

namespace CellMatch.Radio;

/// <summary>The items of least cost among those offered. They gather in a buffer that is cut back when full, which beats a heap.</summary>
internal sealed class Shortlist(int size)
{
    private readonly int[] items = new int[2 * size];
    private readonly double[] costs = new double[2 * size];
    private int count;

    /// <summary>An item of this cost or more cannot make the list.</summary>
    public double Cutoff { get; private set; } = double.PositiveInfinity;

    /// <param name="cutoff">A cost that no item of the coming list reaches, if one is known.</param>
    public void Clear(double cutoff = double.PositiveInfinity) => (count, Cutoff) = (0, cutoff);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int item, double cost)
    {
        if (cost < Cutoff)
        {
            (items[count], costs[count]) = (item, cost);
            if (++count == items.Length)
            {
                Cut();
            }
        }
    }

    /// <summary>Puts an item on the list for good, whether or not it was offered.</summary>
    public void Pin(int item)
    {
        if (items.AsSpan(0, count).IndexOf(item) is >= 0 and int at)
        {
            costs[at] = double.NegativeInfinity;
        }
        else
        {
            Offer(item, double.NegativeInfinity);
        }
    }

    public int Best() => items[Enumerable.Range(0, count).MinBy(at => costs[at])];

    /// <summary>The list, in no order.</summary>
    public ReadOnlySpan<int> Items()
    {
        if (count > size)
        {
            Cut();
        }

        return items.AsSpan(0, count);
    }

    // Hoare's selection: afterwards the first places hold the least costs, and the last of them the greatest of those.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut()
    {
        int last = size - 1;
        for (int low = 0, high = count - 1; low < high;)
        {
            var (pivot, left, right) = (costs[last], low, high);
            while (left <= right)
            {
                while (costs[left] < pivot)
                {
                    left++;
                }

                while (costs[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (costs[left], costs[right], items[left], items[right]) = (costs[right], costs[left], items[right], items[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            (low, high) = (right < last ? left : low, left > last ? right : high);
        }

        (count, Cutoff) = (size, costs[last]);
    }
}
