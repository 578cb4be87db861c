using CellMatch.Radio;
using CellMatch.Scheduling;

namespace CellMatch;

/// <summary>Solves a network slot after slot, with the paper's sliding-window weights.</summary>
public static class Scheduler
{
    /// <summary>Schedules a network. Every slot's answer is verified. Safe to call from several threads at once.</summary>
    /// <param name="network">The network. Under fading, its gains are the means.</param>
    /// <param name="options">The slots, fairness, fading and algorithm; null for the defaults.</param>
    /// <param name="cancellation">Ends the schedule early: the slots finished so far are returned, and nothing is thrown.</param>
    /// <exception cref="UnsupportedProblemException">The algorithm refuses the problem, or fading is combined with a reliability or with faded gains.</exception>
    /// <exception cref="InfeasibleAnswerException">An algorithm of your own gave an answer that fails the verifier.</exception>
    public static Schedule Run(Network network, ScheduleOptions? options = null, CancellationToken cancellation = default) =>
        Run(network, options ?? new(), keepSlots: true, null, cancellation);

    /// <summary>As the public call, and tells <paramref name="onSlot"/> of each finished slot. The slots need not be kept.</summary>
    internal static Schedule Run(Network network, ScheduleOptions options, bool keepSlots, Action<Solution>? onSlot, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(network);
        if (options.Solve.Rules.Reliability is not null && options.Fading != Fading.None)
        {
            throw new UnsupportedProblemException(
                "A reliability plans on mean gains without seeing the fading, while drawn fading is known in each slot. Use one of the two.");
        }

        if (options.Fading != Fading.None)
        {
            network.RequireMeans("drawing it in each slot");
        }

        List<ScheduledSlot> slots = [];
        Schedule schedule = Run(new Drop(network, options.Fading, options.Solve.Seed), options, Keep, cancellation);
        schedule.Slots = slots.AsReadOnly();
        return schedule;

        void Keep(Solution solution)
        {
            if (keepSlots)
            {
                slots.Add(new ScheduledSlot(solution));
            }

            onSlot?.Invoke(solution);
        }
    }

    /// <summary>
    /// Schedules a drop with its own fading, and keeps only the totals. A solution's network holds the slot's weights
    /// only until <paramref name="onSlot"/> returns.
    /// </summary>
    internal static Schedule Run(Drop drop, ScheduleOptions options, Action<Solution>? onSlot, CancellationToken cancellation)
    {
        var weights = new FairnessWeights(drop.Mean, options.Fairness, options.Window);
        var tally = new ServiceTally(drop.Mean);
        SolveOptions solve = options.Solve;

        // A user keeps the cell that is strongest on average, and does not follow the fading.
        Network? paired = solve.Rules.Pairing == Pairing.Strongest ? Permit.Fix(drop.Mean, Pairing.Strongest) : null;
        for (int slot = 0; slot < options.Slots; slot++)
        {
            Network network = solve.Rules.Reliability is null ? drop.Slot(slot) : drop.Mean;
            Solution solution = SolveSlot(weights.Apply(paired?.WithGains(network.Gains, network.IsFaded) ?? network), solve, slot, cancellation);
            if (cancellation.IsCancellationRequested)
            {
                break;
            }

            onSlot?.Invoke(solution);
            tally.Add(solution);
            weights.Advance(solution.Pairs);
        }

        return new Schedule(drop.Mean, options, tally);
    }

    private static Solution SolveSlot(Network network, SolveOptions options, int slot, CancellationToken cancellation)
    {
        try
        {
            return Solver.Solve(network, options with { Seed = options.Seed + slot }, cancellation);
        }
        catch (InfeasibleAnswerException error)
        {
            error.Slot = slot;
            throw;
        }
    }
}
