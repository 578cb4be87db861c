using CellMatch.Scheduling;

namespace CellMatch;

/// <summary>How the queues of a schedule fared. Immutable, and safe to share between threads.</summary>
public sealed class QueueReport
{
    internal QueueReport(OfferedTraffic traffic, UserQueueReport[] users)
    {
        Arrivals = traffic.Arrivals;
        Capacity = traffic.Capacity;
        CapacityBound = traffic.CapacityBound;
        LeftOut = traffic.LeftOut;
        Users = users.AsReadOnly();
        Arrived = users.Sum(user => user.Arrived);
        Delivered = users.Sum(user => user.Delivered);
        MeanDelay = Delivered > 0 ? users.Sum(user => user.TotalDelay) / Delivered : null;
    }

    /// <summary>The mean packets a slot for a user of demand 1; null for a trace.</summary>
    public double? Arrivals { get; }

    /// <summary>The <see cref="Arrivals"/> of a load of 1: the objective of the max-min frame on the mean gains. Null unless a load was given.</summary>
    public double? Capacity { get; }

    /// <summary>A value that the true capacity does not exceed. It is within one part in a million of <see cref="Capacity"/> where that is proved.</summary>
    public double? CapacityBound { get; }

    /// <summary>The packets that arrived.</summary>
    public long Arrived { get; }

    /// <summary>The packets that left.</summary>
    public long Delivered { get; }

    /// <summary>The packets that left in a slot, on average.</summary>
    public double Throughput => Delivered / (double)Math.Max(1, Slots);

    /// <summary>The mean delay of the packets that left, in slots; null if none did. One that leaves in the slot of its arrival has a delay of 1.</summary>
    public double? MeanDelay { get; }

    /// <summary>The least delay that 95% of those packets do not exceed. Past 65,535 slots it is rounded down, by less than 0.004%.</summary>
    public int? DelayP95 { get; internal init; }

    /// <summary>The packets that wait at the end.</summary>
    public long Backlog => Arrived - Delivered;

    /// <summary>The packets that wait after a slot, on average.</summary>
    public double MeanBacklog { get; internal init; }

    /// <summary>The slope of the least-squares line through the backlog, in packets a slot; 0 if that falls. It tends to 0 where the queues are stable.</summary>
    public double BacklogGrowth { get; internal init; }

    /// <summary>Each free user's queue, in the order of <see cref="Schedule.Users"/>.</summary>
    public IReadOnlyList<UserQueueReport> Users { get; }

    /// <summary>The free users that no cell can serve on the mean gains, each with the reason. They get no traffic.</summary>
    public IReadOnlyList<UnservedUser> LeftOut { get; }

    internal int Slots { get; init; }
}

/// <summary>How one user's queue fared.</summary>
public sealed class UserQueueReport
{
    internal UserQueueReport(int user, PacketQueue? queue)
    {
        User = user;
        Arrived = queue?.Arrived ?? 0;
        Delivered = queue?.Delivered ?? 0;
        TotalDelay = queue?.TotalDelay ?? 0;
    }

    /// <summary>The index in <see cref="Network.Users"/>.</summary>
    public int User { get; }

    /// <summary>Its packets that arrived.</summary>
    public long Arrived { get; }

    /// <summary>Its packets that left.</summary>
    public long Delivered { get; }

    /// <summary>Its packets that wait at the end.</summary>
    public long Backlog => Arrived - Delivered;

    /// <summary>The mean delay of its packets that left, in slots; null if none did.</summary>
    public double? MeanDelay => Delivered > 0 ? TotalDelay / Delivered : null;

    internal double TotalDelay { get; }
}
