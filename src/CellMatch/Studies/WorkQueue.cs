namespace CellMatch.Studies;

/// <summary>Consecutive units of one point.</summary>
internal readonly record struct Block(int Point, long Start, long End);

/// <summary>
/// Hands out what a shard has left, in blocks that take about the same short time however slow a drop is. The point that
/// lags most goes first, so that the share of drops done is also the share of time spent. Safe to share between threads.
/// </summary>
internal sealed class WorkQueue
{
    public const int LargestBlock = 4096;
    private const double BlockSeconds = 0.02;

    private readonly Lock gate = new();
    private readonly PriorityQueue<Block, long> waiting = new();
    private readonly long[] blockSize;

    public WorkQueue(ShardState state)
    {
        blockSize = [.. Enumerable.Repeat(1L, state.Plan.PointCount)];
        long drops = state.Plan.Study.Drops;
        for (int point = 0; point < blockSize.Length; point++)
        {
            foreach (var (start, end) in state.Done.Missing(state.Shard.UnitsBefore(point, drops), state.Shard.UnitsBefore(point + 1, drops)))
            {
                waiting.Enqueue(new Block(point, start, end), start - end);
            }
        }
    }

    public bool TryTake(out Block block)
    {
        lock (gate)
        {
            if (!waiting.TryDequeue(out block, out _))
            {
                return false;
            }

            long cut = block.Start + blockSize[block.Point];
            if (cut < block.End)
            {
                waiting.Enqueue(block with { Start = cut }, cut - block.End);
                block = block with { End = cut };
            }

            return true;
        }
    }

    /// <summary>Learns from a finished block. Blocks grow slowly, since a few quick drops say little about the next.</summary>
    public void Took(Block block, double seconds)
    {
        long units = block.End - block.Start;
        lock (gate)
        {
            blockSize[block.Point] = (long)Math.Clamp(units * BlockSeconds / Math.Max(seconds, 1e-9), 1, Math.Min(2 * units, LargestBlock));
        }
    }
}
