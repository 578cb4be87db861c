using CellMatch.Plans.Search;

namespace CellMatch.Plans;

/// <summary>An <see cref="Algorithm"/> of another package that also makes plans for coverage and cheapest.</summary>
internal interface IPlanAlgorithm
{
    /// <summary>Offers the state its plans and bounds, until they meet or a limit ends the run.</summary>
    void Plan(PlanState state);
}
