namespace CellMatch.Studies;

/// <summary>Consecutive units of one group of points, from one of the queue's lanes.</summary>
internal readonly record struct Block(int Group, int Lane, long Start, long End);

/// <summary>
/// Hands out what a shard has left, in blocks that take about the same short time however slow a drop is. A lane is a stretch
/// of drops that cost alike: of one group, and seen by the same algorithms. The lane that lags most goes first, so that the
/// share of drops done is also the share of time spent. Safe to share between threads.
/// </summary>
internal sealed class WorkQueue
{
    private const int MostDropsOfBlock = 4096;
    private const double BlockSeconds = 0.02;

    private readonly Lock gate = new();
    private readonly PriorityQueue<Block, double> waiting = new();
    private readonly List<(long Start, long BlockSize)> lanes = [];

    public WorkQueue(ShardState state)
    {
        LargestBlock = Math.Max(1, MostDropsOfBlock / state.Plan.Groups.Size);
        Study study = state.Plan.Study;
        long[] edges = [.. study.Algorithms.Select(study.DropsOf).Union([0, study.Drops]).Order()];
        for (int group = 0; group < state.Plan.Groups.Count; group++)
        {
            long[] units = Array.ConvertAll(edges, edge => state.Shard.UnitsAmong((group * study.Drops) + edge));
            foreach (var (start, end) in units.Zip(units.Skip(1), state.Done.Missing).SelectMany(missing => missing))
            {
                waiting.Enqueue(new Block(group, lanes.Count, start, end), 0);
                lanes.Add((start, 1));
            }
        }
    }

    /// <summary>In units.</summary>
    public int LargestBlock { get; }

    public bool TryTake(out Block block)
    {
        lock (gate)
        {
            if (!waiting.TryDequeue(out block, out _))
            {
                return false;
            }

            var (first, size) = lanes[block.Lane];
            long cut = block.Start + size;
            if (cut < block.End)
            {
                waiting.Enqueue(block with { Start = cut }, (double)(cut - first) / (block.End - first));
                block = block with { End = cut };
            }

            return true;
        }
    }

    /// <summary>Learns from a finished block. Blocks grow slowly, since a few quick drops say little about the next.</summary>
    public void Took(Block block, double seconds)
    {
        long units = block.End - block.Start, size = (long)Math.Clamp(units * BlockSeconds / Math.Max(seconds, 1e-9), 1, Math.Min(2 * units, LargestBlock));
        lock (gate)
        {
            lanes[block.Lane] = (lanes[block.Lane].Start, size);
        }
    }
}
