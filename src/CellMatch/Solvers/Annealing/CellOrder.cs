using CellMatch.Solvers.Exact;

namespace CellMatch.Solvers.Annealing;

/// <summary>Orders cells so that the blocks of a <see cref="LoadMatrix"/> take little memory and time.</summary>
internal static class CellOrder
{
    /// <summary>Where users hear this share of the cells, nearly every cell loads every block whatever the order.</summary>
    private const double DenseShare = 0.1;

    public static void Arrange(Span<int> cells, CandidateLinks candidates, bool hasParts, Scratch scratch, Pacer pacer)
    {
        GainMatrix gains = candidates.Network.Gains;
        if (hasParts || gains.EntryCount >= DenseShare * gains.UserCount * gains.CellCount)
        {
            ByPartAndCandidates(cells, candidates, scratch);
        }
        else
        {
            ByNeighbourhood(cells, candidates, pacer);
        }
    }

    /// <summary>Within a part, cells with as many candidates come together, so that few lanes are empty.</summary>
    private static void ByPartAndCandidates(Span<int> cells, CandidateLinks candidates, Scratch scratch)
    {
        using Scratch.Loan loan = scratch.Lend();
        Span<long> keys = scratch.Take<long>(cells.Length).AsSpan(0, cells.Length);
        for (int i = 0; i < cells.Length; i++)
        {
            keys[i] = ((long)candidates.PartOf(cells[i]) << 32) + candidates.Of(cells[i]).Length;
        }

        keys.Sort(cells);
    }

    /// <summary>Neighbours come together, so that a cell loads few blocks. Each block grows breadth first, from a cell at the rim of an earlier one.</summary>
    private static void ByNeighbourhood(Span<int> cells, CandidateLinks candidates, Pacer pacer)
    {
        const int Placed = -1;
        GainMatrix gains = candidates.Network.Gains;
        var lastBlock = new int[gains.CellCount];
        Queue<int> open = new();
        Queue<int> rim = new();
        Queue<int> unmet = new(cells.ToArray());
        for (int placed = 0; placed < cells.Length && !pacer.Tick(5);)
        {
            int cell = open.TryDequeue(out int near) ? near : (rim.Count > 0 ? rim : unmet).Dequeue();
            if (lastBlock[cell] == Placed)
            {
                continue;
            }

            int block = 1 + (placed / RateKernels.Width);
            lastBlock[cell] = Placed;
            cells[placed++] = cell;
            foreach (int index in candidates.Of(cell))
            {
                ReadOnlySpan<int> heard = gains.HeardCells(candidates[index].Link.User);
                pacer.Count(30 + (2 * heard.Length));
                foreach (int other in heard)
                {
                    if (lastBlock[other] != Placed && lastBlock[other] != block && !candidates.Of(other).IsEmpty)
                    {
                        lastBlock[other] = block;
                        open.Enqueue(other);
                    }
                }
            }

            while (placed % RateKernels.Width == 0 && open.TryDequeue(out int left))
            {
                rim.Enqueue(left);
            }
        }
    }
}
