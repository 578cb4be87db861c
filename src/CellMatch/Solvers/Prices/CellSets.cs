using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>Cells that can be on together on one channel, at full power.</summary>
/// <param name="Links">For each of the cells, its links that hold then, by the block's numbers.</param>
/// <param name="Worth">The sum of each cell's heaviest such link.</param>
internal sealed record CellSet(int[][] Links, double Worth);

/// <summary>Lists every <see cref="CellSet"/> of a small block that is worth enough under weights of its own.</summary>
internal sealed class CellSets
{
    /// <summary>Covers the rounding of the loads, so that no feasible set is missed.</summary>
    private const double Room = 1 + 1e-12;

    private readonly Block block;
    private readonly double[] weights;
    private readonly Pacer pacer;

    /// <summary>By carrier, then the block's links followed by the guards: shares of their budgets.</summary>
    private readonly double[][] loads;

    /// <summary>The same by the number of cells that are on: their sum.</summary>
    private readonly double[][] borne;
    private readonly int[][] linksOfCarrier;
    private readonly List<int> on = [];
    private readonly List<CellSet> found = [];
    private double least;

    private CellSets(LinkTable table, Block block, double[] weights, Pacer pacer)
    {
        this.block = block;
        this.weights = weights;
        this.pacer = pacer;
        Link[] bearers = [.. block.Links.Select(link => table[link]), .. table.Guards];
        loads = Array.ConvertAll(
            block.Carriers, carrier => Array.ConvertAll(bearers, link => link.Cell == carrier.Cell ? 0 : link.LoadFromCell(carrier.Cell, table) / link.Budget));
        borne = [.. Enumerable.Range(0, block.Carriers.Length + 1).Select(_ => new double[bearers.Length])];
        ILookup<int, int> byCarrier = Enumerable.Range(0, block.Links.Length).ToLookup(link => block.CarrierOfLink[link]);
        linksOfCarrier = [.. Enumerable.Range(0, block.Carriers.Length).Select(carrier => byCarrier[carrier].OrderByDescending(link => weights[link]).ToArray())];
        pacer.Count(20L * bearers.Length * block.Carriers.Length);
    }

    /// <summary>The sets worth at least <paramref name="least"/>, the empty one included, the worthiest first. Null if the steps ran out.</summary>
    public static CellSet[]? Of(LinkTable table, Block block, double[] weights, double least, Pacer pacer)
    {
        var sets = new CellSets(table, block, weights, pacer) { least = least };
        return sets.Visit(from: 0) ? [.. sets.found.OrderByDescending(set => set.Worth)] : null;
    }

    /// <summary>Lists the present set, and those that add later carriers to it. False if the steps ran out.</summary>
    private bool Visit(int from)
    {
        double[] now = borne[on.Count];
        if (WorthOf(now) is not double worth)
        {
            return true;
        }

        if (worth >= least)
        {
            found.Add(new CellSet([.. on.Select(carrier => Array.FindAll(linksOfCarrier[carrier], link => now[link] <= Room))], worth));
            pacer.Count(100L * now.Length);
        }

        for (int carrier = from; carrier < block.Carriers.Length; carrier++)
        {
            on.Add(carrier);
            double[] next = borne[on.Count];
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = now[i] + loads[carrier][i];
            }

            if (pacer.Tick(20 + next.Length) || !Visit(carrier + 1))
            {
                return false;
            }

            on.RemoveAt(on.Count - 1);
        }

        return true;
    }

    /// <summary>Null if a guard or a cell that is on fails, as it then does in every larger set.</summary>
    private double? WorthOf(double[] now)
    {
        if (now.Skip(block.Links.Length).Any(load => load > Room))
        {
            return null;
        }

        double worth = 0;
        foreach (int carrier in on)
        {
            int heaviest = Array.FindIndex(linksOfCarrier[carrier], link => now[link] <= Room);
            if (heaviest < 0)
            {
                return null;
            }

            worth += weights[linksOfCarrier[carrier][heaviest]];
        }

        return worth;
    }
}
