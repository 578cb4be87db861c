using CellMatch.Radio;
using CellMatch.Scheduling;

namespace CellMatch;

/// <summary>Solves a network slot after slot, with weights from a sliding window or from queues.</summary>
public static class Scheduler
{
    /// <summary>The work for the capacity, which is about a frame's usual 10 seconds. It is fixed, so that no limit on the slots changes the arrivals.</summary>
    private const long CapacityWork = 10_000_000;

    /// <summary>Schedules a network. Every slot's answer is verified. Safe to call from several threads at once.</summary>
    /// <param name="network">The network. Under fading, its gains are the means.</param>
    /// <param name="options">The slots, fairness, traffic, fading and algorithm; null for the defaults.</param>
    /// <param name="cancellation">Ends the schedule early: the slots finished so far are returned, and nothing is thrown.</param>
    /// <exception cref="UnsupportedProblemException">
    /// The algorithm refuses the problem; fading is combined with a reliability or with faded gains; max-weight has no traffic; a trace names
    /// somebody who is no free user; or a load is given where there is no capacity.
    /// </exception>
    /// <exception cref="InfeasibleAnswerException">An algorithm of your own gave an answer that fails the verifier.</exception>
    public static Schedule Run(Network network, ScheduleOptions? options = null, CancellationToken cancellation = default) =>
        Prepare(network, options ?? new(), cancellation).Run(cancellation);

    /// <summary>Checks the options against the network, and finds its traffic.</summary>
    internal static ScheduleRun Prepare(Network network, ScheduleOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(network);
        if (Refusal(network, options) is string refusal)
        {
            throw new UnsupportedProblemException(refusal);
        }

        network.RequireMeansFor(options.Solve.Rules);
        if (options.Fading != Fading.None)
        {
            network.RequireMeans("drawing it in each slot");
        }

        var drop = new Drop(network, options.Fading, options.Solve.Seed);
        OfferedTraffic? traffic = options.Traffic is null ? null : new OfferedTraffic(drop, options, CapacityWork, cancellation);
        return traffic?.Capacity == 0 ? throw NoCapacity(network, traffic) : new ScheduleRun(drop, options, traffic);
    }

    private static string? Refusal(Network network, ScheduleOptions options) => options switch
    {
        { Solve.Rules.Reliability: not null } when options.Fading != Fading.None =>
            "A reliability plans on mean gains without seeing the fading, while drawn fading is known in each slot. Use one of the two.",
        { Fairness: Fairness.Queue, Traffic: null } =>
            "Max-weight weighs users by their queues, and without traffic there are none. Give arrivals, a load or a trace, or choose another fairness.",
        _ when options.Traffic?.UsersNotIn(network).FirstOrDefault() is string id =>
            $"The trace names '{id}', which is no free user of the network. Correct the id, or leave its packets out.",
        _ => options.Solve.Algorithm.Refusal(network, options.Solve.Rules),
    };

    private static UnsupportedProblemException NoCapacity(Network network, OfferedTraffic traffic)
    {
        var (cause, remedy) = traffic.LeftOut switch
        {
            [{ Reason: UnservedReason.Outage }, ..] => ("a protected user fails even with every switchable cell silent", "Lower that user's threshold"),
            _ when traffic.LeftOut.Count == network.Users.Length - network.ProtectedUsers.Length =>
                ("no cell can serve any free user", "Check the levels and thresholds; solving one slot gives each user's reason"),
            _ => ("every user that a cell can serve has a demand of 0", "Give one of them a demand"),
        };
        return new UnsupportedProblemException($"A load is a share of the capacity, and this network has none: {cause}. {remedy}.");
    }
}
