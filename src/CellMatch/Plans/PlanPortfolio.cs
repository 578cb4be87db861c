using CellMatch.Plans.Bounds;
using CellMatch.Plans.Exact;
using CellMatch.Plans.Search;

namespace CellMatch.Plans;

/// <summary>The subsolvers of coverage and cheapest: a start, then searches and bounds in two lanes side by side, and last the breaking of ties.</summary>
internal static class PlanPortfolio
{
    /// <summary>Breaking ties may take this much work, or this share of the proof's if that is more.</summary>
    private const long LeastTieSteps = 200_000_000;

    private const double TieShare = 0.25;

    /// <summary>Below this many digits of plans, annealing would take longer than trying them all.</summary>
    private const double FewDigits = 5;

    private const int TasksBeforeSweep = 150;

    public static readonly Subsolver<PlanState>[] Start =
    [
        GreedyPlans.Subsolver.Where(state => !state.Ranking.SeeksCheapest),
        CoverBound.Matching,
        LocalSearches.FirstAnnealing.Where(state => WholeSearch.Digits(state) > FewDigits && WholeSearch.Direct.Applies(state)),
        WholeSearch.Direct,
    ];

    public static readonly Subsolver<PlanState>[] Searches =
    [
        CoverWeighting.Subsolver,
        BeforeSweep(LocalSearches.Annealing),
        BeforeSweep(LocalSearches.Regions.Where(Improves)),
        BeforeSweep(LocalSearches.Neighbourhoods.Where(Improves)),
        WholeSearch.Subsolver.Where(state => Proves(state) && !GroupBound.SweepsBothWays(state)),
        GroupBound.Backward,
    ];

    public static readonly Subsolver<PlanState>[] Bounds = [CoverBound.Subsolver, GroupBound.Subsolver.Where(Proves)];

    private static readonly Subsolver<PlanState>[] Ties = [LocalSearches.Regions, LocalSearches.Neighbourhoods, WholeSearch.Subsolver];

    /// <summary>Improves the state's plan and bound until they meet or a limit ends the run.</summary>
    public static void Run(PlanState whole)
    {
        using (var start = new Lane<PlanState>(whole, Start))
        {
            start.Run();
        }

        if (whole.Best.IsSettled || whole.Control.ShouldStop)
        {
            return;
        }

        Lane<PlanState>[] lanes = [new(whole.Copy(whole.Control.ForLane(), lane: 1), Searches), new(whole.Copy(whole.Control.ForLane(), lane: 2), Bounds)];
        try
        {
            ParallelLanes.Run(lanes, whole, whole.Problem.Options.Solve.Threads, (state, other) => state.Best.Absorb(other.Best));
        }
        finally
        {
            Array.ForEach(lanes, lane => lane.Dispose());
        }
    }

    /// <summary>Among the plans with a proved objective, seeks the one that wins the tie. The searches have done so all along for an unproved one.</summary>
    public static void BreakTies(PlanState whole)
    {
        if (whole.Best is not { HasAnswer: true, IsSettled: true, HasBrokenTies: false } || whole.Problem.Switchable.Length == 0)
        {
            return;
        }

        long steps = Math.Max(LeastTieSteps + (100 * whole.Best.StepsOfOffer), (long)(TieShare * whole.Control.StepsSpent));
        PlanState ties = whole.Copy(whole.Control.Part(steps), lane: 3, breaksTiesOnly: true);
        using var lane = new Lane<PlanState>(ties, WholeSearch.Digits(whole) <= FewDigits ? [WholeSearch.Subsolver] : Ties);
        lane.Run();
        whole.Best.Absorb(ties.Best);
    }

    /// <summary>On so small a network a search is soon done, and then leaves its lane to the sweep.</summary>
    private static Subsolver<PlanState> BeforeSweep(Subsolver<PlanState> search) =>
        search with { Run = state => GroupBound.SweepsBothWays(state) ? search.Run(state).Take(TasksBeforeSweep) : search.Run(state) };

    private static bool Improves(PlanState state) => state.Problem.Options.Solve.Algorithm != Algorithm.Exact;

    private static bool Proves(PlanState state) => state.Problem.Options.Solve.Algorithm != Algorithm.Search;
}
