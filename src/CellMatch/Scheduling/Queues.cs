namespace CellMatch.Scheduling;

/// <summary>The queues of a schedule's free users, and their running totals.</summary>
internal sealed class Queues
{
    private readonly OfferedTraffic traffic;
    private readonly PacketQueue?[] queues;
    private readonly DelayTally delays = new();
    private int slots;

    /// <summary>The mean backlog, and the sum of (slot − mean slot) · (backlog − mean backlog), both kept as Welford's method does.</summary>
    private double meanBacklog, comoment;

    public Queues(OfferedTraffic traffic)
    {
        this.traffic = traffic;
        queues = Array.ConvertAll(traffic.ByUser, arrivals => arrivals is null ? null : new PacketQueue(arrivals));
    }

    /// <summary>The packets that arrived in the last slot that was served.</summary>
    public long Arrived { get; private set; }

    /// <summary>The packets that wait after it.</summary>
    public long Backlog { get; private set; }

    /// <summary>Writes what the next slot will find in each user's queue, its own arrivals included. That slot may yet be cancelled, so nothing changes.</summary>
    public void Peek(Span<long> lengths)
    {
        for (int user = 0; user < queues.Length; user++)
        {
            lengths[user] = queues[user] is { } queue ? queue.Length + queue.Coming(slots) : 0;
        }
    }

    /// <summary>Runs the next slot, and gives the packets that each link delivered.</summary>
    /// <param name="pairs">The slot's links.</param>
    /// <param name="rates">Their rates; null for 1 each.</param>
    public long[] Serve(Assignment[] pairs, double[]? rates)
    {
        Arrived = 0;
        foreach (PacketQueue? queue in queues)
        {
            Arrived += queue?.Arrive(slots) ?? 0;
        }

        Backlog += Arrived;
        var delivered = new long[pairs.Length];
        for (int link = 0; link < pairs.Length; link++)
        {
            delivered[link] = queues[pairs[link].User]?.Serve(slots, rates?[link] ?? 1, delays) ?? 0;
            Backlog -= delivered[link];
        }

        slots++;
        meanBacklog += (Backlog - meanBacklog) / slots;
        comoment += slots / 2.0 * (Backlog - meanBacklog);
        return delivered;
    }

    /// <summary>The figures of the slots that were served.</summary>
    /// <param name="users">The free users.</param>
    public QueueReport Report(IEnumerable<int> users)
    {
        // The sum of (slot − mean slot)².
        double spread = slots * (((double)slots * slots) - 1) / 12;
        return new QueueReport(traffic, [.. users.Select(user => new UserQueueReport(user, queues[user]))])
        {
            DelayP95 = delays.Percentile(95),
            MeanBacklog = meanBacklog,
            BacklogGrowth = slots > 1 ? Math.Max(0, comoment / spread) : 0,
            Slots = slots,
        };
    }
}
