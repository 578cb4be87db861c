using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Neighbourhoods;

/// <summary>One thread's means of choosing a neighbourhood: cells that disturb each other, grown from a random one.</summary>
internal sealed class NeighbourhoodPicker(NeighbourGraph graph, int[] cells, int cellCount)
{
    private const double Taken = -1;
    private readonly double[] pull = new double[cellCount];
    private readonly List<int> frontier = [], chosen = [];

    public long Steps { get; private set; }

    /// <summary>The same cells on each of these channels, about <paramref name="size"/> carriers in all.</summary>
    public Carrier[] Pick(int size, ReadOnlySpan<int> channels, ref RandomStream random)
    {
        Steps = 0;
        for (int wanted = Math.Clamp(size / channels.Length, 1, cells.Length); chosen.Count < wanted;)
        {
            Take(frontier.Count > 0 ? MostPulled(ref random) : AnyFree(ref random));
        }

        var carriers = new Carrier[chosen.Count * channels.Length];
        for (int i = 0; i < carriers.Length; i++)
        {
            carriers[i] = new Carrier(chosen[i % chosen.Count], channels[i / chosen.Count]);
        }

        frontier.AddRange(chosen);
        frontier.ForEach(cell => pull[cell] = 0);
        frontier.Clear();
        chosen.Clear();
        return carriers;
    }

    private int AnyFree(ref RandomStream random)
    {
        int at = random.Next(cells.Length);
        while (pull[cells[at]] == Taken)
        {
            at = (at + 1) % cells.Length;
        }

        return cells[at];
    }

    private int MostPulled(ref RandomStream random)
    {
        int best = 0;
        double most = 0;
        for (int i = 0; i < frontier.Count; i++)
        {
            double score = pull[frontier[i]] / (1 + graph.Degree(frontier[i]));

            // A cell that cannot win whatever it draws draws nothing.
            if (score > most)
            {
                score *= NeighbourGraph.Blur(ref random);
            }

            if (score > most)
            {
                best = i;
                most = score;
            }
        }

        Steps += 3 * frontier.Count;
        int cell = frontier[best];
        frontier[best] = frontier[^1];
        frontier.RemoveAt(frontier.Count - 1);
        return cell;
    }

    private void Take(int cell)
    {
        chosen.Add(cell);
        pull[cell] = Taken;
        Steps += 3 * graph.Of(cell).Length;
        foreach (NeighbourGraph.Edge edge in graph.Of(cell))
        {
            if (pull[edge.Cell] == 0)
            {
                frontier.Add(edge.Cell);
            }

            pull[edge.Cell] += pull[edge.Cell] == Taken ? 0 : edge.Weight;
        }
    }
}
