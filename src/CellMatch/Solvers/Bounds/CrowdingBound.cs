using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// A bound from how many cells can be on together, for networks in which all disturb each other about alike. There no cluster and no
/// tail sees the limit, and a search tries every set of that size.
/// </summary>
/// <remarks>
/// If k cells are on in one channel at full power, each one's link bears the loads of k - 1 others, which are at least its k - 1
/// smallest. So the channel is worth at most the k heaviest such links, one a cell, and the most of that over all k bounds it.
/// Nor can more of the cells that a guard hears be on than its smallest loads allow, which leaves the heaviest of those and the rest.
/// </remarks>
internal static class CrowdingBound
{
    private const int MostCells = 128, MostLinks = 8000, MostGuardLoads = 20_000;

    public static Subsolver<SolveState> Subsolver { get; } = new("crowding", Role.Setup, Run)
    {
        Applies = state => state.HasLinkWeights && !state.Table.Rules.PowerControl,
    };

    /// <summary>At full power. Infinite if the network is too large, or the run was interrupted.</summary>
    public static double Of(LinkTable table, int[] cells, Pacer pacer)
    {
        double bound = ByLinks(table, cells, pacer);
        foreach (ref readonly Link guard in (long)table.Guards.Length * cells.Length <= MostGuardLoads ? table.Guards : [])
        {
            bound = Math.Min(bound, ByGuard(table, guard, cells, pacer));
        }

        return table.Channels * bound;
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var pacer = new Pacer(state.Control);
        if (state.Best.Tighten(Of(state.Table, state.Cells, pacer)))
        {
            // Where the number of cells is all that binds, the heaviest links meet this bound.
            state.Best.Offer(GreedyAlgorithm.Admit(state.Job, Rankings.Weight, pacer));
        }

        yield return pacer.Steps;
    }

    private static double ByGuard(LinkTable table, Link guard, int[] cells, Pacer pacer)
    {
        ILookup<bool, double> weightsByHeard = cells.ToLookup(cell => guard.LoadFromCell(cell, table) > 0, cell => CountingBound.HeaviestLink(table, cell));
        int mostHeard = MostOthers(table, guard, cells, new double[cells.Length], pacer) - weightsByHeard[false].Count();
        pacer.Count(table.LinkCount + (100L * cells.Length));
        return weightsByHeard[false].Sum() + weightsByHeard[true].OrderDescending().Take(mostHeard).Sum();
    }

    private static double ByLinks(LinkTable table, int[] cells, Pacer pacer)
    {
        if (cells.Length > MostCells || cells.Sum(cell => table.EndOfEssential(cell) - table.FirstLink(cell)) > MostLinks)
        {
            return double.PositiveInfinity;
        }

        // By the number of other cells that are on, then by cell.
        double[][] heaviest = Array.ConvertAll(cells, _ => new double[cells.Length]);
        var loads = new double[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            foreach (ref readonly Link link in table.Links[table.FirstLink(cells[i])..table.EndOfEssential(cells[i])])
            {
                for (int others = MostOthers(table, link, cells, loads, pacer); others >= 0; others--)
                {
                    heaviest[others][i] = Math.Max(heaviest[others][i], link.Weight);
                }

                if (pacer.Tick(0))
                {
                    return double.PositiveInfinity;
                }
            }
        }

        pacer.CountSort(cells.Length * cells.Length);
        return heaviest.Select((weights, others) => SumOfHeaviest(weights, others + 1)).Max();
    }

    private static int MostOthers(LinkTable table, in Link link, int[] cells, double[] loads, Pacer pacer)
    {
        int bearable = 0;
        foreach (int cell in cells)
        {
            loads[bearable] = link.LoadFromCell(cell, table);
            bearable += cell != link.Cell && loads[bearable] <= link.Budget * (1 + CountingBound.LoadRounding) ? 1 : 0;
        }

        pacer.Count(10L * cells.Length);
        pacer.CountSort(bearable);
        return CountingBound.MostThatFit(loads.AsSpan(0, bearable), link.Budget);
    }

    /// <summary>0 if fewer than this many are above 0.</summary>
    private static double SumOfHeaviest(double[] weights, int count)
    {
        Array.Sort(weights);
        return weights[^count] > 0 ? weights[^count..].Sum() : 0;
    }
}
