using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Annealing;

/// <summary>Writes the loads of a <see cref="LoadMatrix"/>, block after block and lane after lane.</summary>
/// <param name="candidates">The links.</param>
/// <param name="cells">The cells that have any, with those of one part together.</param>
/// <param name="limit">The most load that a lane stands.</param>
/// <param name="loads">Those of the whole matrix.</param>
/// <param name="scratch">The calling thread's.</param>
internal ref struct LaneWriter(CandidateLinks candidates, ReadOnlySpan<int> cells, int limit, Span<int> loads, Scratch scratch)
{
    private readonly Network network = candidates.Network;
    private readonly ReadOnlySpan<int> cells = cells;

    /// <summary>By cell: its power if it is of the part in hand, and otherwise 0.</summary>
    private readonly double[] transmit = scratch.Filled(candidates.Network.CellPower.Length, 0.0);

    /// <summary>By cell: where its loads on the block in hand begin.</summary>
    private readonly int[] firstLoad = scratch.Take<int>(candidates.Network.CellPower.Length);

    /// <summary>The loads on one link, in the order of its user's gains.</summary>
    private readonly double[] row = scratch.Take<double>(Kernels.Padded(candidates.Network.CellPower.Length));
    private readonly Span<int> loads = loads;
    private int partStart, partEnd;

    /// <summary>Notes where a cell's loads on the next block lie, and clears them.</summary>
    public readonly void Begin(int cell, int first, int lanes)
    {
        firstLoad[cell] = first;
        loads.Slice(first, lanes).Clear();
    }

    /// <summary>Writes the loads on a lane of the block, and returns their unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Write(in Candidate candidate, int lane)
    {
        ref readonly Link link = ref candidate.Link;
        if (transmit[link.Cell] == 0)
        {
            EnterNextPart();
        }

        ReadOnlySpan<int> heard = network.Gains.HeardCells(link.User);
        Span<double> own = row.AsSpan(0, Kernels.Padded(heard.Length));
        double unit = RoomOf(link) / limit;
        WriteRow(link, heard, own);
        RoundUp(own, double.MinNative(1 / unit, double.MaxValue));

        Span<int> column = loads[lane..];
        ReadOnlySpan<int> first = firstLoad;
        ReadOnlySpan<long> whole = System.Runtime.InteropServices.MemoryMarshal.Cast<double, long>(own)[..heard.Length];
        for (int i = 0; i < heard.Length; i++)
        {
            if ((int)whole[i] > 0)
            {
                column[first[heard[i]]] = (int)whole[i];
            }
        }

        column[first[link.Cell]] = -(limit + 1);
        foreach (ref readonly Candidate rival in candidates.RivalsOf(candidate))
        {
            if (rival.Rank < candidate.Rank && transmit[rival.Link.Cell] > 0)
            {
                column[first[rival.Link.Cell]] = limit + 1;
            }
        }

        return unit;
    }

    /// <summary>Its budget. Without a threshold that is vast, and loads would lose their digits to it, so then it is more than all of them sum to.</summary>
    private readonly double RoomOf(in Link link) => link.Budget < link.Signal || candidates.Condition.IsFading
        ? link.Budget
        : Math.Min(link.Budget, (2 * link.LoadFrom(transmit, network.Gains, candidates.Condition)) + candidates.Floors[link.User]);

    private readonly void WriteRow(in Link link, ReadOnlySpan<int> heard, Span<double> own)
    {
        ReadOnlySpan<double> gains = network.Gains.HeardGains(link.User);
        LinkCondition condition = candidates.Condition;
        int i = 0;
        for (bool isPlain = heard.Length == network.CellPower.Length && !condition.IsFading; isPlain && i + Kernels.Width <= heard.Length; i += Kernels.Width)
        {
            (Kernels.At(gains, i) * Kernels.At(transmit, i)).CopyTo(own[i..]);
        }

        for (; i < heard.Length; i++)
        {
            own[i] = condition.Load(link.Ceiling, transmit[heard[i]] * gains[i]);
        }

        own[i..].Clear();
    }

    /// <summary>Leaves each scaled load in the low bits of its place: beside 2^52 a double has no fraction left.</summary>
    private readonly void RoundUp(Span<double> own, double scale)
    {
        var fatal = Vector256.Create(limit + 1.0);
        for (int i = 0; i < own.Length; i += Kernels.Width)
        {
            (Vector256.Ceiling(Vector256.MinNative(Kernels.At(own, i) * scale, fatal)) + Vector256.Create((double)(1L << 52))).CopyTo(own[i..]);
        }
    }

    private void EnterNextPart()
    {
        foreach (int cell in cells[partStart..partEnd])
        {
            transmit[cell] = 0;
        }

        for (partStart = partEnd; partEnd < cells.Length && candidates.PartOf(cells[partEnd]) == candidates.PartOf(cells[partStart]); partEnd++)
        {
            transmit[cells[partEnd]] = network.CellPower[cells[partEnd]];
        }
    }
}
