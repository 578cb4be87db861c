using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>Cells that disturb each other, in rising order, with the share of each one's interference that lies among them.</summary>
internal sealed record Region(int[] Cells, double[] InsideShares);

/// <summary>Covers cells with overlapping regions, so that each cell lies well inside one. The next region grows around the cell that is worst off.</summary>
internal sealed class RegionCover
{
    /// <summary>How many regions a cell is in on average. In a plane, three put nearly every pair of neighbours together in one.</summary>
    private const double Overlap = 3;

    /// <summary>The n-th cell of a region pulls in others with a force of n to the power of minus this.</summary>
    private const double Decay = 0.75;

    /// <summary>A cell with this share of its interference in one region needs no other.</summary>
    private const double WellInside = 0.99;

    private readonly NeighbourGraph graph;
    private readonly Pacer pacer;
    private readonly bool[] isWanted, isInRegion;
    private readonly double[] pull;

    private RegionCover(NeighbourGraph graph, int[] cells, Pacer pacer)
    {
        this.graph = graph;
        this.pacer = pacer;
        isWanted = new bool[graph.CellCount];
        isInRegion = new bool[graph.CellCount];
        pull = new double[graph.CellCount];
        Array.ForEach(cells, cell => isWanted[cell] = true);
    }

    public static List<Region> Of(NeighbourGraph graph, int[] cells, int mostCells, Pacer pacer)
    {
        if (mostCells >= cells.Length)
        {
            return [new Region(cells, Array.ConvertAll(cells, _ => 1.0))];
        }

        return mostCells == 1 ? [.. cells.Select(cell => new Region([cell], [1]))] : new RegionCover(graph, cells, pacer).Regions(cells, mostCells);
    }

    private List<Region> Regions(int[] cells, int mostCells)
    {
        const double Uncovered = -1;
        List<Region> regions = [];
        double[] deepest = [.. Enumerable.Repeat(Uncovered, graph.CellCount)];
        var queue = new PriorityQueue<int, double>(cells.Select(cell => (cell, Uncovered)));
        double room = Overlap * cells.Length;
        while (queue.TryDequeue(out int centre, out double depth) && depth < WellInside && (room > 0 || depth == Uncovered))
        {
            if (depth < deepest[centre])
            {
                queue.Enqueue(centre, deepest[centre]);
                continue;
            }

            Region region = Grow(centre, mostCells);
            for (int i = 0; i < region.Cells.Length; i++)
            {
                deepest[region.Cells[i]] = Math.Max(deepest[region.Cells[i]], region.InsideShares[i]);
            }

            regions.Add(region);
            room -= region.Cells.Length;
        }

        return regions;
    }

    /// <summary>Always takes the cell that the region pulls most. Its first cells pull hardest, which keeps it round.</summary>
    private Region Grow(int centre, int mostCells)
    {
        List<int> members = [];
        List<int> frontier = [centre];
        while (members.Count < mostCells && frontier.Count > 0)
        {
            int next = frontier.MaxBy(cell => pull[cell] / (1 + graph.Degree(cell)));
            _ = frontier.Remove(next);
            members.Add(next);
            isInRegion[next] = true;
            double force = Math.Pow(members.Count, -Decay);
            foreach (NeighbourGraph.Edge edge in graph.Of(next))
            {
                if (isWanted[edge.Cell] && !isInRegion[edge.Cell] && pull[edge.Cell] == 0)
                {
                    frontier.Add(edge.Cell);
                }

                pull[edge.Cell] += isWanted[edge.Cell] ? edge.Weight * force : 0;
            }

            pacer.Count((10 * frontier.Count) + (10 * graph.Of(next).Length));
        }

        members.Sort();
        var region = new Region([.. members], [.. members.Select(InsideShare)]);
        foreach (int cell in members.Concat(frontier))
        {
            isInRegion[cell] = false;
            pull[cell] = 0;
        }

        return region;
    }

    private double InsideShare(int cell)
    {
        double inside = 0;
        double all = 0;
        foreach (NeighbourGraph.Edge edge in graph.Of(cell))
        {
            all += isWanted[edge.Cell] ? edge.Weight : 0;
            inside += isInRegion[edge.Cell] ? edge.Weight : 0;
        }

        return all > 0 ? inside / all : 1;
    }
}
