namespace CellMatch.Plans;

/// <summary>What a search ends with, before it is verified.</summary>
/// <param name="Settings">The cells that are on.</param>
/// <param name="CellOfUser">Each free user's cell, or -1; null without a plan.</param>
/// <param name="Bound">On the objective. Without a plan it is infinite if there can be none.</param>
internal sealed record PlanAnswer(CellSetting[] Settings, int[]? CellOfUser, double Bound)
{
    /// <summary>Without a plan, a sentence on why.</summary>
    public string? Obstacle { get; init; }

    /// <summary>Where a share was not met: the largest that a plan was found to serve, and one that no plan exceeds.</summary>
    public (double Found, double Bound)? MostShare { get; init; }

    public static PlanAnswer Infeasible(string obstacle) => new([], null, double.NegativeInfinity) { Obstacle = obstacle };
}
