using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Prices on the guards' budgets, for a search whose tails would otherwise each assume the whole of every budget. A feasible set
/// uses at most all of each budget, so it is worth at most its value less its carriers' costs, plus the total.
/// </summary>
/// <param name="Costs">By carrier: the prices times the least shares of the budgets that it takes when on.</param>
/// <param name="Total">The sum of the prices.</param>
/// <param name="ToBeat">Only sets that are worth more than this are sought.</param>
/// <param name="Grid">What the weights have in common.</param>
internal sealed record CarrierPrices(double[] Costs, double Total, double ToBeat, WeightGrid Grid);
