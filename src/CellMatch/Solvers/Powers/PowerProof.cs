using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Powers;

/// <summary>The <see cref="BoxSearch"/> of a whole small network under Shannon rates and power control.</summary>
/// <remarks>
/// A search gives no bound before it ends. So beside the one for a proof there runs a series of shorter ones, each for a lower bound than the last.
/// Their work grows about exponentially, which also tells whether the proof can end within the limits, and so which of the two deserves the time.
/// </remarks>
internal sealed class PowerProof
{
    private const int MostCarriers = 64, MostCarriersOfFirstTry = 32, FewLinksEachCell = 8;

    /// <summary>The first try gets these steps, within this share of the run.</summary>
    private const long StepsOfFirstTry = 40_000_000;
    private const double ShareOfFirstTry = 0.25;

    /// <summary>Each search for a bound aims at this many times the work of the last.</summary>
    private const double Growth = 3;

    /// <summary>The proof is out of reach if it seems to need this many times the run. The favoured search gets this many times the other's work.</summary>
    private const double OutOfReach = 4, Favour = 8;

    private readonly SolveState state;
    private readonly PowerProblem problem;
    private readonly Crew<BoxSolver> crew;
    private readonly long setUpSteps;

    private PowerProof(SolveState state)
    {
        this.state = state;
        var options = new CellOptions(state.Table, state.Cells, state.Table.Channels, servesUsersOnce: true);
        problem = new PowerProblem(state.Table, options);
        setUpSteps = options.Steps + problem.Steps;
        crew = new Crew<BoxSolver>(state.Job.Options.Threads, () => new BoxSolver(problem));
    }

    /// <summary>Most networks that can be proved at all are proved by this, before any local search is set up.</summary>
    public static Subsolver<SolveState> FirstTry { get; } = new("direct-box-search", Role.Setup, state => new PowerProof(state).TryBriefly())
    {
        Applies = state => Fits(state, Math.Min(MostCarriersOfFirstTry, state.Sizes.Direct)),
    };

    public static Subsolver<SolveState> Subsolver { get; } = new("box-search", Role.Bound, state => new PowerProof(state).Run())
    {
        Applies = state => Fits(state, MostCarriers),
        Trial = _ => 500_000_000,
    };

    /// <summary>The cells' optimum on one channel with all others silent, as a bound to a tolerance; null if the steps do not suffice.</summary>
    public static double? BoundOf(LinkTable table, int[] cells, double tolerance, RunControl control, Pacer pacer, long mostSteps)
    {
        // Among many users two cells rarely want the same one, and far fewer links are needed if they may.
        bool hasFewUsers = cells.Sum(cell => table.LinksOf(cell).Length) <= FewLinksEachCell * cells.Length;
        var options = new CellOptions(table, cells, channels: 1, servesUsersOnce: hasFewUsers);
        pacer.Count(options.Steps);
        if (!options.AreFewEnough)
        {
            return null;
        }

        var problem = new PowerProblem(table, options);
        var search = new BoxSearch(problem, new Crew<BoxSolver>(1, () => new BoxSolver(problem)), tolerance);
        while (!search.HasEnded && problem.Steps + search.Steps < mostSteps && !control.IsInterrupted)
        {
            _ = search.Advance(worth: 0, enough: 0, control, mostSteps - search.Steps);
        }

        pacer.Count(problem.Steps + search.Steps);
        return search.HasEnded ? search.Bound : null;
    }

    private static bool Fits(SolveState state, int mostCarriers) => state.Table.Rules.HasContinuousPowers
        && (long)state.Cells.Length * state.Table.Channels is var carriers && carriers <= mostCarriers
        && CellOptions.AreFew(carriers, state.Cells.Max(cell => state.Table.LinksOf(cell).Length));

    // A solve is settled at half its tolerance, and this leaves room for rounding besides.
    private BoxSearch NewSearch() => new(problem, crew, 0.49 * problem.Tolerance);

    private IEnumerable<Turn> TryBriefly()
    {
        yield return setUpSteps;
        BoxSearch search = NewSearch();
        while (!search.HasEnded && search.Steps < Math.Min(StepsOfFirstTry, ShareOfFirstTry * state.Control.ExpectedSteps))
        {
            yield return Advance(search, enough: 0);
        }
    }

    private IEnumerable<Turn> Run()
    {
        yield return setUpSteps;
        BoxSearch proof = NewSearch();
        using IEnumerator<(long Steps, double ProofSteps)> bounds = LowerBounds().GetEnumerator();
        bool hasBounds = true;
        for (double owedToBounds = 0, proofSteps = 0; !proof.HasEnded;)
        {
            bool isForBound = hasBounds && owedToBounds >= 0;
            hasBounds = hasBounds && (!isForBound || bounds.MoveNext());
            long steps = isForBound && hasBounds ? bounds.Current.Steps : Advance(proof, enough: 0);
            proofSteps = isForBound && hasBounds ? bounds.Current.ProofSteps : proofSteps;
            double rate = proofSteps > OutOfReach * state.Control.ExpectedSteps ? Favour : 1 / Favour;
            owedToBounds += isForBound ? -steps / Math.Max(1, rate) : steps * Math.Min(1, rate);
            yield return steps;
        }
    }

    /// <summary>Searches for ever lower bounds, until the next would take about as long as the proof. Each round comes with a guess at the proof's work.</summary>
    private IEnumerable<(long Steps, double ProofSteps)> LowerBounds()
    {
        BestKnown best = state.Best;
        double level = best.Bound, proofSteps = 0;
        double drop = (level - best.Value) / 2;
        for (long lastSteps = 0; level - drop > best.ToBeat * (1 + problem.Tolerance);)
        {
            level -= drop;
            BoxSearch search = NewSearch();
            while (!search.HasEnded)
            {
                yield return (Advance(search, level), proofSteps);
            }

            // Work that hardly grew, as at first, says nothing yet.
            double growthEachUnit = lastSteps == 0 ? 0 : Math.Max(0, Math.Log((double)search.Steps / lastSteps)) / drop;
            proofSteps = search.Steps * Math.Exp(growthEachUnit * (level - best.Value));
            drop = Math.Min(Math.Min(Math.Log(Growth) / growthEachUnit, 2 * drop), (level - best.Value) / 2);
            lastSteps = search.Steps;
        }
    }

    /// <summary>Runs a round, and gives the state what it found. Returns its steps.</summary>
    private long Advance(BoxSearch search, double enough)
    {
        long before = search.Steps;
        Assignment[]? pairs = search.Advance(state.Best.Value, Math.Max(enough, state.Best.Cutoff), state.Control, state.Control.StepsLeft);
        if (pairs is not null && Verifier.Passes(state.Table.Network, pairs, state.Table.Rules, out _))
        {
            state.Best.Offer(pairs);
        }

        if (search.HasEnded)
        {
            _ = state.Best.Tighten(search.Bound);
        }

        return search.Steps - before;
    }
}
