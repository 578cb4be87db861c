using CellMatch.Radio;

namespace CellMatch.Studies;

/// <summary>Refuses the keys of imperfect knowledge, and the widest margin, where they have no meaning.</summary>
internal static class StudyKnowledge
{
    /// <exception cref="ScenarioException">A key contradicts another, or would have no effect.</exception>
    public static void Check(Study study, StudyPoint[] points)
    {
        ScenarioKey? given = study.Has(StudyKeys.EstimateError) ? StudyKeys.EstimateError
            : study.Has(StudyKeys.Margin) ? StudyKeys.Margin
            : points.Any(point => point.WidestMargin) ? StudyKeys.WidestMargin : null;
        if (given is not null && study.HasGoal)
        {
            throw new ScenarioException(
                given.Name,
                $"'{given}' is for the answers of single slots, and a goal's frame or plan is made and scored whole, on known gains. Leave out one or the other.");
        }

        Algorithm algorithm = study.Algorithms.FirstOrDefault(one => one.SeeksOptimum) ?? study.Algorithms[0];
        foreach (StudyPoint point in points.Where(point => point.WidestMargin))
        {
            if ((point.Solve with { Algorithm = algorithm, WidestMargin = true }).MarginRefusal is string refusal)
            {
                throw new ScenarioException(StudyKeys.WidestMargin.Name, $"{refusal}");
            }
        }
    }
}
