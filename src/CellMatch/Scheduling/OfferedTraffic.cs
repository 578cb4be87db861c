using CellMatch.Radio;
using CellMatch.Solvers;
using static System.FormattableString;

namespace CellMatch.Scheduling;

/// <summary>
/// The arrivals of each user of one drop. They follow from the mean gains, the rules and the drop's seed, and never from an algorithm or its limits.
/// Immutable, so several schedules may share it.
/// </summary>
internal sealed class OfferedTraffic
{
    /// <param name="drop">The drop.</param>
    /// <param name="options">With traffic.</param>
    /// <param name="capacityWork">The work limit of the frame that a load needs.</param>
    /// <param name="cancellation">Cuts that frame short.</param>
    /// <exception cref="UnsupportedProblemException">There would be too many packets to count.</exception>
    public OfferedTraffic(Drop drop, ScheduleOptions options, long capacityWork, CancellationToken cancellation)
    {
        Traffic traffic = options.Traffic!;
        Network network = drop.Mean;
        Rules rules = options.Solve.Rules;

        // In an answer without links, a user that some cell could serve counts as crowded out.
        bool isOutage = Verifier.IsOutage(network, rules);
        ILookup<bool, UnservedUser> byReach = UnservedDiagnosis.Explain(network, rules, [], isOutage).ToLookup(user => user.Reason == UnservedReason.CrowdedOut);
        int[] inReach = [.. byReach[true].Select(user => user.User)];
        double demand = inReach.Sum(user => network.Users[user].Demand);
        LeftOut = byReach[false].ToArray().AsReadOnly();
        if (options.KnownCapacity is var (known, bound))
        {
            Capacity = known;
            CapacityBound = bound;
        }
        else if (traffic.Load is not null)
        {
            var limits = new SolveOptions { Rules = rules, TimeLimit = null, WorkLimit = capacityWork, Threads = options.Solve.Threads };
            Frame? frame = demand > 0 ? FramePlanner.Plan(WithoutIdleCells(network, rules), new() { Goal = FrameGoal.MaxMin, Solve = limits }, cancellation) : null;
            Capacity = frame?.Objective ?? 0;
            CapacityBound = frame?.Bound ?? 0;
        }

        Arrivals = traffic.Arrivals ?? (traffic.Load * Capacity);
        if (Arrivals * demand * options.Slots is > Traffic.MostPackets and double packets)
        {
            throw new UnsupportedProblemException(
                Invariant($"About {packets:g3} packets would arrive, and at most 1e15 are counted. Take fewer slots or less traffic, or count in a larger unit."));
        }

        ByUser = new IEnumerable<Batch>?[network.Users.Length];
        foreach (int user in inReach)
        {
            ByUser[user] = Arrivals is double mean ? PoissonArrivals.Of(mean * network.Users[user].Demand, drop.ArrivalsOf(user))
                : traffic.Trace!.GetValueOrDefault(network.Users[user].Id);
        }
    }

    /// <inheritdoc cref="QueueReport.Arrivals"/>
    public double? Arrivals { get; }

    /// <summary>Null without a load, and 0 where there is nobody to serve.</summary>
    public double? Capacity { get; }

    /// <inheritdoc cref="QueueReport.CapacityBound"/>
    public double? CapacityBound { get; }

    /// <inheritdoc cref="QueueReport.LeftOut"/>
    public IReadOnlyList<UnservedUser> LeftOut { get; }

    /// <summary>Each user's batches by rising slot; null for a user without traffic.</summary>
    public IEnumerable<Batch>?[] ByUser { get; }

    /// <summary>A frame ignores the weights of cells, but a schedule never uses a cell of weight 0, and so cannot reach a capacity that counts on one.</summary>
    private static Network WithoutIdleCells(Network network, Rules rules)
    {
        if (!network.CellWeight.Contains(0))
        {
            return network;
        }

        return network.WithUsers(network.Users.Select((user, index) => user.ServedBy is null ? user with { AllowedCells = UsableCells(index) } : user));

        string[] UsableCells(int user)
        {
            var permit = new Permit(network, rules.Pairing, user);
            int[] heard = network.Gains.HeardCells(user).ToArray();
            return [.. heard.Where(cell => network.CellWeight[cell] > 0 && permit.Allows(cell)).Select(cell => network.Cells[cell].Id)];
        }
    }
}
