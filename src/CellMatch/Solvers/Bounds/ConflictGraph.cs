using CellMatch.Solvers.Exact;

namespace CellMatch.Solvers.Bounds;

/// <summary>The options of a subproblem's carriers, and which two of them can never be chosen together.</summary>
internal sealed class ConflictGraph
{
    private readonly ulong[] rows, open;
    private readonly int words;

    private ConflictGraph(Subproblem problem)
    {
        Count = problem.FirstOption(problem.CarrierCount);
        words = (Count + 63) / 64;
        rows = new ulong[Count * words];
        open = new ulong[words];
        Unit = Enumerable.Range(0, Count).Max(option => problem[option].Weight);
        Weights = [.. Enumerable.Range(0, Count).Select(option => problem[option].Weight / Unit)];
        CarrierOf = [.. Enumerable.Range(0, problem.CarrierCount).SelectMany(carrier => Enumerable.Repeat(carrier, problem.OptionsOf(carrier).Length))];
    }

    public int Count { get; }

    /// <summary>The heaviest weight.</summary>
    public double Unit { get; }

    /// <summary>As shares of <see cref="Unit"/>, so that no weight is too small or too large to reckon with.</summary>
    public double[] Weights { get; }

    /// <summary>Each option's carrier, in rising order.</summary>
    public int[] CarrierOf { get; }

    /// <summary>Null if the run was interrupted.</summary>
    public static ConflictGraph? Of(Subproblem problem, Pacer pacer)
    {
        var graph = new ConflictGraph(problem);
        for (int one = 0; one < graph.Count; one++)
        {
            for (int other = 0; other < one; other++)
            {
                if (!problem.CanCoexist(one, graph.CarrierOf[one], other, graph.CarrierOf[other]))
                {
                    Bits.Set(graph.Row(one), other);
                    Bits.Set(graph.Row(other), one);
                }
            }

            if (pacer.Tick(6 * one))
            {
                return null;
            }
        }

        return graph;
    }

    /// <summary>
    /// Grows options that all conflict with each other from a first one, until none can join. Each step takes the candidate with the
    /// largest priority, which a draw of chance blurs, and which counts for more the more candidates it leaves.
    /// </summary>
    public void GrowClique(int first, ReadOnlySpan<double> priority, List<int> clique, ref RandomStream random, Pacer pacer)
    {
        const double Negligible = 1e-3;
        clique.Clear();
        Row(first).CopyTo(open);
        for (int next = first; next >= 0;)
        {
            clique.Add(next);
            ReadOnlySpan<ulong> row = Row(next);
            for (int word = 0; word < open.Length; word++)
            {
                open[word] &= row[word];
            }

            double most = -1;
            int steps = words;
            next = -1;
            for (int option = Bits.Next(open, 0); option >= 0; option = Bits.Next(open, option + 1), steps += 3)
            {
                double score = priority[option];
                if (score > Negligible)
                {
                    score *= (1 + (0.5 * random.NextDouble())) * (10 + Bits.CountCommon(open, Row(option)));
                    steps += words;
                }

                if (score > most)
                {
                    next = option;
                    most = score;
                }
            }

            pacer.Count(steps);
        }
    }

    private Span<ulong> Row(int option) => rows.AsSpan(option * words, words);
}
