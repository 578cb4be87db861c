using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>
/// Works through stages of ever larger blocks. Each drifts a <see cref="Decomposition"/> towards good prices, proves its bound in
/// rounds until it settles, and rules out what links it can. The rows' prices carry over. The bound holds for the <see cref="Remainder"/>.
/// </summary>
internal sealed class PriceBound : IBound
{
    /// <summary>Each stage's blocks are this many times as large as the last's, until they pass this share of the cells and become one.</summary>
    private const double Growth = 1.3, LargestShare = 0.7;

    /// <summary>From this many cells on, few links can be ruled out between stages, and so blocks grow by this much instead.</summary>
    private const double ManyCells = 150, GrowthAmongMany = 1.45;

    /// <summary>The drifts of the first stage that has any, and of the later ones.</summary>
    private const int FirstDrifts = 70, LaterDrifts = 200;

    /// <summary>Links are worth trying to rule out once the gap is below this many of the heaviest.</summary>
    private const double MostGapToEliminate = 2;

    /// <summary>A round's searches may together take this many times the steps of all stages so far.</summary>
    private const long MostRoundInPastWork = 8;
    private const int RoundsEachRounding = 3;
    private const long LeastStepsEachSearch = 3_000_000, LeastStepsBesideLink = 50_000, MostStepsForChannels = 500_000_000;

    private static readonly Patience AfterDrifting = new(LeastRounds: 2, Window: 1, LeastProgress: 0.06);
    private static readonly Patience WithoutDrifting = new(LeastRounds: 9, Window: 4, LeastProgress: 0.08);
    private static readonly Patience WithOneBlock = new(LeastRounds: 60, Window: 30, LeastProgress: 0.002);

    private readonly SolveState state;
    private readonly Remainder remainder;
    private readonly SharedRows rows;
    private readonly int firstSize;

    /// <summary>The stage's bound after each of its rounds.</summary>
    private readonly List<double> history = [];
    private Decomposition? stage;
    private LinkEliminator? eliminator;
    private int size, drifts, driftsPlanned;

    public PriceBound(SolveState state, Remainder remainder, Sizes sizes)
    {
        this.state = state;
        this.remainder = remainder;
        rows = new SharedRows(state.Table, remainder);
        firstSize = sizes.PricedCluster;

        // Single cells give the rows good prices for next to nothing.
        size = PricesRows ? 1 : firstSize;
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("prices", Role.Bound, Run)
    {
        Applies = state => state.Remainder is { } remainder && new PriceBound(state, remainder, state.Sizes).IsUseful,
        Trial = state => state.TrialOf(3_000_000),
        IsAwaited = true,
    };

    public double Bound { get; private set; } = double.PositiveInfinity;

    public bool IsExhausted { get; private set; }

    public long Steps { get; private set; }

    /// <summary>Whether prices can do what the other bounds cannot: tell weights apart, or share out users or guards.</summary>
    public bool IsUseful => PricesRows || Array.Exists(remainder.Weights, weight => weight > 0 && weight < rows.Unit);

    /// <summary>How many stages have ended with something that helps a search of the whole: fewer links, or prices on guards.</summary>
    public int HelpfulStages { get; private set; }

    private bool PricesRows => rows.HasGuards || state.Table.Channels > 1 || state.Table.HasSharedUsers;

    private bool HasOneBlock => size > 1 && size >= LargestShare * remainder.Cells.Length;

    private double ToBeat => state.ToBeat;

    /// <summary>The guards' prices for a search of these slots; null if they are of no use.</summary>
    public SlotPrices? PricesFor(Slot[] slots) => state.Table.Channels == 1 ? rows.ForSearch(slots, ToBeat, state.Grid) : null;

    public long Step()
    {
        long steps = stage switch
        {
            null => BeginStage(),
            _ when drifts < driftsPlanned => Drift(stage),
            _ when eliminator is null => Round(stage),
            _ => Eliminate(eliminator),
        };
        Steps += steps;
        return steps;
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var prices = new PriceBound(state, state.Remainder!, state.Sizes);
        state.GuardPrices = prices.PricesFor;
        foreach (Turn turn in state.Lower(prices))
        {
            state.Simplifications = prices.HelpfulStages;
            state.SimplifyingSteps = prices.Steps;
            state.IsPricing = !prices.IsExhausted;
            yield return turn;
        }
    }

    private long BeginStage()
    {
        var pacer = new Pacer(null);
        stage = new Decomposition(state.Job, remainder, rows, Cover.Of(state.Graph, remainder.Cells, HasOneBlock ? int.MaxValue : size, pacer));
        drifts = 0;
        driftsPlanned = 0;
        if (size > 1 && !HasOneBlock && CellWalk.Suits(state.Table))
        {
            driftsPlanned = size == firstSize ? FirstDrifts : LaterDrifts;
        }

        return pacer.Steps + stage.Blocks.Sum(block => 100L * block.Links.Length);
    }

    private long Drift(Decomposition decomposition)
    {
        drifts++;
        return decomposition.Drift((double)drifts / driftsPlanned);
    }

    private long Round(Decomposition decomposition)
    {
        int blocks = decomposition.Blocks.Length;
        long stepsEach = Math.Min(LeastStepsEachSearch + (MostRoundInPastWork * Steps / blocks), state.Control.StepsLeft / blocks);
        long steps = decomposition.Round(stepsEach, ToBeat / rows.Unit);
        Quote best = decomposition.Best!;
        history.Add(best.Bound);

        // Multiplying a unit too small for a double's full precision may round down.
        Bound = Math.Min(Bound, Math.BitIncrement(best.Bound * rows.Unit));
        bool isAtFullPower = !state.Table.Rules.PowerControl;
        if (HasOneBlock && state.Table.Channels > 1 && isAtFullPower && history.Count % RoundsEachRounding == 0)
        {
            var random = new RandomStream(state.Job.Options.Seed, 8, Steps);
            steps += new ChannelRounding(state.Job, decomposition.Blocks[0]).OfferTo(state.Incumbent, ref random);
        }

        if (!HasSettled())
        {
            return steps;
        }

        if (ChannelSearch.Suits(state.Table, decomposition.Blocks))
        {
            steps += SearchChannels(decomposition.Blocks[0], best);
        }

        if (isAtFullPower && !IsExhausted && best.Bound - (state.Grid.Cutoff(ToBeat) / rows.Unit) < MostGapToEliminate)
        {
            eliminator = new LinkEliminator(state.Job, remainder, decomposition.Blocks, best, EffortBesideLink);
            return steps + (100L * remainder.LinkCount);
        }

        EndStage(hasEliminated: false);
        return steps;
    }

    /// <summary>A search beside a forced link gets half of what its block's own took.</summary>
    private static Effort EffortBesideLink(Block block) => new(block.SearchSteps, LeastStepsBesideLink + (block.SearchSteps / 2), SearchLimit.Unlimited);

    private long SearchChannels(Block block, Quote quote)
    {
        var pacer = new Pacer(state.Control, Math.Min(MostStepsForChannels, state.Control.StepsLeft));
        if (ChannelSearch.Run(state.Table, state, block, quote, rows.Unit, ToBeat, pacer) is double optimum)
        {
            Bound = Math.Min(Bound, optimum);
            IsExhausted = true;
        }

        return pacer.Steps;
    }

    private long Eliminate(LinkEliminator pass)
    {
        long steps = pass.Step(state.Grid.Cutoff(ToBeat) / rows.Unit, ToBeat);
        if (pass.IsDone)
        {
            EndStage(pass.HasEliminated);
        }

        return steps;
    }

    private bool HasSettled()
    {
        Patience patience = driftsPlanned > 0 ? AfterDrifting : WithoutDrifting;
        patience = stage!.Blocks.Length == 1 ? WithOneBlock : patience;
        double gap = Math.Max(0, history[^1] - (ToBeat / rows.Unit));
        return history.Count >= patience.LeastRounds && history[^(patience.Window + 1)] - history[^1] <= gap * patience.LeastProgress;
    }

    private void EndStage(bool hasEliminated)
    {
        bool wasLast = size > 1 && stage!.Blocks.Length == 1;
        bool hasPricedGuards = rows.HasGuards && size > 1;
        double growth = remainder.Cells.Length < ManyCells ? Growth : GrowthAmongMany;
        size = size == 1 ? firstSize : (int)Math.Ceiling(size * growth);

        // On one channel a single block is the problem itself, which prices cannot make easier.
        IsExhausted |= wasLast || (HasOneBlock && state.Table.Channels == 1) || remainder.LinkCount == 0;
        HelpfulStages += hasEliminated || hasPricedGuards || (IsExhausted && rows.HasGuards) ? 1 : 0;
        Bound = remainder.LinkCount == 0 ? 0 : Bound;
        stage = null;
        eliminator = null;
        history.Clear();
    }

    /// <summary>A stage has settled once a window of rounds has closed no more than a share of the gap.</summary>
    private sealed record Patience(int LeastRounds, int Window, double LeastProgress);
}
