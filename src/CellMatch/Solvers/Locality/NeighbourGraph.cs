using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>
/// Which cells disturb each other, and how much, from the gains alone. It only guides the choice of neighbourhoods and clusters, so
/// it may leave weak interference out. A pair can have an edge from each of its ends; their weights add.
/// </summary>
internal sealed class NeighbourGraph
{
    private const double LeastLoad = 0.02, LeastWeight = 0.004;
    private readonly int[] start;
    private readonly Edge[] edges;
    private readonly double[] degree;

    private NeighbourGraph(int cellCount, List<(int From, Edge Edge)> found)
    {
        start = new int[cellCount + 2];
        edges = new Edge[2 * found.Count];
        degree = new double[cellCount];
        foreach (var (from, edge) in found)
        {
            start[from + 2]++;
            start[edge.Cell + 2]++;
            degree[from] += edge.Weight;
            degree[edge.Cell] += edge.Weight;
        }

        for (int cell = 2; cell < start.Length; cell++)
        {
            start[cell] += start[cell - 1];
        }

        foreach (var (from, edge) in found)
        {
            edges[start[from + 1]++] = edge;
            edges[start[edge.Cell + 1]++] = edge with { Cell = from };
        }
    }

    public int CellCount => degree.Length;

    public ReadOnlySpan<Edge> Of(int cell) => edges.AsSpan(start[cell]..start[cell + 1]);

    public double Degree(int cell) => degree[cell];

    /// <summary>A factor from 0.3 to 1 for a score made from the weights, so that choices made by it vary.</summary>
    public static double Blur(ref RandomStream random) => 0.3 + (0.7 * random.NextDouble());

    /// <summary>Weighs the loads on each cell's strongest links. Null if the run was interrupted.</summary>
    public static NeighbourGraph? Build(LinkTable table, Pacer pacer)
    {
        const int GainsForEachCell = 1024, LeastLinks = 6;
        var sum = new double[table.CellCount];
        List<(int From, Edge Edge)> found = [];
        List<(int Link, int Cell, double Load)> loads = [];
        List<double> crowding = [];
        for (int cell = 0; cell < table.CellCount; cell++)
        {
            loads.Clear();
            crowding.Clear();
            int looked = 0;
            foreach (ref readonly Link link in table.Links[table.FirstLink(cell)..table.EndOfEssential(cell)])
            {
                if (looked >= GainsForEachCell && crowding.Count >= LeastLinks)
                {
                    break;
                }

                crowding.Add(CollectLoads(table, link, crowding.Count, loads));
                looked += table.Network.Gains.HeardCells(link.User).Length;
            }

            double least = crowding.DefaultIfEmpty().Min();
            double heaviest = CountingBound.HeaviestLink(table, cell);
            double total = 0;
            for (int i = 0; i < crowding.Count; i++)
            {
                double weight = Math.Max(table[table.FirstLink(cell) + i].Weight / heaviest, LeastLoad);
                crowding[i] = UnitCoupling.Likelihood(crowding[i] - least) * weight * weight;
                total += crowding[i];
            }

            foreach (var (link, other, load) in loads)
            {
                sum[other] += load * crowding[link];
            }

            foreach (var (_, other, _) in loads)
            {
                if (sum[other] >= LeastWeight * total)
                {
                    found.Add((cell, new Edge(other, (float)(sum[other] / total))));
                }

                sum[other] = 0;
            }

            if (pacer.Tick(20 + (4L * looked)))
            {
                return null;
            }
        }

        return new NeighbourGraph(table.CellCount, found);
    }

    /// <summary>Lists a link's noticeable loads as shares of its budget, at most 1 each, and returns their sum.</summary>
    private static double CollectLoads(LinkTable table, in Link link, int number, List<(int, int, double)> loads)
    {
        ReadOnlySpan<int> heard = table.Network.Gains.HeardCells(link.User);
        ReadOnlySpan<double> gains = table.Network.Gains.HeardGains(link.User);
        ReadOnlySpan<double> power = table.Network.CellPower;
        double budget = table.TellingLoad(link);
        double noticeable = LeastLoad * budget * (table.Condition.IsFading ? link.Ceiling : 1);
        double sum = 0;
        for (int i = 0; i < heard.Length; i++)
        {
            double received = power[heard[i]] * gains[i];
            if (received > noticeable && heard[i] != link.Cell && table.HasLinks(heard[i]))
            {
                double load = Math.Min(1, table.Condition.Load(link.Ceiling, received) / budget);
                loads.Add((number, heard[i], load));
                sum += load;
            }
        }

        return sum;
    }

    internal readonly record struct Edge(int Cell, float Weight);
}
