using CellMatch.Solvers.Locality;

namespace CellMatch.Frames.Fair;

/// <summary>Divides cells into parts with little interference between them.</summary>
internal static class CellParts
{
    /// <summary>Starts from single cells, and in each round joins the pairs of parts that are most tied for their size.</summary>
    public static int[][] Of(NeighbourGraph graph, int[] cells, int mostCells, Pacer pacer)
    {
        List<int[]> parts = [.. cells.Select(cell => new[] { cell })];
        for (int before = int.MaxValue; parts.Count < before;)
        {
            before = parts.Count;
            parts = Joined(parts, Ties(graph, parts, mostCells, pacer));
        }

        return [.. parts];
    }

    /// <summary>By cell of the network, the number of its part.</summary>
    public static int[] ByCell(IReadOnlyList<int[]> parts, int cellCount)
    {
        var partOf = new int[cellCount];
        for (int part = 0; part < parts.Count; part++)
        {
            foreach (int cell in parts[part])
            {
                partOf[cell] = part;
            }
        }

        return partOf;
    }

    /// <summary>Each part's strongest tie to one that it may join, the strongest first.</summary>
    private static List<(int Part, int Other)> Ties(NeighbourGraph graph, List<int[]> parts, int mostCells, Pacer pacer)
    {
        int[] partOf = ByCell(parts, graph.CellCount);
        List<(int Part, int Other, double Strength)> ties = [];
        Dictionary<int, double> weights = [];
        for (int part = 0; part < parts.Count; part++)
        {
            weights.Clear();
            foreach (int cell in parts[part])
            {
                pacer.Count(20L * graph.Of(cell).Length);
                foreach (NeighbourGraph.Edge edge in graph.Of(cell))
                {
                    int other = partOf[edge.Cell];
                    if (other != part && parts[part].Length + parts[other].Length <= mostCells)
                    {
                        weights[other] = weights.GetValueOrDefault(other) + (edge.Weight / parts[other].Length / parts[part].Length);
                    }
                }
            }

            if (weights.Count > 0)
            {
                var (other, strength) = weights.MaxBy(entry => entry.Value);
                ties.Add((part, other, strength));
            }
        }

        // Weak ties wait, since a stronger partner may come up.
        return [.. ties.OrderByDescending(tie => tie.Strength).Take(1 + (ties.Count / 3)).Select(tie => (tie.Part, tie.Other))];
    }

    private static List<int[]> Joined(List<int[]> parts, List<(int Part, int Other)> ties)
    {
        var isTaken = new bool[parts.Count];
        List<int[]> joined = [];
        foreach (var (part, other) in ties.Where(tie => !isTaken[tie.Part] && !isTaken[tie.Other]))
        {
            isTaken[part] = true;
            isTaken[other] = true;
            joined.Add([.. parts[part], .. parts[other]]);
        }

        return [.. joined, .. parts.Where((_, part) => !isTaken[part])];
    }
}
