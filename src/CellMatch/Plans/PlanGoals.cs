namespace CellMatch.Plans;

/// <summary>The names of the goals in commands and files, and what counts as a proof under each.</summary>
internal static class PlanGoals
{
    /// <summary>A plan is called optimal within this share of its bound, and a budget or a share is met within it.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>In the order of <see cref="PlanGoal"/>.</summary>
    public static readonly string[] Names = ["coverage", "cheapest", "balance"];

    public static string NameOf(PlanGoal goal) => Names[(int)goal];

    /// <summary>Null if no goal has this name.</summary>
    public static PlanGoal? Find(string? name) =>
        Array.FindIndex(Names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int place ? (PlanGoal)place : null;

    public static Criterion CriterionOf(PlanGoal goal) => new(Minimises: goal == PlanGoal.Cheapest, Tolerance);
}
