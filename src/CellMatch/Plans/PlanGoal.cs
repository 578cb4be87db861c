namespace CellMatch;

/// <summary>What makes one plan better than another.</summary>
public enum PlanGoal
{
    /// <summary>The most weight served within the budget. Among equals, the fewest changes from today and then the least cost.</summary>
    Coverage,

    /// <summary>The least cost that serves a share of the weight in reach. Among equals, the fewest changes and then the most weight.</summary>
    Cheapest,

    /// <summary>With the settings given, the cell for each user that gives the largest weighted geometric mean of the throughputs.</summary>
    Balance,
}
