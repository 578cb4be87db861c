using CellMatch.Solvers.Bounds;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Neighbourhoods;
using CellMatch.Solvers.Powers;
using CellMatch.Solvers.Prices;
using CellMatch.Solvers.Rates;

namespace CellMatch.Solvers.Anytime;

/// <summary>The subsolvers of <c>auto</c>, <c>exact</c> and <c>search</c>, for a slot that a direct search does not prove at once.</summary>
internal static class SlotPortfolio
{
    /// <summary>In a run this long, a small network's other searches catch up with annealing, which would only delay a quick proof.</summary>
    private const long StepsOfLongRun = 50_000_000;

    /// <summary>Setup runs in this order. Of the others, an earlier one wins a tie.</summary>
    public static IReadOnlyList<Subsolver<SolveState>> Subsolvers { get; } =
    [
        LinkPruner.Subsolver,
        DirectSearch.Subsolver,
        CrowdingBound.Subsolver,
        AssignmentBound.Subsolver,
        HubBranches.Subsolver,
        SimplerProblems.Subsolver,
        FullPowerStart.Subsolver,
        PowerProof.FirstTry,
        SolveState.Neighbours,
        RateSearch.AsStart,
        RateSearch.Subsolver,
        NeighbourhoodSearch.Subsolver,
        SlotAnnealing.Subsolver,
        PowerSearch.Subsolver,
        MatchingAnnealing.Subsolver,
        LagrangianRelaxation.Subsolver,
        ClusterBound.Subsolver,
        ClusterElimination.Subsolver,
        CliqueBound.Subsolver,
        MatchingTree.Subsolver,
        WholeSearch.Subsolver,
        ExactRateSearch.Subsolver,
        PowerProof.Subsolver,
    ];

    /// <summary>Solves, and returns nothing worse than the greedy rule's answer.</summary>
    /// <param name="state">The state of a solve that has not begun.</param>
    /// <param name="searched">What <see cref="DirectSearch"/> found; null if it has not been tried.</param>
    public static Answer Solve(SolveState state, Assignment[]? searched)
    {
        state.Best.Offer(state.Job.Start ?? []);
        state.Best.Offer(searched ?? []);
        Assignment[] greedy = OfferGreedy(state);
        if (state.Table.Rules.HasContinuousPowers)
        {
            OfferPowerBaselines(state);
        }
        else if (state.Job.AwaitsAnnealing && (searched is null || state.Control.ExpectedSteps < StepsOfLongRun))
        {
            state.Best.Offer(SlotAnnealing.FirstAnswer(state.Job.Network, state.Job.Options, state.Job.Start ?? [], state.Control, state.Job.Scratch) ?? []);
        }

        state.Control.Report(state.Best);
        IEnumerable<Subsolver<SolveState>> wanted = Subsolvers
            .Where(subsolver => subsolver.Role != Role.Bound || state.Tactics.HasFlag(Tactics.Prove))
            .Where(subsolver => subsolver != DirectSearch.Subsolver || searched is null);
        using var lane = new Lane<SolveState>(state, wanted);

        // A city's annealed answer is within a percent of the best, while its first bound is far off.
        lane.CountEarlierSearch(state.Job.IsAnnealed && state.Cells.Length > SlotAnnealing.ManyCells ? state.Control.StepsSpent : 0);
        lane.Run();

        // The greedy rule has tried every link already. Where rates are searched, one more link may cost more than it brings.
        // Until the neighbours are known, topping up would also overrun a time limit by much.
        bool isFull = !state.HasLinkWeights || (!state.HasNeighbours && (state.Best.Pairs == greedy || state.Control.IsInterrupted));
        return new Answer(isFull ? state.Best.Pairs : ToppedUp(state), state.Best.Bound);
    }

    /// <summary>It runs outside the lane, since every solve needs it whatever the work limit.</summary>
    private static Assignment[] OfferGreedy(SolveState state)
    {
        if (state.Job.IsAnnealed && state.Control.IsInterrupted)
        {
            return [];
        }

        Measurement measurement = state.Control.Measure("greedy", state.Best);
        Pacer pacer = state.Job.IsAnnealed ? new Pacer(state.Control) : Pacer.ForFirstAnswer(state.Control);
        Assignment[] greedy = GreedyAlgorithm.Admit(state.Job, Rankings.RelativeGain, pacer);
        state.Best.Offer(state.Job.Tidy?.Invoke(greedy) ?? greedy);
        state.Control.Spend(pacer.Steps);
        Job.FreeMemory(state.Job.Network, state.Control);
        measurement.End(pacer.Steps);
        return greedy;
    }

    /// <summary>Only a caller's own solve is held against these.</summary>
    private static void OfferPowerBaselines(SolveState state)
    {
        if (!state.Job.AwaitsAnnealing || !FixedPairsAlgorithm.Suits(state.Table))
        {
            return;
        }

        Measurement measurement = state.Control.Measure("wmmse", state.Best);
        Pacer pacer = Pacer.ForFirstAnswer(state.Control);
        foreach (Assignment[] pairs in (Assignment[][])[FullPowerAlgorithm.Serve(state.Job), WmmseAlgorithm.Serve(state.Job, pacer)])
        {
            state.Best.Offer(state.Job.Tidy?.Invoke(pairs) ?? pairs);
        }

        state.Control.Spend(pacer.Steps);
        measurement.End(pacer.Steps);
    }

    private static Assignment[] ToppedUp(SolveState state)
    {
        if (!state.HasNeighbours)
        {
            return TopUp.Of(state.Table, state.Best.Pairs);
        }

        TopUp.Run(state.Table, state.Incumbent);
        Assignment[] pairs = state.Incumbent.Assignments();
        return state.Table.WorthOf(pairs) >= state.Best.Value * (1 - (Solver.WeightRounding / 4)) ? pairs : state.Best.Pairs;
    }
}
