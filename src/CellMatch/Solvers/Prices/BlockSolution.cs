namespace CellMatch.Solvers.Prices;

/// <summary>A set of a block's links that hold together, and its share of the block's combination.</summary>
internal sealed class BlockSolution(int[] links)
{
    /// <summary>In rising order.</summary>
    public int[] Links { get; } = links;

    public double Share { get; set; }
}
