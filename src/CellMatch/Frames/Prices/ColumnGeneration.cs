using CellMatch.Frames.Steps;

namespace CellMatch.Frames.Prices;

/// <summary>
/// Column generation: the master prices the users, and slots that are worth more than 1 at those prices join its pool. Local search finds
/// most of them. The algorithm is asked when that finds none, and now and then besides, since only it gives a bound.
/// </summary>
internal sealed class ColumnGeneration
{
    /// <summary>A column must be worth this much to join.</summary>
    private const double LeastWorth = 1 + 1e-7;

    /// <summary>Local search that finds nothing tries ever harder, for this many steps or a share of what the algorithm last took.</summary>
    private const long LeastPersistence = 500_000;
    private const double PersistenceShare = 0.3;

    /// <summary>Each round anneals from a number of columns that follows the users, at first with this many sweeps each.</summary>
    private const int UsersEachTry = 4, FewestTries = 6, MostTries = 40, FirstSweeps = 4;

    /// <summary>Each round the master gets the work of this many passes over its pool, or as much as the pricing took.</summary>
    private const long MasterPasses = 200;

    /// <summary>The factor by which <see cref="Effort"/> grows.</summary>
    private const int Growth = 4;

    /// <summary>While columns keep coming, the algorithm gets about this share of the work; less if that is too little for a proof.</summary>
    private const double ExactShare = 0.25;
    private const long WorkBeforeExactPricing = 20_000_000;

    /// <summary>Each round the smoothed prices keep this share of their past, and the first look for columns follows them by the second share.</summary>
    private const double Memory = 0.9, Smoothing = 0.8;

    /// <summary>Once a proof takes this many steps, proofs are too few to end the run, and most of them go to the best bound.</summary>
    private const long CostlyProof = 50_000_000;
    private const int ProofsEachAtMasterPrices = 4;

    private readonly FrameState state;
    private readonly FrameProblem problem;
    private readonly LocalPricing local;
    private readonly IColumnSearch search;
    private readonly SlotPricer pricer;
    private readonly double[] wanted;
    private long spent, firstLook, lastExactSteps, nextExactAt = WorkBeforeExactPricing;
    private int added, exactPricings;

    public ColumnGeneration(FrameState state, FrameProblem problem, RestrictedMaster master, double[] wanted)
    {
        this.state = state;
        this.problem = problem;
        this.wanted = wanted;
        Master = master;
        local = new LocalPricing(problem, state.NewRandom());
        search = problem.Rules.Rate is not null && state.PricesLocally ? SearchUnderRates() : local;
        pricer = new SlotPricer(problem, state.Options.Solve, state.Control);
    }

    public RestrictedMaster Master { get; }

    /// <summary>Told of each bound. Without it the algorithm is not asked, and columns come from local search alone.</summary>
    public Action<DualBound>? OnBound { get; init; }

    /// <summary>The steps that the algorithm gets to find a column or show that there is none. They grow each time that it does neither.</summary>
    public long Effort { get; set; } = 30_000_000;

    /// <summary>Whether the master's last solve reached its optimum.</summary>
    public bool IsSolved { get; private set; }

    /// <summary>Whether no column can be found: the master is optimal, or the algorithm has nothing more to offer.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>
    /// A running mean of the master's prices. Those swing from round to round, towards whatever the pool lacks; the mean is nearer to the
    /// last ones, and so gives better columns and bounds. Empty before the first round. The array is replaced, never changed.
    /// </summary>
    public double[] SmoothedPrices { get; private set; } = [];

    /// <summary>Under rates slots differ by degrees, and the master's prices take far longer to settle.</summary>
    private bool IsSmoothed => search != local;

    /// <summary>Solves the master, as far as a round's work allows. Returns the steps.</summary>
    public long Solve()
    {
        long allowed = Math.Max(RestrictedMaster.LeastSteps, Math.Max(firstLook, MasterPasses * Master.Entries));
        RunControl control = state.Control.Apart(allowed);
        Measurement measurement = control.Measure("master");
        IsSolved = Master.Solve(control);
        Master.Thin();
        measurement.End(control.StepsSpent);
        return Count(control.StepsSpent);
    }

    /// <summary>Looks for columns at the master's prices. Yields the steps of each turn.</summary>
    public IEnumerable<long> Price()
    {
        double[] prices = Master.Prices;
        added = 0;
        HasEnded = false;
        firstLook = 0;
        local.SetPrices(prices);
        SmoothedPrices = SmoothedPrices.Length == 0 ? prices : Blend(SmoothedPrices, prices, Memory);
        if (!prices.Any(price => price > 0))
        {
            HasEnded = IsSolved;
            yield break;
        }

        // Prices that are still moving do not deserve a hard look.
        long giveUp = spent + (IsSolved ? Math.Max(LeastPersistence, (long)(PersistenceShare * lastExactSteps)) : 1);
        for (int persistence = 1; state.PricesLocally && added == 0 && spent < giveUp; persistence *= 2)
        {
            if (IsSmoothed && persistence <= 2)
            {
                search.SetPrices(persistence == 1 ? Blend(SmoothedPrices, prices, Smoothing) : prices);
            }

            foreach (long steps in PriceLocally(persistence))
            {
                yield return steps;
            }
        }

        bool isStuck = added == 0 && IsSolved;
        if (OnBound is null)
        {
            HasEnded = isStuck;
        }
        else if (isStuck || !state.PricesLocally)
        {
            yield return PriceExactly(prices, Effort, isStuck);
        }
        else if (spent >= nextExactAt)
        {
            yield return PriceExactly(prices, Math.Min(Effort, Math.Max(2 * lastExactSteps, (long)(ExactShare * spent))), isStuck);
        }
    }

    private IColumnSearch SearchUnderRates()
    {
        if (StepTable.Of(problem) is { } steps)
        {
            return new StepAnnealing(problem, steps, state.NewRandom());
        }

        // In whole slots a rate beyond the demand is of no use, which only the links' own steps show.
        return problem.HasWholeSlots ? local : new RatePricing(problem, state.NewRandom(), state.Control);
    }

    private double[] Blend(double[] old, double[] present, double oldShare) => problem.ByUser(user => (oldShare * old[user]) + ((1 - oldShare) * present[user]));

    private IEnumerable<long> PriceLocally(int persistence)
    {
        Column[] starts = Master.Draft.Columns;
        int tries = Math.Clamp(problem.Users.Length / UsersEachTry, FewestTries, MostTries);
        for (int attempt = 0; attempt < tries; attempt++)
        {
            Measurement measurement = state.Control.Measure("heuristic-pricing");
            if (search.Anneal(starts, FirstSweeps * persistence, LeastWorth) is { } column)
            {
                Add(column);
            }

            long steps = local.TakeSteps() + search.TakeSteps();
            measurement.End(steps);
            firstLook += persistence == 1 ? steps : 0;
            yield return Count(steps);
        }
    }

    private long PriceExactly(double[] prices, long effort, bool isStuck)
    {
        bool isForBound = IsSmoothed && lastExactSteps > CostlyProof && exactPricings % ProofsEachAtMasterPrices < ProofsEachAtMasterPrices - 1;
        exactPricings += isStuck ? 1 : 0;
        prices = isForBound ? SmoothedPrices : prices;
        long allowed = Math.Min(effort, state.Control.StepsLeft);
        double enough = Math.Max(LeastWorth, state.Goal.EnoughSlotBound(Kernels.Dot(prices, wanted)));
        PricedSlot priced = pricer.Price(prices, allowed, Master.Columns.MaxBy(column => column.WorthAt(prices)), enough);
        lastExactSteps = priced.Steps;
        OnBound?.Invoke(new DualBound(prices, priced.Bound));
        if (priced.Best.WorthAt(prices) > LeastWorth)
        {
            Add(priced.Best);
        }

        if (isStuck && added == 0 && !isForBound)
        {
            bool ranOut = priced.Steps >= allowed && priced.Bound > enough;
            Effort = ranOut ? Math.Min(Growth * Effort, long.MaxValue / (4 * Growth)) : Effort;
            HasEnded = !ranOut;
        }

        long steps = Count(priced.Steps + local.TakeSteps());
        bool hasProved = priced.Bound <= Math.Max(enough, priced.Best.WorthAt(prices) * LeastWorth);
        nextExactAt = hasProved ? spent + Math.Max(LeastPersistence, (long)(lastExactSteps / ExactShare)) : 2 * spent;
        return steps;
    }

    /// <summary>A column that was found at smoothed prices joins in any case, but it is progress only if the master can use it now.</summary>
    private void Add(Column column)
    {
        // Under Shannon rates a newcomer would cost the others a little.
        Column filled = problem.Table.HasShannonRates ? column : local.Fill(column, wanted);
        added += Master.Add(filled) && filled.WorthAt(Master.Prices) > 1 ? 1 : 0;
    }

    private long Count(long steps)
    {
        spent += steps;
        return steps;
    }
}
