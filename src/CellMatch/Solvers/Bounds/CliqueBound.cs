using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// An upper bound on one channel from conflicts between pairs of links. It is the stronger bound where cells overlap so much
/// that every border between clusters is costly, as in a building, and where weights differ widely.
/// </summary>
/// <remarks>
/// An answer has at most one link of any clique of the conflict graph, and one of any carrier. So for any prices on cliques, it is
/// worth at most the prices' sum plus, for each carrier, the most by which a link's weight exceeds the prices of its cliques.
/// That holds whatever the prices are; the rest only makes them good. They come from the dual of the packing program, smoothed
/// by a temperature that falls: each link gets the share exp((weight - prices) / temperature), each clique in turn sets its
/// price so that its shares sum to at most 1, and cliques whose shares sum to more are sought and added.
/// </remarks>
internal sealed class CliqueBound(SolveState state)
{
    private const int MostCarriers = 2048, MostOptions = 12_000;
    private const int SweepsEachStep = 16, SeedsEachStep = 150;

    /// <summary>Cliques see at once that clusters share a user, so there they start sooner.</summary>
    private const long SoonerWithSharedUsers = 20;

    /// <summary>The bound says little until the temperature has fallen.</summary>
    private const long TrialEachCell = 1_000_000;

    /// <summary>Temperatures, as shares of the heaviest weight.</summary>
    private const double Hottest = 0.03, Coldest = 0.002, Cooling = 0.88;

    private readonly List<Clique> cliques = [];
    private double[] shares = [], cover = [];
    private double temperature = 4 * Hottest, boundAtLastGain = double.PositiveInfinity, least = double.PositiveInfinity;
    private int idleCoolings;
    private RandomStream random = new(state.Job.Options.Seed, 5);
    private readonly Pacer pacer = new(state.Control, state.Control.StepsLeft);

    public static Subsolver<SolveState> Subsolver { get; } = new("cliques", Role.Bound, state => new CliqueBound(state).Run())
    {
        Applies = state => state.HasLinkWeights && state.Cells.Length <= MostCarriers,
        Delay = state => state.Sizes.StepsBeforeCliques / (state.Table.HasSharedUsers ? SoonerWithSharedUsers : 1),
        Trial = state => TrialEachCell * state.Cells.Length,
    };

    /// <summary>Every channel poses the same problem, so one channel's bound serves all.</summary>
    private IEnumerable<Turn> Run()
    {
        ConflictGraph? graph = Prepare();
        yield return pacer.Steps;
        if (graph is null)
        {
            yield break;
        }

        for (bool isWorthwhile = true; isWorthwhile;)
        {
            long before = pacer.Steps;
            AddViolatedCliques(graph);
            for (int sweep = 0; sweep < SweepsEachStep && !pacer.Tick(0); sweep++)
            {
                cliques.ForEach(Reprice);
            }

            least = Math.Min(least, Evaluate(graph));
            double bound = Math.BitIncrement(graph.Unit * least) * state.Table.Channels;
            isWorthwhile = Cool(bound);
            SetShares(graph);
            _ = state.Best.Tighten(bound);
            yield return pacer.Steps - before;
        }
    }

    /// <summary>Null if the network is too large, or the run has ended.</summary>
    private ConflictGraph? Prepare()
    {
        Subproblem? problem = SubproblemBuilder.Build(state.Table, Carrier.Every(state.Cells, 1), null, Scratch.None, pacer);
        if (problem is null || problem.OptionCount > MostOptions || ConflictGraph.Of(problem, pacer) is not { } graph)
        {
            return null;
        }

        shares = new double[graph.Count];
        cover = new double[graph.Count];
        cliques.AddRange(Enumerable.Range(0, graph.Count).GroupBy(option => graph.CarrierOf[option]).Select(carrier => new Clique([.. carrier]) { IsKept = true }));
        SetShares(graph);
        cliques.ForEach(Reprice);
        return graph;
    }

    private void SetShares(ConflictGraph conflicts)
    {
        const double LargestExponent = 200;
        for (int option = 0; option < shares.Length; option++)
        {
            shares[option] = Math.Exp(Math.Clamp((conflicts.Weights[option] - cover[option]) / temperature, -LargestExponent, LargestExponent));
        }
    }

    private double SharesOf(ReadOnlySpan<int> options)
    {
        double sum = 0;
        foreach (int option in options)
        {
            sum += shares[option];
        }

        pacer.Count(10 + options.Length);
        return sum;
    }

    private void Reprice(Clique clique)
    {
        double sum = SharesOf(clique.Options);
        if (clique.Price == 0 && sum <= 1)
        {
            return;
        }

        double price = Math.Max(0, clique.Price + (temperature * Math.Log(sum)));
        double factor = price > 0 ? 1 / sum : Math.Exp(Math.Min(clique.Price / temperature, 200));
        clique.Price = price;
        foreach (int option in clique.Options)
        {
            shares[option] *= factor;
        }

        pacer.Count(20 + clique.Options.Length);
    }

    private void AddViolatedCliques(ConflictGraph conflicts)
    {
        const double Violated = 1.02;
        const int IdleStepsAllowed = 10;
        foreach (Clique clique in cliques)
        {
            clique.IdleSteps = clique.Price > 0 ? 0 : clique.IdleSteps + 1;
        }

        _ = cliques.RemoveAll(clique => clique.IdleSteps > IdleStepsAllowed && !clique.IsKept);
        List<int> grown = [];
        for (int seeds = 0, draws = 0; seeds < SeedsEachStep && draws < 20 * shares.Length && !pacer.Tick(10); draws++)
        {
            // Links are drawn with the root of their share: the large ones matter most, but are covered best.
            int first = random.Next(shares.Length);
            if (random.NextDouble() < Math.Sqrt(shares[first]))
            {
                seeds++;
                conflicts.GrowClique(first, shares, grown, ref random, pacer);
                if (SharesOf(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(grown)) > Violated)
                {
                    cliques.Add(new Clique([.. grown.Order()]));
                    Reprice(cliques[^1]);
                }
            }
        }
    }

    /// <summary>The bound of the present prices, summed afresh from them and raised by more than any rounding.</summary>
    private double Evaluate(ConflictGraph conflicts)
    {
        Array.Clear(cover);
        double total = 0, excess = 0;
        foreach (Clique clique in cliques)
        {
            total += clique.Price;
            foreach (int option in clique.Options)
            {
                cover[option] += clique.Price;
            }
        }

        for (int option = 0; option < cover.Length; option++)
        {
            excess = Math.Max(excess, conflicts.Weights[option] - cover[option]);
            if (option + 1 == cover.Length || conflicts.CarrierOf[option + 1] != conflicts.CarrierOf[option])
            {
                total += excess;
                excess = 0;
            }
        }

        return total * (1 + 1e-9);
    }

    /// <summary>At the coldest it starts over with the cliques that it has. False once that no longer pays, or another bound is far ahead.</summary>
    private bool Cool(double bound)
    {
        const double WorthwhileGain = 0.002, Hopeless = 1.04;
        const int Patience = 5;
        temperature *= Cooling;
        if (temperature >= Coldest)
        {
            return true;
        }

        idleCoolings++;
        if (least < boundAtLastGain * (1 - WorthwhileGain))
        {
            boundAtLastGain = least;
            idleCoolings = 0;
        }

        temperature = Hottest;
        return idleCoolings < Patience && bound <= Hopeless * state.Best.Bound;
    }

    private sealed class Clique(int[] options)
    {
        public int[] Options { get; } = options;

        public double Price { get; set; }

        public int IdleSteps { get; set; }

        /// <summary>A carrier's own clique stays, so that every share is held to at most 1.</summary>
        public bool IsKept { get; init; }
    }
}
