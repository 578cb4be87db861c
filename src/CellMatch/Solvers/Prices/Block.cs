using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>A region's cells with their remaining links, which it numbers from 0, cell after cell.</summary>
internal sealed class Block
{
    public Block(int[] cells, Remainder remainder)
    {
        Carriers = Array.ConvertAll(cells, cell => new Carrier(cell, 0));
        List<int> links = [];
        List<int> carrierOfLink = [];
        for (int carrier = 0; carrier < cells.Length; carrier++)
        {
            foreach (int link in remainder.LinksOf(cells[carrier]))
            {
                links.Add(link);
                carrierOfLink.Add(carrier);
            }
        }

        Links = [.. links];
        CarrierOfLink = [.. carrierOfLink];
        Combination = new ConvexCombination(CarrierOfLink);
        Centre = new double[Links.Length];
        Use = new double[Links.Length];
    }

    public Carrier[] Carriers { get; }

    /// <summary>By its own number: the link's index in the table. These rise.</summary>
    public int[] Links { get; }

    public int[] CarrierOfLink { get; }

    public ConvexCombination Combination { get; }

    /// <summary>Its part of each link's weight in the best split so far, before the rows' prices.</summary>
    public double[] Centre { get; }

    /// <summary>The share of the combination that has each link.</summary>
    public double[] Use { get; }

    /// <summary>The steps that its last search took.</summary>
    public long SearchSteps { get; set; }

    public int NumberOf(int link) => Array.BinarySearch(Links, link);
}
