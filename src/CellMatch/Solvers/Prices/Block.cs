using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>A ball's cells with their remaining links, which it numbers from 0, cell after cell.</summary>
internal sealed class Block
{
    public Block(int[] cells, Remainder remainder)
    {
        Slots = Array.ConvertAll(cells, cell => new Slot(cell, 0));
        List<int> links = [];
        List<int> slotOfLink = [];
        for (int slot = 0; slot < cells.Length; slot++)
        {
            foreach (int link in remainder.LinksOf(cells[slot]))
            {
                links.Add(link);
                slotOfLink.Add(slot);
            }
        }

        Links = [.. links];
        SlotOfLink = [.. slotOfLink];
        Mixture = new Mixture(SlotOfLink);
        Centre = new double[Links.Length];
        Use = new double[Links.Length];
    }

    public Slot[] Slots { get; }

    /// <summary>By its own number: the link's index in the table. These rise.</summary>
    public int[] Links { get; }

    public int[] SlotOfLink { get; }

    public Mixture Mixture { get; }

    /// <summary>Its part of each link's weight in the best split so far, before the rows' prices.</summary>
    public double[] Centre { get; }

    /// <summary>The share of the mixture that has each link.</summary>
    public double[] Use { get; }

    /// <summary>The steps that its last search took.</summary>
    public long SearchSteps { get; set; }

    public int NumberOf(int link) => Array.BinarySearch(Links, link);
}
