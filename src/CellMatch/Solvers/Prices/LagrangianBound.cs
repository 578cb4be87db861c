namespace CellMatch.Solvers.Prices;

/// <summary>One set of prices with the bound that it proves, all in units of the heaviest weight.</summary>
/// <param name="Weights">By block and its own number of the link. With the prices of its rows, a link's weights sum to its whole.</param>
/// <param name="BlockBounds">What each block can be worth under its weights.</param>
/// <param name="Bound">The rows' prices, plus the blocks' bounds on every channel.</param>
internal sealed record LagrangianBound(double[][] Weights, double[] BlockBounds, double Bound);
