using CellMatch.Plans;
using CellMatch.Radio;

namespace CellMatch.Studies;

/// <summary>The part of a study whose goal is a plan's.</summary>
internal static class StudyPlans
{
    /// <summary>The goals of plans that the study sets or sweeps.</summary>
    public static PlanGoal[] GoalsOf(Study study) =>
        study.HasGoal ? [.. study.ValuesOf(StudyKeys.Goal).Select(name => PlanGoals.Find(name as string)).OfType<PlanGoal>()] : [];

    /// <summary>What stands beside the algorithms, in the order of <see cref="CellPlan.Baselines"/>.</summary>
    public static string[] BaselinesOf(Study study) => GoalsOf(study) switch
    {
        [] => [],
        [PlanGoal.Balance, ..] => [PlanBaseline.StrongestCell, PlanBaseline.RangeExpansion],
        _ => [PlanBaseline.AllOn],
    };

    /// <summary>Takes the keys of a study whose swept keys are all set; null if its goal is no plan's.</summary>
    public static PlanOptions? OptionsOf(Study study, SolveOptions solve) => GoalsOf(study) is not [PlanGoal goal] ? null : new PlanOptions
    {
        Goal = goal,
        Solve = solve,
        Budget = Number(study, StudyKeys.Budget),
        Cover = Number(study, StudyKeys.Cover),
        MinSignal = Number(study, StudyKeys.MinSignal) is double dbm ? Power.FromDbm(dbm) : null,
        Bias = Number(study, StudyKeys.Bias) is double db ? Ratio.FromDb(db) : null,
    };

    /// <summary>Refuses keys that do not suit the goal.</summary>
    public static void Check(Study study)
    {
        PlanGoal[] goals = GoalsOf(study);
        foreach (var (key, only) in new (ScenarioKey, PlanGoal?)[]
            { (StudyKeys.Budget, PlanGoal.Coverage), (StudyKeys.Cover, PlanGoal.Cheapest), (StudyKeys.Bias, PlanGoal.Balance), (StudyKeys.MinSignal, null) })
        {
            if (study.Has(key) && (goals.Length == 0 || !Array.TrueForAll(goals, goal => goal == (only ?? goal))))
            {
                throw new ScenarioException(
                    key.Name, $"'{key}' is for {(only is { } goal ? $"the goal '{PlanGoals.NameOf(goal)}'" : "a plan's goal")}. Set that, or leave it out.");
            }
        }

        if (goals.Length > 0 && (goals.Length < study.ValuesOf(StudyKeys.Goal).Count || goals.DistinctBy(goal => goal == PlanGoal.Balance).Count() > 1))
        {
            throw new ScenarioException(
                StudyKeys.Goal.Name, $"These goals have different metrics and baselines. Give frames, balance and the other plans a study each.");
        }

        if (goals.Length > 0 && study.IsScheduled)
        {
            throw new ScenarioException(
                StudyKeys.Goal.Name, $"A plan holds for all time, and has no slots to schedule. Leave the schedule out, or use a frame's goal.");
        }
    }

    private static double? Number(Study study, ScenarioKey key) => study.Has(key) ? (double)study.Get(key) : null;
}
