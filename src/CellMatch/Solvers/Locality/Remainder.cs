using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>
/// The links that an answer better than the best known may still use. Every answer that uses another is worth at most
/// <see cref="RuledOutBound"/>, so the greater of that and a bound on these links bounds the whole problem.
/// </summary>
internal sealed class Remainder
{
    private readonly LinkTable table;

    public Remainder(LinkTable table, int[] cells)
    {
        this.table = table;
        Cells = cells;
        Weights = new double[table.LinkCount];
        foreach (int cell in cells)
        {
            for (int link = table.FirstLink(cell); link < table.EndOfEssential(cell); link++)
            {
                Weights[link] = table[link].Weight;
                LinkCount++;
            }
        }
    }

    /// <summary>By link of the table; 0 for one that is dominated or ruled out.</summary>
    public double[] Weights { get; }

    /// <summary>The cells that have links left.</summary>
    public int[] Cells { get; private set; }

    public int LinkCount { get; private set; }

    public double RuledOutBound { get; private set; }

    /// <summary>What a bound on the answers within these links says of the whole problem. With no link left, only the empty answer is within them.</summary>
    public double WholeBound(double bound) => Math.Max(LinkCount == 0 ? 0 : bound, RuledOutBound);

    public IEnumerable<int> LinksOf(int cell) =>
        Enumerable.Range(table.FirstLink(cell), table.EndOfEssential(cell) - table.FirstLink(cell)).Where(link => Weights[link] > 0);

    /// <summary>Removes links that no answer worth more than <paramref name="bound"/> uses.</summary>
    public void RuleOut(IEnumerable<int> links, double bound)
    {
        foreach (int link in links.Where(link => Weights[link] > 0))
        {
            Weights[link] = 0;
            LinkCount--;
        }

        RuledOutBound = Math.Max(RuledOutBound, bound);
        Cells = Array.FindAll(Cells, cell => LinksOf(cell).Any());
    }
}
