using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>
/// Works through stages of ever larger blocks. Each moves a <see cref="Decomposition"/> towards good prices in heuristic rounds,
/// proves its bound in exact rounds until it settles, and rules out what links it can. The rows' prices carry over. The bound holds for the <see cref="Remainder"/>.
/// </summary>
internal sealed class LagrangianRelaxation(SolveState state, Remainder remainder)
{
    /// <summary>Each stage's blocks are this many times as large as the last's, until they pass this share of the cells and become one.</summary>
    private const double Growth = 1.3, LargestShare = 0.7;

    /// <summary>From this many cells on, few links can be ruled out between stages, and so blocks grow by this much instead.</summary>
    private const double ManyCells = 150, GrowthAmongMany = 1.45;

    /// <summary>The heuristic rounds of the first stage that has any, and of the later ones.</summary>
    private const int FirstHeuristicRounds = 70, LaterHeuristicRounds = 200;

    /// <summary>Links are worth trying to rule out once the gap is below this many of the heaviest.</summary>
    private const double MostGapToEliminate = 2;

    /// <summary>A round's searches may together take this many times the steps of all stages so far.</summary>
    private const long MostRoundInPastWork = 8;
    private const int RoundsEachRounding = 3;
    private const long LeastStepsEachSearch = 3_000_000, LeastStepsBesideLink = 50_000, MostStepsForChannels = 500_000_000;

    /// <summary>A search of the whole that follows a stage gets this share of all stages' work. A shorter one would hardly prove what they did not.</summary>
    private const double ShareForWhole = 0.6;

    /// <summary>Where prices apply they mostly win, but take long to show it.</summary>
    private const long TrialEachCell = 3_000_000;
    private const double ShareUntilFirstBound = 4;

    private static readonly Patience AfterHeuristicRounds = new(LeastRounds: 2, Window: 1, LeastProgress: 0.06);
    private static readonly Patience WithoutHeuristicRounds = new(LeastRounds: 9, Window: 4, LeastProgress: 0.08);
    private static readonly Patience WithOneBlock = new(LeastRounds: 60, Window: 30, LeastProgress: 0.002);

    private readonly SharedRows rows = new(state.Table, remainder);
    private double bound = double.PositiveInfinity;
    private long spent;

    /// <summary>Whether its bound is the optimum of the remainder.</summary>
    private bool hasOptimum;

    public static Subsolver<SolveState> Subsolver { get; } = new("lagrangian", Role.Bound, state => new LagrangianRelaxation(state, state.Remainder!).Run())
    {
        Applies = state => state.Remainder is { } remainder && new LagrangianRelaxation(state, remainder).IsUseful,
        Trial = state => TrialEachCell * state.Cells.Length,
    };

    /// <summary>Whether prices can do what the other bounds cannot: tell weights apart, or share out users or guards.</summary>
    private bool IsUseful => PricesRows || Array.Exists(remainder.Weights, weight => weight > 0 && weight < rows.Unit);

    private bool PricesRows => rows.HasGuards || state.Table.Channels > 1 || state.Table.HasSharedUsers;

    /// <summary>A search beside a forced link gets half of what its block's own took.</summary>
    private static Effort EffortBesideLink(Block block) => new(block.SearchSteps, LeastStepsBesideLink + (block.SearchSteps / 2), SearchLimit.Unlimited);

    private IEnumerable<Turn> Run()
    {
        state.GuardPrices = carriers => state.Table.Channels == 1 ? rows.ForSearch(carriers, state.ToBeat, state.Grid) : null;
        foreach (long steps in Stages())
        {
            spent += steps;
            state.BoundRemainder(bound);
            yield return new Turn(steps) { Share = double.IsFinite(bound) ? 1 : ShareUntilFirstBound };
        }
    }

    private IEnumerable<long> Stages()
    {
        // Single cells give the rows good prices for next to nothing.
        int size = PricesRows ? 1 : state.Sizes.PricedCluster;
        for (bool isLast = false; !isLast;)
        {
            var pacer = new Pacer(null);
            var stage = new Decomposition(state.Job, remainder, rows, RegionCover.Of(state.Graph, remainder.Cells, IsOneBlock(size) ? int.MaxValue : size, pacer));
            yield return pacer.Steps + stage.Blocks.Sum(block => 100L * block.Links.Length);

            int linksBefore = remainder.LinkCount;
            foreach (long steps in HeuristicRounds(stage, size).Concat(ExactRounds(stage, size)).Concat(CloseGap(stage)))
            {
                yield return steps;
            }

            // On one channel a single block is the problem itself, which prices cannot make easier.
            int next = NextSize(size);
            isLast = hasOptimum || (size > 1 && stage.Blocks.Length == 1) || (IsOneBlock(next) && state.Table.Channels == 1) || remainder.LinkCount == 0;
            if (remainder.LinkCount < linksBefore || (rows.HasGuards && (size > 1 || isLast)))
            {
                state.NoteSimplification((long)(ShareForWhole * spent));
                yield return 0;
            }

            size = next;
        }
    }

    private bool IsOneBlock(int size) => size > 1 && size >= LargestShare * remainder.Cells.Length;

    private int NextSize(int size) => size == 1
        ? state.Sizes.PricedCluster
        : (int)Math.Ceiling(size * (remainder.Cells.Length < ManyCells ? Growth : GrowthAmongMany));

    private int HeuristicRoundsFor(int size)
    {
        if (size == 1 || IsOneBlock(size) || !CellTabuSearch.Suits(state.Table))
        {
            return 0;
        }

        return size == state.Sizes.PricedCluster ? FirstHeuristicRounds : LaterHeuristicRounds;
    }

    private IEnumerable<long> HeuristicRounds(Decomposition stage, int size)
    {
        int count = HeuristicRoundsFor(size);
        return Enumerable.Range(1, count).Select(number => stage.HeuristicRound((double)number / count));
    }

    /// <summary>Proves the stage's bound in rounds, until they no longer close much of the gap.</summary>
    private IEnumerable<long> ExactRounds(Decomposition stage, int size)
    {
        Patience patience = HeuristicRoundsFor(size) > 0 ? AfterHeuristicRounds : WithoutHeuristicRounds;
        patience = stage.Blocks.Length == 1 ? WithOneBlock : patience;
        bool mayRound = IsOneBlock(size) && state.Table is { Channels: > 1, Rules.PowerControl: false };
        List<double> history = [];
        do
        {
            long steps = Round(stage);
            history.Add(stage.Best!.Bound);
            if (mayRound && history.Count % RoundsEachRounding == 0)
            {
                var random = new RandomStream(state.Job.Options.Seed, 8, spent);
                steps += new ChannelRounding(state.Job, stage.Blocks[0]).OfferTo(state.Incumbent, ref random);
            }

            yield return steps;
        }
        while (!patience.HasRunOut(history, state.ToBeat / rows.Unit));
    }

    private long Round(Decomposition stage)
    {
        int blocks = stage.Blocks.Length;
        long stepsEach = Math.Min(LeastStepsEachSearch + (MostRoundInPastWork * spent / blocks), state.Control.StepsLeft / blocks);
        long steps = stage.Round(stepsEach, state.ToBeat / rows.Unit);

        // Multiplying a unit too small for a double's full precision may round down.
        bound = Math.Min(bound, Math.BitIncrement(stage.Best!.Bound * rows.Unit));
        return steps;
    }

    /// <summary>Uses settled prices to search the channels of a few cells, or else to rule out links.</summary>
    private IEnumerable<long> CloseGap(Decomposition stage)
    {
        LagrangianBound lagrangian = stage.Best!;
        if (ChannelSearch.Suits(state.Table, stage.Blocks))
        {
            var pacer = new Pacer(state.Control, Math.Min(MostStepsForChannels, state.Control.StepsLeft));
            double? optimum = ChannelSearch.Run(state.Table, state, stage.Blocks[0], lagrangian, rows.Unit, state.ToBeat, pacer);
            hasOptimum = optimum is not null;
            bound = Math.Min(bound, optimum ?? bound);
            yield return pacer.Steps;
        }

        double gap = lagrangian.Bound - (state.Grid.Cutoff(state.ToBeat) / rows.Unit);
        if (state.Table.Rules.PowerControl || hasOptimum || gap >= MostGapToEliminate)
        {
            yield break;
        }

        var eliminator = new LinkEliminator(state, stage.Blocks, lagrangian, rows.Unit, EffortBesideLink);
        foreach (long steps in eliminator.Run().Prepend(100L * remainder.LinkCount))
        {
            yield return steps;
        }
    }

    /// <summary>A stage has settled once a window of rounds has closed no more than a share of the gap.</summary>
    private sealed record Patience(int LeastRounds, int Window, double LeastProgress)
    {
        public bool HasRunOut(List<double> bounds, double answer) =>
            bounds.Count >= LeastRounds && bounds[^(Window + 1)] - bounds[^1] <= LeastProgress * Math.Max(0, bounds[^1] - answer);
    }
}
