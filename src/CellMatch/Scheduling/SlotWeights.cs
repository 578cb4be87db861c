using CellMatch.Scheduling;

namespace CellMatch;

/// <summary>The weights of the slot that is about to be solved, for <see cref="ScheduleOptions.SetWeights"/> to change. Use it only during that call.</summary>
public sealed class SlotWeights
{
    private readonly ScheduleOptions options;
    private readonly FairnessWeights fairness;
    private readonly Queues? queues;
    private readonly long[] lengths;
    private readonly double[] users, cells;

    internal SlotWeights(Network network, ScheduleOptions options, FairnessWeights fairness, Queues? queues)
    {
        Network = network;
        this.options = options;
        this.fairness = fairness;
        this.queues = queues;
        lengths = new long[queues is null ? 0 : network.Users.Length];
        users = new double[network.Users.Length];
        cells = new double[network.Cells.Length];
    }

    /// <summary>The slot, counted from 0.</summary>
    public int Slot { get; private set; }

    /// <summary>The network with the slot's gains, and with its own weights.</summary>
    public Network Network { get; private set; }

    /// <summary>By user: the packets that wait, with those of this slot. It is empty without traffic.</summary>
    public ReadOnlySpan<long> Queues => lengths;

    /// <summary>By user: the weight that the fairness gives, to be changed to any from 0 to 1e50. A user with an empty queue is not served at any weight.</summary>
    public Span<double> Users => users;

    /// <summary>The same by cell.</summary>
    public Span<double> Cells => cells;

    /// <summary>The network with the weights of a slot. It holds them until the next call.</summary>
    internal Network Apply(Network network, int slot)
    {
        if (options is { Fairness: Fairness.None, Traffic: null, SetWeights: null })
        {
            return network;
        }

        queues?.Peek(lengths);
        fairness.Users.CopyTo(users);
        fairness.Cells.CopyTo(cells);
        for (int user = 0; options.Fairness == Fairness.Queue && user < users.Length; user++)
        {
            users[user] *= lengths[user];
        }

        if (options.SetWeights is { } set)
        {
            Slot = slot;
            Network = network;
            set(this);
            Check(users, nameof(Users));
            Check(cells, nameof(Cells));
        }

        for (int user = 0; user < lengths.Length; user++)
        {
            users[user] = lengths[user] > 0 ? users[user] : 0;
        }

        return network.WithWeights(users, cells);
    }

    private void Check(double[] weights, string name)
    {
        if (Array.FindIndex(weights, weight => weight is not (>= 0 and <= Decibels.LinearLimit)) is >= 0 and int at)
        {
            throw new InvalidOperationException(
                FormattableString.Invariant($"In slot {Slot}, {nameof(options.SetWeights)} left {name}[{at}] at {weights[at]}. A weight must be from 0 to 1e50."));
        }
    }
}
