using CellMatch.Scheduling;

namespace CellMatch;

/// <summary>The slots of a schedule, and how fairly they were shared. Immutable, and safe to share between threads.</summary>
public sealed class Schedule
{
    internal Schedule(Network network, ScheduleOptions options, ServiceTally tally, Queues? queues)
    {
        (Network, Options, SlotCount, OutageSlots) = (network, options, tally.Slots, tally.OutageSlots);
        MeanServed = tally.Links / (double)Math.Max(1, tally.Slots);
        (Users, Cells) = (tally.FreeUsers().AsReadOnly(), tally.SwitchableCells(options.Solve.Rules.Channels).AsReadOnly());
        MeanSumRate = tally.MeanSumRate;
        Queues = queues?.Report(Users.Select(user => user.Index));
    }

    /// <summary>The network, without fading or fairness weights.</summary>
    public Network Network { get; }

    /// <summary>What was asked for.</summary>
    internal ScheduleOptions Options { get; }

    /// <summary>Each slot's answer, in order. It is empty without <see cref="ScheduleOptions.KeepsSlots"/>.</summary>
    public IReadOnlyList<ScheduledSlot> Slots { get; internal init; } = [];

    /// <summary>The delays and the backlog; null without <see cref="ScheduleOptions.Traffic"/>.</summary>
    public QueueReport? Queues { get; }

    /// <summary>Whether cancellation ended the schedule before its last slot. The figures then cover the finished slots.</summary>
    public bool Interrupted => SlotCount < Options.Slots;

    /// <summary>The slots in which a protected user failed with every switchable cell silent. They count as 0 served.</summary>
    public int OutageSlots { get; }

    /// <summary>The mean number of free users served in a slot.</summary>
    public double MeanServed { get; }

    /// <summary>The mean sum of the rates in a slot. It is 0 without <see cref="Rules.Rate"/>.</summary>
    public double MeanSumRate { get; }

    /// <summary>How each free user fared, in the network's order.</summary>
    public IReadOnlyList<ServiceShare> Users { get; }

    /// <summary>How each switchable cell fared, in the network's order.</summary>
    public IReadOnlyList<ServiceShare> Cells { get; }

    /// <summary>Jain's index of the free users' links: 1 if all had the same, 1/n if one had all, and 0 if there were none.</summary>
    public double JainUsers => Jain(Users, share => share.Links);

    /// <summary>Jain's index of the switchable cells' links, on the scale of <see cref="JainUsers"/>.</summary>
    public double JainCells => Jain(Cells, share => share.Links);

    /// <summary>Jain's index of the free users' throughputs, on the same scale.</summary>
    public double JainThroughput => Jain(Users, share => share.Throughput);

    /// <summary>The longest run of slots in which some free user had no link.</summary>
    public int LongestWait => Users.Select(user => user.LongestWait).DefaultIfEmpty().Max();

    /// <summary>The number of finished slots, also where their answers were not kept.</summary>
    internal int SlotCount { get; }

    private static double Jain(IReadOnlyList<ServiceShare> shares, Func<ServiceShare, double> amount)
    {
        double sum = shares.Sum(amount);
        double squares = shares.Sum(share => amount(share) * amount(share));
        return sum == 0 ? 0 : sum * sum / (shares.Count * squares);
    }
}
