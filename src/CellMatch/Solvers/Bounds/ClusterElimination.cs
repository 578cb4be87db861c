using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Prices;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// The cluster bound of one channel at full power, with passes of a <see cref="LinkEliminator"/> once it is just above the answer. A
/// better answer must then be nearly the best in every cluster, and most links are in no such set. Without them a search of the whole often ends.
/// The bound holds for the <see cref="Remainder"/>.
/// </summary>
internal sealed class ClusterElimination(SolveState state, Remainder remainder, Sizes sizes) : IBound
{
    /// <summary>Covers the rounding of the searches and of their sum.</summary>
    private const double Margin = 1e-10;

    /// <summary>A pass is worth trying once the gap is below this many of the heaviest links.</summary>
    private const double MostGap = 2.5;

    /// <summary>Each order of a cluster gets the effort that suits a search of this many steps.</summary>
    private const long StepsToArrangeFor = 3_000_000;

    /// <summary>Each pass gives its dolls this many times the steps of the last.</summary>
    private const double Growth = 2;

    /// <summary>The clusters get as many steps as a pass took, or this share of them if it left less than that share of the links.</summary>
    private const double ShareAfterFruitfulPass = 0.1, FruitfulRest = 0.85;

    /// <summary>After a pass, each search of all that is left gets this share of the steps since the pass before.</summary>
    private const double ShareForWhole = 0.3;

    private readonly Crew<Scratch> crew = new(state.Job.Options.Threads, () => new Scratch());
    private readonly ClusterBound clusters = new(state, 1, sizes) { Weights = remainder.Weights };

    /// <summary>The unit of a pass. Weights too small for a double's full precision would lose the margin.</summary>
    private readonly double heaviest = remainder.Weights.Max();
    private LinkEliminator? pass;
    private double stepsEachDoll = sizes.DollSteps;
    private long owedToClusters = sizes.StepsBeforeEliminating * state.Cells.Length;
    private int linksBeforePass;
    private long stepsOfPass, stepsOfClusters;
    private double? optimum;

    public double Bound => optimum ?? clusters.Bound;

    public bool IsExhausted => optimum is not null || clusters.IsExhausted;

    private double ToBeat => state.ToBeat;

    public long Step()
    {
        if (pass is null && owedToClusters <= 0 && Bound - ToBeat < MostGap * heaviest)
        {
            pass = BeginPass();
        }

        return pass is null ? StepClusters() : StepPass(pass);
    }

    private long StepClusters()
    {
        long steps = clusters.Step();
        owedToClusters -= steps;
        stepsOfClusters += steps;
        return steps;
    }

    private LinkEliminator BeginPass()
    {
        Cluster[] partition = clusters.Clusters;
        Block[] blocks = Array.ConvertAll(partition, cluster => new Block([.. cluster.Slots.Select(slot => slot.Cell).Order()], remainder));
        double[][] weights = Array.ConvertAll(blocks, block => Array.ConvertAll(block.Links, link => remainder.Weights[link] / heaviest));
        double[] bounds = Array.ConvertAll(partition, cluster => cluster.Bound / heaviest);
        var effort = new Effort(StepsToArrangeFor, SearchLimit.Unlimited, (long)Math.Min(stepsEachDoll, SearchLimit.Unlimited));
        stepsEachDoll *= Growth;
        linksBeforePass = remainder.LinkCount;
        stepsOfPass = 0;
        return new LinkEliminator(state.Job, remainder, blocks, new Quote(weights, bounds, bounds.Sum() * (1 + Margin)), _ => effort);
    }

    private long StepPass(LinkEliminator eliminator)
    {
        long steps = eliminator.Step(state.Grid.Cutoff(ToBeat) / heaviest, ToBeat);
        stepsOfPass += steps;
        if (eliminator.IsDone)
        {
            pass = null;
            bool wasFruitful = remainder.LinkCount < FruitfulRest * linksBeforePass;
            owedToClusters = (long)(stepsOfPass * (wasFruitful ? ShareAfterFruitfulPass : 1));
            steps += WholeSearch.Suits(state, remainder) ? SearchWhole() : 0;
            stepsOfClusters = 0;
        }

        return steps;
    }

    private long SearchWhole()
    {
        long limit = Math.Min((long)(ShareForWhole * (stepsOfPass + stepsOfClusters)), state.Control.StepsLeft / WholeSearch.Searches);
        var union = new UnionSearch(Slot.Every(remainder.Cells, 1), WholeSearch.Searches, limit, state.Job.Options.Seed, -stepsOfPass)
        {
            Weights = remainder.Weights,
            Scouts = true,
        };
        union.Race(crew, state.Job, state.Incumbent);
        optimum = union.Merged?.Bound;
        return union.Steps;
    }
}
