using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Prices;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// The cluster bound of one channel at full power, with passes of a <see cref="LinkEliminator"/> once it is just above the answer. A
/// better answer must then be nearly the best in every cluster, and most links are in no such set. Without them the clusters often merge into one.
/// The bound holds for the <see cref="Remainder"/>.
/// </summary>
internal sealed class ClusterElimination(SolveState state, Remainder remainder)
{
    /// <summary>Covers the rounding of the searches and of their sum.</summary>
    private const double Margin = 1e-10;

    /// <summary>A pass is worth trying once the gap is below this many of the heaviest links.</summary>
    private const double MostGap = 3.5;

    /// <summary>Each order of a cluster gets the effort that suits a search of this many steps.</summary>
    private const long StepsToArrangeFor = 3_000_000;

    /// <summary>Each pass gives its dolls this many times the steps of the last.</summary>
    private const double Growth = 2;

    /// <summary>The clusters get as many steps as a pass took, or this share of them if it left less than that share of the links.</summary>
    private const double ShareAfterFruitfulPass = 0.1, FruitfulRest = 0.85;

    private readonly ClusterBound clusters = new(state, channels: 1);

    /// <summary>The unit of a pass. Weights too small for a double's full precision would lose the margin.</summary>
    private readonly double heaviest = remainder.Weights.Max();

    public static Subsolver<SolveState> Subsolver { get; } = new("cluster-elimination", Role.Bound, state => new ClusterElimination(state, state.Remainder!).Run())
    {
        Applies = Applies,
        Trial = ClusterBound.Subsolver.Trial,
    };

    public static bool Applies(SolveState state) => state is { Table.Rules: { Channels: 1, PowerControl: false, Rate: null }, Remainder: not null };

    private IEnumerable<Turn> Run()
    {
        long stepsBeforePass = state.Sizes.StepsBeforeEliminating * state.Cells.Length;
        for (double stepsEachDoll = state.Sizes.DollSteps; ; stepsEachDoll *= Growth)
        {
            long clusterSteps = 0;
            while (clusterSteps < stepsBeforePass || clusters.Bound - state.ToBeat >= MostGap * heaviest)
            {
                long steps = clusters.Step();
                clusterSteps += steps;
                state.BoundRemainder(clusters.Bound);
                yield return steps;
                if (clusters.IsExhausted)
                {
                    yield break;
                }
            }

            int linksBefore = remainder.LinkCount;
            long passSteps = 0;
            foreach (long steps in BeginPass(stepsEachDoll).Run())
            {
                passSteps += steps;
                state.BoundRemainder(clusters.Bound);
                yield return steps;
            }

            bool wasFruitful = remainder.LinkCount < FruitfulRest * linksBefore;
            stepsBeforePass = (long)(passSteps * (wasFruitful ? ShareAfterFruitfulPass : 1));
        }
    }

    private LinkEliminator BeginPass(double stepsEachDoll)
    {
        Cluster[] partition = clusters.Clusters;
        Block[] blocks = Array.ConvertAll(partition, cluster => new Block([.. cluster.Carriers.Select(carrier => carrier.Cell).Order()], remainder));
        double[][] weights = Array.ConvertAll(blocks, block => Array.ConvertAll(block.Links, link => remainder.Weights[link] / heaviest));
        double[] bounds = Array.ConvertAll(partition, cluster => cluster.Bound / heaviest);
        var effort = new Effort(StepsToArrangeFor, SearchLimit.Unlimited, (long)Math.Min(stepsEachDoll, SearchLimit.Unlimited));
        return new LinkEliminator(state, blocks, new LagrangianBound(weights, bounds, bounds.Sum() * (1 + Margin)), heaviest, _ => effort);
    }
}
