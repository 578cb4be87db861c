using System.Runtime.CompilerServices;
using CellMatch.Solvers.Exact;

namespace CellMatch.Solvers.Annealing;

/// <summary>
/// The load of each cell on each candidate link, laid out for vectors. Sixteen cells make a block. A block has a vector for the first link of each of
/// its cells, one for the second, and so on, and each link has a lane there. A cell has loads only for the blocks that hear it.
/// </summary>
/// <remarks>
/// Loads are whole numbers, so that sums do not drift, and are rounded up, so that a lane within <see cref="Limit"/> truly holds. Two things are
/// written as loads that break a lane alone: that its own cell is off, and that a cell with a stronger link to its user is on. So no user holds two lanes.
/// </remarks>
internal sealed class LoadMatrix
{
    public const int Width = RateKernels.Width;

    /// <summary>Caps the memory at 400 MB.</summary>
    private const long MostLoads = 100_000_000;

    private readonly int[] cells;

    /// <summary>By cell of the network: its place here, or <see cref="CellCount"/> if it has none.</summary>
    private readonly int[] placeOf;
    private readonly int[] firstLane, firstEntry;

    /// <summary>Counts and then places each cell's loads. They lie together, so that a switch reads memory in order.</summary>
    private readonly int[] firstLoad;
    private Entry[] entries = [];

    private LoadMatrix(CandidateLinks candidates, int[] cells, int cellCount, Scratch scratch)
    {
        Candidates = candidates;
        this.cells = cells;
        CellCount = cellCount;
        BlockCount = RateKernels.Padded(cellCount) / Width;
        placeOf = scratch.Filled(candidates.Network.CellPower.Length, cellCount);
        firstEntry = scratch.Filled(cellCount + 2, 0);
        firstLoad = scratch.Filled(cellCount + 2, 0);
        firstLane = scratch.Filled(BlockCount + 1, 0);
        for (int place = 0; place < cellCount; place++)
        {
            int block = place / Width;
            placeOf[cells[place]] = place;
            firstLane[block + 1] = Math.Max(firstLane[block + 1], firstLane[block] + (Width * candidates.Of(cells[place]).Length));
        }

        CandidateOfLane = scratch.Filled(LaneCount, -1);
        UnitOfLane = scratch.Take<double>(LaneCount);
    }

    public CandidateLinks Candidates { get; }

    /// <summary>The cells that have candidates have places from 0 up to this.</summary>
    public int CellCount { get; }

    public int BlockCount { get; }

    public int LaneCount => firstLane[BlockCount];

    /// <summary>The most load that a lane stands.</summary>
    public int Limit { get; private set; }

    /// <summary>The load of a lane whose cell is off, while no other is on.</summary>
    public int Fatal => Limit + 1;

    /// <summary>-1 for an empty lane.</summary>
    public int[] CandidateOfLane { get; }

    /// <summary>What a load of 1 stands for: with known gains, a received power.</summary>
    public double[] UnitOfLane { get; }

    public ArraySegment<int> Loads { get; private set; }

    /// <summary>The vectors of all cells' loads.</summary>
    public long VectorCount { get; private set; }

    /// <summary>Null if the run was interrupted, or the loads are too many.</summary>
    /// <inheritdoc cref="CandidateLinks.Find"/>
    public static LoadMatrix? Of(Network network, Rules rules, AnnealingUse use, Scratch scratch, Pacer pacer)
    {
        if (CandidateLinks.Find(network, rules, use, scratch, pacer) is not { } candidates)
        {
            return null;
        }

        int[] cells = scratch.Take<int>(network.CellPower.Length);
        int count = 0;
        for (int cell = 0; cell < network.CellPower.Length; cell++)
        {
            cells[count] = cell;
            count += candidates.Of(cell).IsEmpty ? 0 : 1;
        }

        CellOrder.Arrange(cells.AsSpan(0, count), candidates, hasParts: use.PartOf is not null, scratch, pacer);
        if (pacer.Tick(0))
        {
            return null;
        }

        var matrix = new LoadMatrix(candidates, cells, count, scratch);
        return matrix.TryFill(scratch, pacer) ? matrix : null;
    }

    /// <summary><see cref="CellCount"/> for a cell without candidates.</summary>
    public int PlaceOf(int cell) => placeOf[cell];

    /// <summary>A block's lanes run from its first up to the next block's.</summary>
    public int FirstLane(int block) => firstLane[block];

    /// <summary>The blocks that a cell loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Entry> EntriesOf(int place) => entries.AsSpan(firstEntry[place], firstEntry[place + 1] - firstEntry[place]);

    private ReadOnlySpan<int> CellsOf(int block) => cells.AsSpan(block * Width, Math.Min(Width, CellCount - (block * Width)));

    private bool TryFill(Scratch scratch, Pacer pacer)
    {
        int[] firstSource = scratch.Take<int>(BlockCount + 1);
        int[] sources = ListSources(firstSource, scratch, pacer);
        if (VectorCount * Width > MostLoads || pacer.Tick(VectorCount))
        {
            return false;
        }

        for (int place = 2; place < CellCount + 2; place++)
        {
            firstEntry[place] += firstEntry[place - 1];
            firstLoad[place] += firstLoad[place - 1];
        }

        entries = scratch.Take<Entry>(firstSource[BlockCount]);
        Loads = scratch.Aligned<int>((int)VectorCount * Width);
        var writer = new LaneWriter(Candidates, cells.AsSpan(0, CellCount), Limit, Loads, scratch);
        for (int block = 0; block < BlockCount; block++)
        {
            int lanes = firstLane[block + 1] - firstLane[block];
            foreach (int cell in sources.AsSpan(firstSource[block]..firstSource[block + 1]))
            {
                int next = placeOf[cell] + 1;
                entries[firstEntry[next]++] = new Entry(block, firstLane[block], lanes, firstLoad[next]);
                writer.Begin(cell, firstLoad[next], lanes);
                firstLoad[next] += lanes;
            }

            if (!TryFillBlock(block, ref writer, pacer))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Lists the cells that load each block, counts them by cell, and sets the limit so that no sum of loads overflows.</summary>
    private int[] ListSources(int[] firstSource, Scratch scratch, Pacer pacer)
    {
        int[] sources = scratch.Take<int>(0);
        int[] lastBlock = scratch.Filled(CellCount, -1);
        int count = 0;
        int mostSources = 0;
        firstSource[0] = 0;
        for (int block = 0; block < BlockCount && !pacer.Tick(0); block++)
        {
            foreach (int cell in CellsOf(block))
            {
                foreach (int index in count - firstSource[block] < CellCount ? Candidates.Of(cell) : [])
                {
                    ReadOnlySpan<int> heard = Candidates.Network.Gains.HeardCells(Candidates[index].Link.User);
                    scratch.Reserve(ref sources, count + heard.Length);
                    pacer.Count(10 + (2 * heard.Length));
                    foreach (int source in heard)
                    {
                        int place = placeOf[source];
                        if (place < CellCount && lastBlock[place] != block && Candidates.PartOf(source) == Candidates.PartOf(cell))
                        {
                            lastBlock[place] = block;
                            firstEntry[place + 2]++;
                            firstLoad[place + 2] += firstLane[block + 1] - firstLane[block];
                            sources[count++] = source;
                        }
                    }
                }
            }

            firstSource[block + 1] = count;
            mostSources = Math.Max(mostSources, count - firstSource[block]);
            VectorCount += (long)(count - firstSource[block]) * (firstLane[block + 1] - firstLane[block]) / Width;
        }

        Limit = (int.MaxValue / (mostSources + 2)) - 1;
        return sources;
    }

    private bool TryFillBlock(int block, ref LaneWriter writer, Pacer pacer)
    {
        ReadOnlySpan<int> own = CellsOf(block);
        for (int column = 0; column < own.Length; column++)
        {
            int lane = column;
            foreach (int index in Candidates.Of(own[column]))
            {
                CandidateOfLane[firstLane[block] + lane] = index;
                UnitOfLane[firstLane[block] + lane] = writer.Write(Candidates[index], lane);
                lane += Width;
                if (pacer.Tick(50 + Candidates.Network.Gains.HeardCells(Candidates[index].Link.User).Length))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>A cell's loads on one block: one for each lane.</summary>
    internal readonly record struct Entry(int Block, int FirstLane, int Lanes, int FirstLoad);
}
