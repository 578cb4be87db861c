namespace CellMatch.Plans.Search;

/// <summary>What a choice of settings gives and takes.</summary>
/// <param name="Covered">The most weight that it serves.</param>
/// <param name="Cost">That of the cells that are on.</param>
/// <param name="Changes">The cells that differ from today; 0 if today is not known.</param>
internal readonly record struct Score(double Covered, double Cost, int Changes);

/// <summary>Which scores are allowed, and their order.</summary>
/// <param name="SeeksCheapest">Whether the objective is the cost. Otherwise it is the weight, up to the target.</param>
/// <param name="Target">The weight that the cheapest plan must serve; for coverage, the weight beyond which no more is sought.</param>
/// <param name="Budget">The most cost, its tolerance included.</param>
/// <param name="MostChanges">The most changes.</param>
internal sealed record Ranking(bool SeeksCheapest, double Target, double Budget, int MostChanges)
{
    /// <summary>Sums of weights or costs that differ by less than this share are equal.</summary>
    private const double Rounding = 1e-11;

    public Criterion Criterion => PlanGoals.CriterionOf(SeeksCheapest ? PlanGoal.Cheapest : PlanGoal.Coverage);

    public bool LimitsChanges => MostChanges < int.MaxValue;

    public bool Admits(in Score score) => score.Cost <= Budget && score.Changes <= MostChanges && (!SeeksCheapest || score.Covered >= Target);

    public double ValueOf(in Score score) => SeeksCheapest ? score.Cost : Math.Min(score.Covered, Target);

    /// <summary>Whether a score is allowed and better than another, which is allowed or null.</summary>
    /// <param name="score">The score.</param>
    /// <param name="other">The other.</param>
    /// <param name="breaksTies">Whether an equal objective may win by fewer changes, and then by less cost or more weight.</param>
    public bool Beats(in Score score, in Score? other, bool breaksTies = true)
    {
        if (!Admits(score))
        {
            return false;
        }

        if (other is not { } rival)
        {
            return true;
        }

        int byWeight = Compare(score.Covered, rival.Covered), byCost = Compare(rival.Cost, score.Cost);
        int byObjective = SeeksCheapest ? byCost : byWeight;
        if (byObjective != 0 || !breaksTies)
        {
            return byObjective > 0;
        }

        return score.Changes != rival.Changes ? score.Changes < rival.Changes : byWeight + byCost > 0;
    }

    private static int Compare(double one, double other) => one > other * (1 + Rounding) ? 1 : other > one * (1 + Rounding) ? -1 : 0;
}
