using CellMatch.Plans.Exact;

namespace CellMatch.Plans.Search;

/// <summary>The searches that change a plan: annealing of the whole network and of its regions, and exact re-solves of small neighbourhoods.</summary>
internal static class LocalSearches
{
    /// <summary>The moves for each cell in the first run over the whole network. Each later run is longer by a half, up to the most.</summary>
    private const long FirstMovesEachCell = 50, MostMovesEachCell = 100_000;

    /// <summary>A search is stalled after this many steps without a gain, and as many again as it took to the last.</summary>
    private const long StepsBeforeStalled = 20_000_000_000;

    /// <summary>A neighbourhood has about this many combinations of settings, and its search this many steps.</summary>
    private const double Combinations = 1e6;

    private const long StepsEachNeighbourhood = 1_000_000;

    /// <summary>The work of the other two searches, beside that of the regions.</summary>
    private const double WholeShare = 0.3, NeighbourhoodShare = 0.1;

    /// <summary>
    /// A region has 1 to 8 times this many cells: where radios have several ids, few of them are on.
    /// Its run has a move for each cell and so many steps that each cell has had.
    /// </summary>
    private const int LeastRegion = 18, StepsEachMoveOfRegions = 20_000;

    /// <summary>A region starts at a random share of the full temperature, from this on.</summary>
    private const double LeastHeatShare = 0.35;

    /// <summary>In mean weights: see <see cref="SlackOf"/>; and the mean of what one run may lose.</summary>
    private const double Slack = 4.5, LossShare = 0.7;

    public static Subsolver<PlanState> Annealing { get; } = new("annealing", Role.Search, state => UntilStalled(state, AnnealWhole(state), share: WholeShare));

    /// <summary>One run, as a start for the exact search of a small network.</summary>
    public static Subsolver<PlanState> FirstAnnealing { get; } =
        new("annealing", Role.Setup, state => AnnealWhole(state, mostRuns: 1).Select(steps => new Turn(steps)));

    public static Subsolver<PlanState> Regions { get; } = new("region-annealing", Role.Search, state => UntilStalled(state, OnBest(state, AnnealRegion, SlackOf(state)), share: 1));

    public static Subsolver<PlanState> Neighbourhoods { get; } =
        new("neighbourhoods", Role.Search, state => UntilStalled(state, OnBest(state, SolveNeighbourhood, slack: 0), share: NeighbourhoodShare))
        {
            Applies = state => !state.Problem.HasCapacities,
        };

    /// <summary>
    /// The weight by which the regions' plan may fall behind the best, so that it can leave a local optimum. With today's settings it may not,
    /// since it would gather needless changes.
    /// </summary>
    private static double SlackOf(PlanState state) =>
        state is { BreaksTiesOnly: false, Ranking.SeeksCheapest: false, Problem: { KnowsToday: false, HasCapacities: false } } ? Slack * state.Problem.MeanWeight : 0;

    private static IEnumerable<Turn> UntilStalled(PlanState state, IEnumerable<long> tasks, double share)
    {
        long spent = 0, spentAtGain = 0;
        double value = state.Best.Value;
        foreach (long steps in tasks)
        {
            spent += steps;
            spentAtGain = state.Best.Value == value ? spentAtGain : spent;
            value = state.Best.Value;
            yield return new Turn(steps) { Share = share, IsStalled = spent > (2 * spentAtGain) + (share * StepsBeforeStalled) };
        }
    }

    private static IEnumerable<long> AnnealWhole(PlanState state, int mostRuns = int.MaxValue)
    {
        var annealer = new Annealer(state);
        int[] cells = state.Problem.Switchable;
        long movesEachCell = FirstMovesEachCell;
        for (int run = 0; run < mostRuns; run++)
        {
            annealer.Load(state.Best.Plan);
            foreach (long steps in annealer.Cool(cells, movesEachCell * cells.Length, annealer.Heat, mayEndWorse: true))
            {
                yield return steps;
            }

            state.Offer(annealer.Plan);
            movesEachCell = Math.Min(MostMovesEachCell, movesEachCell * 3 / 2);
            yield return annealer.Plan.TakeSteps();
        }
    }

    /// <summary>Improves the lane's best plan piece by piece. An offer costs a pass over all gains, so on a large network it waits for several pieces.</summary>
    private static IEnumerable<long> OnBest(PlanState state, Func<PlanState, Annealer, long, IEnumerable<long>> improve, double slack)
    {
        const int StepsEachStepOfOffers = 10;
        var annealer = new Annealer(state);
        annealer.Load(state.Best.Plan);
        for (long spent = 0; ;)
        {
            Score own = annealer.Plan.Score with { Covered = annealer.Plan.Score.Covered + slack };
            if (state.Best.Plan is { } best && (!annealer.Plan.Beats(state.Ranking, null) || state.Ranking.Beats(best.Score, own)))
            {
                annealer.Load(best);
            }

            for (long due = spent + (StepsEachStepOfOffers * state.Best.StepsOfOffer); spent < due;)
            {
                foreach (long steps in improve(state, annealer, spent))
                {
                    spent += steps;
                    yield return steps;
                }
            }

            state.Offer(annealer.Plan);
            yield return annealer.Plan.TakeSteps();
        }
    }

    /// <summary>Runs grow with the work that each cell has had, so that all of a large network is visited early.</summary>
    private static IEnumerable<long> AnnealRegion(PlanState state, Annealer annealer, long spent)
    {
        RandomStream random = state.NewRandom();

        // The cheapest plan gains more from many small regions.
        int doublings = random.Next(state.Ranking.SeeksCheapest ? 1 : 3);
        int[] cells = annealer.Region((LeastRegion + random.Next(LeastRegion)) << doublings);
        long movesEachCell = Math.Clamp(spent / state.Problem.Switchable.Length / StepsEachMoveOfRegions, 20, 5000);
        double heat = annealer.Heat * (LeastHeatShare + ((1 - LeastHeatShare) * random.NextDouble()));
        int[]? before = SlackOf(state) > 0 && annealer.Plan.Beats(state.Ranking, null) ? [.. annealer.Plan.Settings] : null;
        double covered = annealer.Plan.Score.Covered;
        foreach (long steps in annealer.Cool(cells, movesEachCell * cells.Length, heat, mayEndWorse: before is not null))
        {
            yield return steps;
        }

        // A run may lose a little, as long as the plan stays within the slack.
        double least = Math.Max(covered - (LossShare * state.Problem.MeanWeight * random.NextExponential()), Math.Min(covered, state.Best.Value - SlackOf(state)));
        if (before is not null && (annealer.Plan.Score.Covered < least || !annealer.Plan.Beats(state.Ranking, null)))
        {
            annealer.Restore(before);
        }

        yield return annealer.Plan.TakeSteps();
    }

    private static IEnumerable<long> SolveNeighbourhood(PlanState state, Annealer annealer, long spent)
    {
        PlanProblem problem = state.Problem;
        WorkingPlan plan = annealer.Plan;
        int[] cells = annealer.Region(Math.Max(2, (int)(Math.Log(Combinations) / Math.Log(1 + (problem.Channels.Length * problem.StepCount)))));
        var search = SettingSearch.Around(state, plan, cells);
        _ = search.Advance(StepsEachNeighbourhood);
        annealer.Adopt(cells);
        yield return search.TakeSteps() + plan.TakeSteps();
    }
}
