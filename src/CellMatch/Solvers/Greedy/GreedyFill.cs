using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Greedy;

/// <summary>Scores each link; higher goes first, and a negative score keeps a link out.</summary>
internal delegate void LinkRanking(LinkTable table, Span<double> scores);

/// <summary>
/// Visits each link once, best first, and admits it at full power if it and everything admitted so far still hold; channel
/// after channel. Interference only grows, so what fails once fails for good. That lets a heap of cells stand in for
/// sorting all links, and keeps the work in proportion to the number of gains.
/// </summary>
internal sealed class GreedyFill
{
    private readonly PriorityQueue<int, Rank> cells = new();
    private readonly List<Assignment> pairs = [];
    private Rank[] ranks = [];
    private double[] scores = [], transmit = [], slack = [], knownLoad = [];
    private bool[] taken = [];

    // For each silent cell, a list of the admitted links and guards that it would load.
    private Victim[] victims = [];
    private int[] firstVictim = [];
    private int victimCount, holderCount;
    private LinkTable table = null!;
    private Pacer pacer;

    /// <summary>Interrupted, it returns what it has admitted.</summary>
    public Assignment[] Run(LinkTable links, LinkRanking ranking, RunControl control)
    {
        (table, pacer) = (links, new Pacer(control));
        pairs.Clear();
        _ = Buffers.Filled(ref taken, table.UserCount, false);
        bool running = SortEachCell(ranking);
        for (int channel = 0; running && channel < table.Channels; channel++)
        {
            int before = pairs.Count;
            running = Fill(channel) && pairs.Count > before;
        }

        return [.. pairs];
    }

    private bool SortEachCell(LinkRanking ranking)
    {
        ranking(table, Buffers.Fit(ref scores, table.LinkCount));
        Span<Rank> all = Buffers.Fit(ref ranks, table.LinkCount);
        for (int cell = 0; cell < table.CellCount; cell++)
        {
            int first = table.FirstLink(cell), end = table.FirstLink(cell + 1);
            for (int link = first; link < end; link++)
            {
                all[link] = new Rank(scores[link], table[link].Signal, table[link].User, link);
            }

            if (end > first + 1)
            {
                all[first..end].Sort();
                if (pacer.Tick(50L * (end - first)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool Fill(int channel)
    {
        (victimCount, holderCount) = (0, 0);
        _ = Buffers.Filled(ref transmit, table.CellCount, 0);
        _ = Buffers.Filled(ref firstVictim, table.CellCount, -1);
        _ = Buffers.Filled(ref knownLoad, table.UserCount, 0);
        foreach (ref readonly Link guard in table.Guards)
        {
            Hold(guard, 0);
        }

        cells.Clear();
        for (int cell = 0; cell < table.CellCount; cell++)
        {
            Offer(cell, table.FirstLink(cell));
        }

        while (cells.TryDequeue(out int place, out Rank rank))
        {
            ref readonly Link link = ref table[rank.Link];
            double load = IsRuledOut(link) ? double.PositiveInfinity : knownLoad[link.User] = table.LoadOn(link, transmit);
            if (load > link.Budget)
            {
                Offer(link.Cell, place + 1);
            }
            else if (TrySwitchOn(link.Cell))
            {
                taken[link.User] = true;
                pairs.Add(new Assignment(link.User, link.Cell) { Channel = channel });
                Hold(link, load);
            }

            if (pacer.Tick(100 + table.Network.Gains.HeardCells(link.User).Length))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Queues the cell's best link from this place on that may still be admitted.</summary>
    private void Offer(int cell, int place)
    {
        for (int end = table.FirstLink(cell + 1); place < end && ranks[place].Score >= 0; place++)
        {
            if (!IsRuledOut(table[ranks[place].Link]))
            {
                cells.Enqueue(place, ranks[place]);
                return;
            }
        }
    }

    // With known gains, all of a user's links to silent cells bear the same load, so the last one seen is a lower bound.
    private bool IsRuledOut(in Link link) => taken[link.User] || (!table.Condition.IsFading && knownLoad[link.User] > link.Budget);

    private bool TrySwitchOn(int cell)
    {
        for (int at = firstVictim[cell]; at >= 0; at = victims[at].Next)
        {
            if (victims[at].Load > slack[victims[at].Holder])
            {
                return false;
            }
        }

        for (int at = firstVictim[cell]; at >= 0; at = victims[at].Next)
        {
            slack[victims[at].Holder] -= victims[at].Load;
        }

        transmit[cell] = table.Network.CellPower[cell];
        return true;
    }

    private void Hold(in Link link, double load)
    {
        ReadOnlySpan<int> heard = table.Network.Gains.HeardCells(link.User);
        ReadOnlySpan<double> gains = table.Network.Gains.HeardGains(link.User);
        Buffers.Reserve(ref slack, holderCount + 1);
        Buffers.Reserve(ref victims, victimCount + heard.Length);
        for (int i = 0; i < heard.Length; i++)
        {
            int cell = heard[i];
            if (transmit[cell] == 0 && table.HasLinks(cell))
            {
                victims[victimCount] = new Victim(table.Condition.Load(link.Ceiling, table.Network.CellPower[cell] * gains[i]), holderCount, firstVictim[cell]);
                firstVictim[cell] = victimCount++;
            }
        }

        slack[holderCount++] = link.Budget - load;
    }

    private readonly record struct Victim(double Load, int Holder, int Next);

    /// <summary>The higher score first, then the stronger signal, then the lower user and the lower cell.</summary>
    private readonly record struct Rank(double Score, double Signal, int User, int Link) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Score != other.Score ? (Score > other.Score ? -1 : 1)
            : Signal != other.Signal ? (Signal > other.Signal ? -1 : 1)
            : User != other.User ? User - other.User : Link - other.Link;
    }
}
