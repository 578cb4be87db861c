using CellMatch.Scheduling;

namespace CellMatch;

/// <summary>Packets that join a user's queue at the start of a slot.</summary>
/// <param name="Slot">The slot, counted from 0.</param>
/// <param name="User">The id of a free user.</param>
/// <param name="Packets">How many; 0 or more.</param>
public readonly record struct Arrival(int Slot, string User, long Packets = 1);

/// <summary>The packets that arrive in a schedule: Poisson arrivals, or a trace. Immutable, and safe to share between threads.</summary>
public sealed class Traffic
{
    /// <summary>The most packets in a schedule. Up to here a double holds every count exactly, with room for a Poisson draw to pass its mean.</summary>
    internal const double MostPackets = 1e15;

    private Traffic()
    {
    }

    /// <summary>The mean packets a slot for a user of demand 1, if they were given.</summary>
    internal double? Arrivals { get; private init; }

    internal double? Load { get; private init; }

    /// <summary>Each user's batches by rising slot; null for Poisson arrivals.</summary>
    internal IReadOnlyDictionary<string, List<Batch>>? Trace { get; private init; }

    /// <summary>The slots up to the last that a trace names; null for Poisson arrivals.</summary>
    internal int? Slots { get; private init; }

    /// <summary>In each slot each user gets a Poisson number of packets, with the mean <paramref name="arrivals"/> times its <see cref="User.Demand"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not from 0 to 1e15.</exception>
    public static Traffic Poisson(double arrivals) => new() { Arrivals = Checked(arrivals, nameof(arrivals)) };

    /// <summary>Poisson arrivals of <paramref name="load"/> times the capacity, which is the objective of the max-min frame on the mean gains.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not from 0 to 1e15.</exception>
    public static Traffic AtLoad(double load) => new() { Load = Checked(load, nameof(load)) };

    /// <summary>Exactly these arrivals, in any order. Those of one user and slot add up.</summary>
    /// <exception cref="ArgumentException">There is none, one has no user or a value out of range, or there are over 1e15 packets.</exception>
    public static Traffic FromTrace(IEnumerable<Arrival> arrivals)
    {
        ArgumentNullException.ThrowIfNull(arrivals);
        var trace = new Dictionary<string, List<Batch>>(StringComparer.Ordinal);
        int slots = 0;
        double total = 0;
        foreach (Arrival arrival in arrivals)
        {
            total += arrival.Packets;
            if (arrival is not { Slot: >= 0 and < int.MaxValue, User: not null, Packets: >= 0 } || total > MostPackets)
            {
                throw new ArgumentException($"{arrival} needs a user, a slot from 0, and 0 packets or more, with at most 1e15 in all.", nameof(arrivals));
            }

            slots = Math.Max(slots, arrival.Slot + 1);
            if (!trace.TryGetValue(arrival.User, out List<Batch>? batches))
            {
                trace[arrival.User] = batches = [];
            }

            batches.Add(new Batch(arrival.Slot, arrival.Packets));
        }

        foreach (List<Batch> batches in trace.Values)
        {
            SortAndMerge(batches);
        }

        return slots > 0 ? new Traffic { Trace = trace, Slots = slots } : throw new ArgumentException("A trace needs at least one arrival.", nameof(arrivals));
    }

    /// <summary>The ids in a trace that are those of no free user.</summary>
    internal IEnumerable<string> UsersNotIn(Network network) =>
        Trace?.Keys.Except(network.Users.Where(user => user.ServedBy is null).Select(user => user.Id)) ?? [];

    private static void SortAndMerge(List<Batch> batches)
    {
        batches.Sort((one, other) => one.Slot.CompareTo(other.Slot));
        for (int at = 1; at < batches.Count; at++)
        {
            if (batches[at].Slot == batches[at - 1].Slot)
            {
                batches[at] = batches[at] with { Packets = batches[at].Packets + batches[at - 1].Packets };
                batches[at - 1] = default;
            }
        }

        _ = batches.RemoveAll(batch => batch.Packets == 0);
    }

    private static double Checked(double value, string name) =>
        value is >= 0 and <= MostPackets ? value : throw new ArgumentOutOfRangeException(name, value, "It must be from 0 to 1e15.");
}
