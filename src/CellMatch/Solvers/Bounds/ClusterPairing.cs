using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Bounds;

/// <summary>Chooses which clusters to search together next: those whose border hides the most interference, each in one pair at most.</summary>
internal sealed class ClusterPairing(LinkTable table, NeighbourGraph graph, Incumbent incumbent, int channels, int mostCarriers)
{
    /// <summary>A cell's carriers on neighbouring channels compete for its users about as much as two cells in conflict disturb each other.</summary>
    private const double ChannelCoupling = 1;

    private readonly int[] clusterOf = new int[table.CellCount * channels];

    public long Steps { get; private set; }

    public List<(int First, int Second)> Pair(List<Cluster> clusters, ref RandomStream random)
    {
        Steps = 0;
        var isPaired = new bool[clusters.Count];
        List<(int, int)> pairs = [];
        List<Border> borders = FindBorders(clusters, ref random);
        borders.Sort();
        foreach (var (_, first, second) in borders)
        {
            if (!isPaired[first] && !isPaired[second])
            {
                isPaired[first] = true;
                isPaired[second] = true;
                pairs.Add((first, second));
            }
        }

        Steps += 100L * borders.Count;
        return pairs;
    }

    private List<Border> FindBorders(List<Cluster> clusters, ref RandomStream random)
    {
        const int MostBordersEach = 4;
        for (int i = 0; i < clusters.Count; i++)
        {
            foreach (Carrier carrier in clusters[i].Carriers)
            {
                clusterOf[incumbent.IndexOf(carrier)] = i;
            }
        }

        List<Border> borders = [], own = [];
        List<int> met = [];
        var weight = new double[clusters.Count];
        for (int i = 0; i < clusters.Count && clusters.Count > 1; i++)
        {
            Weigh(clusters[i], i, weight, met);

            // Guards and faint interference are not in the graph. If they keep a cluster from its bound, any partner is a start.
            if (met.Count == 0 && clusters[i].Carriers.Sum(carrier => incumbent.WorthOf(incumbent[carrier])) * (1 + (Solver.WeightRounding / 2)) < clusters[i].Bound)
            {
                met.Add((i + 1 + random.Next(clusters.Count - 1)) % clusters.Count);
            }

            own.Clear();
            foreach (int other in met)
            {
                int size = clusters[i].Carriers.Length + clusters[other].Carriers.Length;
                if (size <= mostCarriers)
                {
                    own.Add(new Border(weight[other] / size * NeighbourGraph.Blur(ref random), i, other));
                }

                weight[other] = 0;
            }

            own.Sort();
            borders.AddRange(own.Take(MostBordersEach));
            met.Clear();
        }

        return borders;
    }

    /// <summary>Adds up the weight between a cluster and each other one that it touches.</summary>
    private void Weigh(Cluster cluster, int number, double[] weight, List<int> met)
    {
        foreach (Carrier carrier in cluster.Carriers)
        {
            Steps += 10 + (3 * graph.Of(carrier.Cell).Length);
            Add(carrier with { Channel = (carrier.Channel + 1) % channels }, ChannelCoupling);
            foreach (NeighbourGraph.Edge edge in graph.Of(carrier.Cell))
            {
                Add(carrier with { Cell = edge.Cell }, edge.Weight);
            }
        }

        void Add(Carrier neighbour, double coupling)
        {
            int other = clusterOf[incumbent.IndexOf(neighbour)];
            if (other != number)
            {
                if (weight[other] == 0)
                {
                    met.Add(other);
                }

                weight[other] += coupling;
            }
        }
    }

    private readonly record struct Border(double Score, int First, int Second) : IComparable<Border>
    {
        public int CompareTo(Border other) => Score != other.Score ? other.Score.CompareTo(Score) : (First, Second).CompareTo((other.First, other.Second));
    }
}
