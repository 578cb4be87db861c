using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Powers;

namespace CellMatch.Solvers.Bounds;

/// <summary>Carriers, and a value that they cannot exceed together even with every other carrier silent.</summary>
internal sealed record Cluster(Carrier[] Carriers, double Bound);

/// <summary>
/// An upper bound from a partition of the carriers. The part of any feasible association that lies in one cluster stays feasible
/// when the other clusters fall silent, so the clusters' bounds sum to a bound on the whole. It starts from single carriers.
/// Each move searches the union of two neighbouring clusters: if that is solved they merge, and if not they may be split anew.
/// Parts that do not interact end as clusters of their own, and a partition that merges into one cluster is a proof.
/// </summary>
internal sealed class ClusterBound
{
    private const int MostSearchesInStep = 64, ManyClusters = 256, SteppingStone = 12, SearchesOfLastPair = 4, LeastCarriersWithHead = 60;
    private const long StepsEachSummedCluster = 500, TrialEachCell = 100_000, LongSearchOfLastPair = 20_000_000;

    private readonly LinkTable table;
    private readonly Incumbent incumbent;
    private readonly RunControl control;
    private readonly ClusterPairing pairing;
    private readonly Crew<Scratch> crew;
    private readonly long seed;
    private readonly bool searchesWithHead;
    private readonly Queue<(int First, int Second)> planned = [];
    private readonly List<Cluster?> clusters;

    /// <inheritdoc cref="UnionSearch.Weights"/>
    private readonly double[]? weights;
    private long budget, moves, stepsSinceSum;
    private int rounds, plannedInRound, gainsInRound;

    /// <summary>A bound for the cells on the first <paramref name="channels"/> channels.</summary>
    public ClusterBound(SolveState state, int channels)
    {
        Job job = state.Job;
        int[] cells = state.Cells;
        NeighbourGraph graph = state.Graph;
        table = job.Table;
        control = job.Control;
        seed = job.Options.Seed;
        incumbent = state.Incumbent;
        searchesWithHead = state.HasLinkWeights && !table.Rules.PowerControl;
        budget = state.Sizes.ClusterSteps;
        weights = state.Remainder?.Weights;
        pairing = new ClusterPairing(table, graph, incumbent, channels, MostCarriers(state));
        crew = new(job.Options.Threads, () => new Scratch());
        double[] heaviest = [.. cells.Select(cell => CountingBound.HeaviestLink(table, cell))];
        clusters = [.. Enumerable.Range(0, channels).SelectMany(channel => cells.Select((cell, i) => new Cluster([new Carrier(cell, channel)], heaviest[i])))];
        Bound = Total();
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("clusters", Role.Bound, Run)
    {
        Applies = state => !ClusterElimination.Applies(state),
        Trial = state => TrialEachCell * state.Cells.Length,
    };

    public double Bound { get; private set; }

    public Cluster[] Clusters => [.. clusters.OfType<Cluster>()];

    /// <summary>Whether no two clusters are left to search together.</summary>
    public bool IsExhausted { get; private set; }

    public long Step()
    {
        long steps = planned.Count == 0 ? PlanRound() : 0;
        long stepsEach = Math.Min(budget, control.StepsLeft / Math.Clamp(2 * planned.Count, 4, MostSearchesInStep));
        List<(UnionSearch Union, int First, int Second)> unions = [];
        List<(UnionSearch Union, int Search)> searches = [];
        while (searches.Count < MostSearchesInStep && planned.TryDequeue(out var pair))
        {
            // Among thousands of clusters the smallest are only stepping stones, not worth a search.
            Cluster first = clusters[pair.First]!;
            Cluster second = clusters[pair.Second]!;
            if (clusters.Count > ManyClusters && first.Carriers.Length + second.Carriers.Length <= SteppingStone)
            {
                clusters[pair.First] = new Cluster([.. first.Carriers, .. second.Carriers], first.Bound + second.Bound);
                clusters[pair.Second] = null;
                gainsInRound++;
                continue;
            }

            Carrier[] carriers = [.. first.Carriers.Concat(second.Carriers).OrderBy(carrier => carrier.Channel)];
            var union = new UnionSearch(carriers, SearchesFor(carriers), stepsEach, seed, moves) { Weights = weights, ToBeat = WorthInHand(carriers) };
            moves++;
            unions.Add((union, pair.First, pair.Second));
            searches.AddRange(Enumerable.Range(0, union.SearchCount).Select(search => (union, search)));
        }

        crew.Run(searches.Count, (scratch, number) => searches[number].Union.Run(searches[number].Search, scratch, table, control));
        steps -= incumbent.Steps;
        foreach (var (union, first, second) in unions)
        {
            steps += union.Steps;
            Commit(union, first, second);
        }

        steps += incumbent.Steps;
        return steps + UpdateBound(steps);
    }

    /// <summary>Every channel poses the same problem, so one channel's bound serves all. Only once that is final are they searched together.</summary>
    private static IEnumerable<Turn> Run(SolveState state)
    {
        int channels = state.Table.Channels;
        foreach (int together in channels > 1 && state.HasLinkWeights ? (int[])[1, channels] : [1])
        {
            var bound = new ClusterBound(state, together);
            while (!bound.IsExhausted)
            {
                long steps = bound.Step();
                state.BoundRemainder(bound.Bound * (channels / together));
                yield return steps;
            }
        }
    }

    private static int MostCarriers(SolveState state)
    {
        if (PowerProof.Subsolver.Applies(state))
        {
            // The whole is left to that search.
            return Math.Min(state.Sizes.Cluster, 2 * state.Cells.Length / 3);
        }

        int most = state.HasLinkWeights ? state.Sizes.Cluster : Math.Min(state.Sizes.Cluster, state.Sizes.Direct);
        return state.Table.Rules.PowerControl ? Math.Min(most, PowerControlState.MostCarriers) : most;
    }

    /// <summary>Sums the clusters afresh, unless that would cost much beside the work since the last sum. Returns the steps that it took.</summary>
    private long UpdateBound(long steps)
    {
        stepsSinceSum += steps;
        if (planned.Count > 0 && stepsSinceSum < StepsEachSummedCluster * clusters.Count)
        {
            return 0;
        }

        stepsSinceSum = 0;
        Bound = Total();
        return clusters.Count;
    }

    private int SearchesFor(Carrier[] carriers)
    {
        // A search of rates without dolls has no order to vary.
        if (table.Rules is { Rate.IsShannon: true } or { Rate: not null, PowerControl: true })
        {
            return 1;
        }

        // The last pair is the hardest, and one order can be a hundred times quicker than the next, so several race.
        if (plannedInRound == 1)
        {
            return SearchesOfLastPair;
        }

        return carriers.Length <= UnionSearch.FewCarriers ? 1 : 2;
    }

    /// <summary>The last pair needs a lucky order more than a long search, so past some length it gets many tries at each.</summary>
    private double Growth => plannedInRound > 1 ? 1.5 : budget < LongSearchOfLastPair ? 2 : 1.25;

    /// <summary>What the incumbent has on some carriers, which their optimum is at least. It would cut short the tails by which small unions are split.</summary>
    private double WorthInHand(Carrier[] carriers) =>
        searchesWithHead && carriers.Length >= LeastCarriersWithHead ? carriers.Sum(carrier => incumbent.WorthOf(incumbent[carrier])) : 0;

    private double Total() => clusters.Sum(cluster => cluster?.Bound ?? 0);

    private long PlanRound()
    {
        // The budget grows once fewer than a quarter of the moves gain anything.
        if (4 * gainsInRound < plannedInRound)
        {
            budget = (long)Math.Min(budget * Growth, long.MaxValue / 1024);
        }

        _ = clusters.RemoveAll(cluster => cluster is null);
        var random = new RandomStream(seed, 2, rounds++);
        pairing.Pair(clusters!, ref random).ForEach(planned.Enqueue);
        plannedInRound = planned.Count;
        gainsInRound = 0;
        IsExhausted = planned.Count == 0;
        return pairing.Steps;
    }

    private void Commit(UnionSearch union, int first, int second)
    {
        double before = clusters[first]!.Bound + clusters[second]!.Bound;
        union.OfferTo(incumbent);
        if (union.Merged is { } merged)
        {
            clusters[first] = merged;
            clusters[second] = null;
            gainsInRound++;
        }
        else if (union.BestSplit() is var (head, tail) && head.Bound + tail.Bound <= before)
        {
            clusters[first] = head;
            clusters[second] = tail;
            gainsInRound += head.Bound + tail.Bound < before * (1 - Solver.WeightRounding) ? 1 : 0;
        }
    }
}
