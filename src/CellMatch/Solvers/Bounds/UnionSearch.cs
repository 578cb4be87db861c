using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Powers;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// Searches of some carriers, along one or more orders and from both ends of each. Any of them may solve the carriers. If none does, each
/// has still solved a tail of its order, and two tails from opposite ends that meet split the carriers anew.
/// </summary>
/// <param name="carriers">The carriers, grouped by channel.</param>
/// <param name="searchCount">How many searches race. Two in a row share an order.</param>
/// <param name="limit">The steps that each may take.</param>
/// <param name="seed">The run's.</param>
/// <param name="move">A number that no other union of the run has.</param>
internal sealed class UnionSearch(Carrier[] carriers, int searchCount, long limit, long seed, long move)
{
    /// <summary>A union this small is nearly always solved, whatever its order and direction.</summary>
    public const int FewCarriers = 24;

    private const double ShareForSampling = 0.2;

    private readonly StepBudget budget = new(limit);
    private readonly Outcome?[] outcomes = new Outcome?[searchCount];

    public int SearchCount => searchCount;

    /// <summary>Weights by link that leave some links out; null for all.</summary>
    public double[]? Weights { get; init; }

    /// <inheritdoc cref="SubproblemSolver.ToBeat"/>
    public double ToBeat { get; init; }

    public Division Division { get; init; }

    /// <summary>Whether each search picks an order of its own from a sample. No two then meet.</summary>
    public bool SamplesOrders { get; init; }

    /// <summary>With prices, only sets above their value to beat are found.</summary>
    public CarrierPrices? Prices { get; init; }

    /// <summary>The work to charge. How far the losers of a race came depends on the threads, so each is charged as the winner.</summary>
    public long Steps => outcomes.Length * Math.Max(1, Winner?.Steps ?? limit);

    /// <summary>The union as one cluster, if it was solved.</summary>
    public Cluster? Merged => Winner is { } winner ? new Cluster(carriers, winner.Bound) : null;

    private Outcome? Winner => outcomes.Where(outcome => outcome is { IsProved: true }).MinBy(outcome => outcome!.Steps);

    /// <summary>Runs one of the searches. Different ones may run at once.</summary>
    public void Run(int search, Scratch scratch, LinkTable table, RunControl control)
    {
        using Scratch.Loan loan = scratch.Lend();
        var pacer = new Pacer(control, control.StepsLeft);
        if (control.IsInterrupted)
        {
            return;
        }

        if (table.Rules.ProofTolerance is double tolerance)
        {
            // The sum of the clusters' bounds should leave a search the room to meet it.
            double? bound = PowerProof.BoundOf(table, Array.ConvertAll(carriers, carrier => carrier.Cell), tolerance / 4, control, pacer, limit);
            outcomes[search] = new Outcome(IsProved: bound is not null, pacer.Steps, Value: 0, bound ?? 0, Choices: [], Order: null, TailBounds: []);
            return;
        }

        Subproblem? problem = Weights is null
            ? SubproblemBuilder.Build(table, carriers, null, scratch, pacer)
            : SubproblemBuilder.BuildReweighted(table, carriers, null, Weights, scratch, pacer);
        if (problem is null)
        {
            return;
        }

        var solver = new SubproblemSolver(problem, scratch, control, pacer.Steps, Division) { ToBeat = ToBeat };
        Plan(solver, search);
        SearchResult result = solver.Solve(budget, Prices);
        if (result.IsProved)
        {
            budget.LowerTo(solver.Steps);
        }

        // A cut of the order parts the carriers only if none is several items.
        bool canSplit = !SamplesOrders && !result.IsProved && !solver.Plan.SplitsCarriers;
        int[]? order = canSplit ? [.. solver.Plan.Order.ToArray().Select(item => item.Carrier)] : null;
        Choice[] choices = [.. Enumerable.Range(0, carriers.Length).Select(result.ChoiceFor)];
        outcomes[search] = new Outcome(result.IsProved, solver.Steps, result.Value, Math.Max(result.Value, result.Floor), choices, order, [.. result.TailBounds]);
    }

    /// <summary>Runs all the searches, and offers the incumbent what they found.</summary>
    public void Race(Crew<Scratch> crew, Job job, Incumbent incumbent)
    {
        crew.Run(SearchCount, (scratch, search) => Run(search, scratch, job.Table, job.Control));
        OfferTo(incumbent);
    }

    /// <summary>Gives the incumbent the best association found for the carriers alone, if that is better and fits.</summary>
    public void OfferTo(Incumbent incumbent)
    {
        Outcome? best = Winner ?? outcomes.MaxBy(outcome => outcome?.Value ?? 0);
        if (best is not null)
        {
            _ = incumbent.TryImprove(best.Choices);
        }
    }

    /// <summary>The head and tail with the least sum of optima, by chance among equals; null if no two searches met.</summary>
    public (Cluster Head, Cluster Tail)? BestSplit()
    {
        var random = new RandomStream(seed, 0, move);
        Split? best = null;
        for (int search = 0; search + 1 < outcomes.Length; search += 2)
        {
            if (outcomes[search] is not { Order: { } order } forward || outcomes[search + 1] is not { } backward)
            {
                continue;
            }

            for (int head = order.Length - forward.TailBounds.Length + 1; head < backward.TailBounds.Length; head++)
            {
                var split = new Split(order, head, backward.TailBounds[head], forward.TailBounds[order.Length - head], random.NextDouble());
                if (best is null || split.Rank.CompareTo(best.Rank) < 0)
                {
                    best = split;
                }
            }
        }

        if (best is null)
        {
            return null;
        }

        // Carriers without links are in no order, and add nothing to either side.
        int[] idle = [.. Enumerable.Range(0, carriers.Length).Except(best.Order)];
        return (ClusterOf([.. best.Order[..best.Head], .. idle], best.HeadBound), ClusterOf(best.Order[best.Head..], best.TailBound));
    }

    private void Plan(SubproblemSolver solver, int search)
    {
        var random = new RandomStream(seed, 3 + (SamplesOrders ? search : search / 2), move);
        if (SamplesOrders)
        {
            solver.SampleOrders((long)(limit * ShareForSampling), ref random);
            return;
        }

        solver.Arrange(carriers.Length <= FewCarriers ? 0 : limit, ref random);
        if (search % 2 == 1)
        {
            solver.Plan.Reverse();
        }
    }

    private Cluster ClusterOf(int[] members, double bound) => new([.. members.Select(carrier => carriers[carrier])], bound);

    private sealed record Split(int[] Order, int Head, double HeadBound, double TailBound, double Draw)
    {
        public (double Sum, double Draw) Rank => (HeadBound + TailBound, Draw);
    }

    private sealed record Outcome(bool IsProved, long Steps, double Value, double Bound, Choice[] Choices, int[]? Order, double[] TailBounds);
}
