using CellMatch.Radio;

namespace CellMatch.Scheduling;

/// <summary>One schedule of a drop, with the drop's own fading. One thread runs it.</summary>
/// <param name="drop">The drop.</param>
/// <param name="options">What to do.</param>
/// <param name="traffic">The arrivals; null if every user always has something to send.</param>
/// <param name="estimator">What the algorithm sees; null for the true gains. Only links that hold on those count as service, and deliver packets.</param>
internal sealed class ScheduleRun(Drop drop, ScheduleOptions options, OfferedTraffic? traffic, Estimator? estimator = null)
{
    private readonly ServiceTally tally = new(drop.Mean);
    private readonly Queues? queues = traffic is null ? null : new Queues(traffic);
    private readonly List<ScheduledSlot> kept = [];
    private Start? start = options.Solve.StartFrom;

    public Schedule Run(CancellationToken cancellation)
    {
        Rules rules = options.Solve.Rules;
        var fairness = new FairnessWeights(drop.Mean, options.Fairness, options.Window);
        var weights = new SlotWeights(drop.Mean, options, fairness, queues);

        // A user keeps the cell that is strongest on average, and does not follow the fading.
        Network? paired = rules.Pairing == Pairing.Strongest ? Permit.Fix(drop.Mean, Pairing.Strongest) : null;
        for (int slot = 0; slot < options.Slots && !cancellation.IsCancellationRequested; slot++)
        {
            Network network = rules.Reliability is null ? drop.Slot(slot) : drop.Mean;
            network = paired?.WithGains(network.Gains, network.IsFaded) ?? network;
            network = weights.Apply(network, slot);
            Solution solution = options.KnownAnswer?.Invoke(network, slot).On(network, rules)
                ?? SolveSlot(estimator?.EstimateOf(network, slot) ?? network, slot, cancellation);
            if (!cancellation.IsCancellationRequested)
            {
                start = GivesStart(solution) ? solution.AsStart() : null;
                Score? score = estimator?.ScoreOf(solution, network);
                Assignment[] held = score is null ? solution.Pairs : Array.ConvertAll(score.HeldLinks, link => new Assignment(link.User, link.Cell));
                fairness.Advance(held);
                Record(solution, score, held, slot);
            }
        }

        return SoFar();
    }

    /// <summary>The schedule of the slots that are finished. Those include one that <see cref="ScheduleOptions.OnSlot"/> is being told of.</summary>
    public Schedule SoFar() => new(drop.Mean, options, tally, queues) { Slots = kept.AsReadOnly() };

    /// <summary>A start helps a search that a limit cuts short. A proof needs none, and a baseline must stay what its paper says.</summary>
    private bool GivesStart(Solution last) => options.Solve.HandoverCost > 0
        || (last.Status == SolveStatus.Feasible && (options.Solve.Algorithm == Algorithm.Auto || options.Solve.Algorithm == Algorithm.Search));

    private Solution SolveSlot(Network network, int slot, CancellationToken cancellation)
    {
        try
        {
            Rules seen = estimator?.Rules ?? options.Solve.Rules;
            return Solver.Solve(network, options.Solve with { Rules = seen, Seed = options.Solve.Seed + slot, StartFrom = start }, cancellation);
        }
        catch (InfeasibleAnswerException error)
        {
            error.Slot = slot;
            throw;
        }
    }

    private void Record(Solution solution, Score? score, Assignment[] held, int index)
    {
        double[]? rates = solution.Rules.Rate is not { } rate ? null
            : score is null ? Rating.RatesOf(solution.Network, held, rate) : Array.ConvertAll(score.HeldLinks, link => link.Rate!.Value);
        long[]? packets = queues?.Serve(held, rates);
        tally.Add(held, score?.IsOutage ?? solution.Status == SolveStatus.Infeasible, rates, packets);
        var slot = new ScheduledSlot(index, solution) { Score = score, Packets = packets ?? [], Arrived = queues?.Arrived ?? 0, Backlog = queues?.Backlog ?? 0 };
        if (options.KeepsSlots)
        {
            slot.ReleaseGains();
            kept.Add(slot);
        }

        options.OnSlot?.Invoke(slot);
    }
}
