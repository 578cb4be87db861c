using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Greedy;

/// <summary>Scores each link; higher goes first, and a negative score keeps a link out.</summary>
internal delegate void LinkRanking(LinkTable table, Span<double> scores);

/// <summary>
/// Visits each link once, best first, and admits it at full power if it and everything admitted so far still hold; channel
/// after channel. Interference only grows, so what fails once fails for good. That lets a heap of cells stand in for
/// sorting all links, and keeps the work in proportion to the number of gains.
/// </summary>
internal ref struct GreedyFill
{
    private const int MostCachedLinks = 50_000;

    /// <summary>A heap of one thread, kept because making it would show in a solve of microseconds.</summary>
    [ThreadStatic]
    private static PriorityQueue<Turn, Rank>? smallHeap;

    private readonly LinkTable table;
    private readonly Scratch scratch;
    private readonly Pacer pacer;
    private readonly PriorityQueue<Turn, Rank> cells;
    private readonly double[] scores, transmit, slack;

    /// <summary>Each cell's links in the order of their ranks.</summary>
    private readonly Entry[] entries;

    /// <summary>By user: a load that each of its links to a silent cell bears at least. Infinite once the user is served.</summary>
    private readonly double[] knownLoad;

    // For each silent cell, a list of the admitted links and guards that it would load.
    private readonly int[] firstVictim;
    private Victim[] victims;
    private Assignment[] pairs;
    private int victimCount, holderCount, pairCount;

    private GreedyFill(LinkTable table, Scratch scratch, Pacer pacer)
    {
        this.table = table;
        this.scratch = scratch;
        this.pacer = pacer;
        cells = scratch == Scratch.None ? new(table.CellCount) : (smallHeap ??= new());
        scores = scratch.Take<double>(table.LinkCount);
        entries = scratch.Take<Entry>(table.LinkCount);
        transmit = scratch.Take<double>(table.CellCount);
        knownLoad = scratch.Filled(table.UserCount, 0.0);
        slack = scratch.Take<double>(table.CellCount + table.Guards.Length);
        firstVictim = scratch.Take<int>(table.CellCount);
        victims = scratch.Take<Victim>(0);
        pairs = scratch.Take<Assignment>(0);
    }

    /// <summary>Interrupted, it returns what it has admitted.</summary>
    public static Assignment[] Run(LinkTable table, LinkRanking ranking, Scratch scratch, Pacer pacer)
    {
        using Scratch.Loan loan = scratch.Lend();
        var fill = new GreedyFill(table, scratch, pacer);
        bool running = fill.SortEachCell(ranking);
        for (int channel = 0; running && channel < table.Channels; channel++)
        {
            int before = fill.pairCount;
            running = fill.Fill(channel) && fill.pairCount > before;
        }

        return fill.pairs.AsSpan(0, fill.pairCount).ToArray();
    }

    private readonly bool SortEachCell(LinkRanking ranking)
    {
        ranking(table, scores.AsSpan(0, table.LinkCount));
        Rank[] ranks = scratch.Take<Rank>(0);
        for (int cell = 0; cell < table.CellCount; cell++)
        {
            int first = table.FirstLink(cell);
            int count = table.FirstLink(cell + 1) - first;
            if (count == 1)
            {
                entries[first] = EntryOf(first);
            }
            else if (count > 1)
            {
                scratch.Reserve(ref ranks, count);
                Sort(first, ranks.AsSpan(0, count));
                if (pacer.Tick(50L * count))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Writes the entries of one cell's links, and puts their scores in the same order.</summary>
    private readonly void Sort(int first, Span<Rank> ranks)
    {
        for (int i = 0; i < ranks.Length; i++)
        {
            ranks[i] = RankOf(first + i, scores[first + i]);
        }

        ranks.Sort();
        for (int i = 0; i < ranks.Length; i++)
        {
            entries[first + i] = EntryOf(ranks[i].Link);
            scores[first + i] = ranks[i].Score;
        }
    }

    private readonly Entry EntryOf(int link) => new(table[link].Budget, table[link].User, link);

    private readonly Rank RankOf(int link, double score) => new(score, table[link].Signal, table[link].User, link);

    private bool Fill(int channel)
    {
        victimCount = 0;
        holderCount = 0;
        transmit.AsSpan(0, table.CellCount).Clear();
        firstVictim.AsSpan(0, table.CellCount).Fill(-1);
        for (int user = 0; channel > 0 && user < table.UserCount; user++)
        {
            knownLoad[user] = double.IsInfinity(knownLoad[user]) ? double.PositiveInfinity : 0;
        }

        foreach (ref readonly Link guard in table.Guards)
        {
            Hold(guard, 0);
        }

        cells.Clear();
        for (int cell = 0; cell < table.CellCount; cell++)
        {
            Offer(cell, table.FirstLink(cell));
        }

        while (cells.TryDequeue(out Turn turn, out Rank rank))
        {
            if (table.LinkCount > MostCachedLinks)
            {
                FetchNext();
            }

            ref readonly Link link = ref table[rank.Link];
            double load = knownLoad[link.User] > link.Budget ? double.PositiveInfinity : MeasureLoad(link);
            if (load > link.Budget)
            {
                Offer(link.Cell, turn.Place + 1);
            }
            else if (TrySwitchOn(link.Cell))
            {
                knownLoad[link.User] = double.PositiveInfinity;
                scratch.Reserve(ref pairs, pairCount + 1);
                pairs[pairCount++] = new Assignment(link.User, link.Cell) { Channel = channel };
                Hold(link, load);
            }

            if (pacer.Tick(100 + table.Network.Gains.HeardCells(link.User).Length))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Has memory fetch what the next turn reads while this one runs. Ranks jump all over a city, so little of it is in a cache.</summary>
    private readonly void FetchNext()
    {
        if (cells.TryPeek(out Turn turn, out Rank rank))
        {
            GainMatrix gains = table.Network.Gains;
            Kernels.Prefetch(in table[rank.Link]);
            Kernels.Prefetch(in entries[turn.Place]);
            Kernels.Prefetch(in scores[turn.Place]);
            Kernels.Prefetch(in knownLoad[rank.User]);
            Kernels.Prefetch(in gains.RowStart[rank.User]);
            Kernels.Prefetch(in gains.EntryCells[turn.FirstGain]);
            Kernels.Prefetch(in gains.EntryGains[turn.FirstGain]);
        }
    }

    // With known gains all of a user's links to silent cells bear the same load, so the last one seen is a lower bound.
    private readonly double MeasureLoad(in Link link)
    {
        double load = table.LoadOn(link, transmit);
        knownLoad[link.User] = table.Condition.IsFading ? 0 : double.MinNative(load, double.MaxValue);
        return load;
    }

    /// <summary>Queues the cell's best link from this place on that may still be admitted.</summary>
    private readonly void Offer(int cell, int place)
    {
        for (int end = table.FirstLink(cell + 1); place < end && scores[place] >= 0; place++)
        {
            ref readonly Entry entry = ref entries[place];
            if (knownLoad[entry.User] <= entry.Budget)
            {
                int firstGain = table.LinkCount > MostCachedLinks ? table.Network.Gains.RowStart[entry.User] : 0;
                cells.Enqueue(new Turn(place, firstGain), RankOf(entry.Link, scores[place]));
                return;
            }
        }
    }

    private readonly bool TrySwitchOn(int cell)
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
        scratch.Reserve(ref victims, victimCount + heard.Length);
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

    /// <summary>What rules most links out, kept apart from them so that it is read in sequence.</summary>
    private readonly record struct Entry(double Budget, int User, int Link);

    /// <summary>The place of a queued link's entry, and where its user's gains begin if those are fetched ahead.</summary>
    private readonly record struct Turn(int Place, int FirstGain);

    private readonly record struct Victim(double Load, int Holder, int Next);

    /// <summary>The higher score first, then the stronger signal, then the lower user and the lower cell.</summary>
    private readonly record struct Rank(double Score, double Signal, int User, int Link) : IComparable<Rank>
    {
        public int CompareTo(Rank other)
        {
            if (Score != other.Score)
            {
                return Score > other.Score ? -1 : 1;
            }

            if (Signal != other.Signal)
            {
                return Signal > other.Signal ? -1 : 1;
            }

            return User != other.User ? User - other.User : Link - other.Link;
        }
    }
}
