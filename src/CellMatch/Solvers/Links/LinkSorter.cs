using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CellMatch.Solvers.Links;

/// <summary>A counting sort of links by cell: count them all, make room, and place them all.</summary>
internal struct LinkSorter(int cellCount, Scratch scratch)
{
    /// <summary>Counts stand two places up, so that filling each cell's range leaves its start in its own place.</summary>
    public int[] CellStart { get; } = scratch.Filled(cellCount + 2, 0);

    public Link[] Links { get; private set; } = [];

    /// <summary>Sorts one cell's links. A few are placed by counting the larger budgets, which has no branch to mispredict.</summary>
    [SkipLocalsInit]
    public static void SortByBudget(Span<Link> links)
    {
        const int MostToCount = 32;
        if (links.Length > MostToCount)
        {
            links.Sort();
            return;
        }

        Span<Link> unsorted = stackalloc Link[MostToCount];
        Span<double> budgets = stackalloc double[MostToCount];
        links.CopyTo(unsorted);
        budgets.Clear();
        for (int i = 0; i < links.Length; i++)
        {
            budgets[i] = links[i].Budget;
        }

        ulong taken = 0;
        foreach (ref readonly Link link in unsorted[..links.Length])
        {
            Vector256<long> larger = default;
            for (int first = 0; first < links.Length; first += Kernels.Width)
            {
                larger -= Vector256.GreaterThan(Kernels.At(budgets, first), Vector256.Create(link.Budget)).AsInt64();
            }

            int place = (int)Vector256.Sum(larger);
            links[place] = link;
            taken |= 1UL << place;
        }

        // Equal budgets have taken one place.
        if (ulong.PopCount(taken) < (ulong)links.Length)
        {
            unsorted[..links.Length].CopyTo(links);
            links.Sort();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Count(ReadOnlySpan<Link> links)
    {
        foreach (ref readonly Link link in links)
        {
            CellStart[link.Cell + 2]++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeRoom()
    {
        for (int cell = 2; cell < cellCount + 2; cell++)
        {
            CellStart[cell] += CellStart[cell - 1];
        }

        Links = scratch.Take<Link>(CellStart[cellCount + 1]);
    }

    /// <summary>False if the run was interrupted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Place(ReadOnlySpan<Link> links, Pacer pacer)
    {
        foreach (ref readonly Link link in links)
        {
            Links[CellStart[link.Cell + 1]++] = link;
            if (pacer.Tick(30))
            {
                return false;
            }
        }

        return true;
    }
}
