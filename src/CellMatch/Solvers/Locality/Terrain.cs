using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>What the search and the bounds of a long solve share.</summary>
/// <param name="Cells">The cells that have links.</param>
/// <param name="Graph">Which of them disturb each other.</param>
/// <param name="Incumbent">The best answer so far.</param>
/// <param name="Grid">What the weights have in common.</param>
internal sealed record Terrain(int[] Cells, NeighbourGraph Graph, Incumbent Incumbent, WeightGrid Grid)
{
    /// <summary>The most that an answer of no interest is worth, in a run that seeks only answers above a cutoff.</summary>
    public double ToBeat(double cutoff) => Math.Max(Incumbent.Value, Grid.RoundDown(cutoff));
}
