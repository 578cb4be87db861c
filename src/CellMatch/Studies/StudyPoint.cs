using CellMatch.Declarations;
using CellMatch.Scheduling;

namespace CellMatch.Studies;

/// <summary>One combination of the swept values, ready to draw and solve.</summary>
/// <param name="Scenario">Where its drops come from.</param>
/// <param name="Solve">The rules and limits, for any algorithm.</param>
/// <param name="Reference">How to seek the optimum of a drop that no listed algorithm proves; null not to.</param>
/// <param name="Schedule">The slots, weights and traffic; null for one slot.</param>
internal sealed record StudyPoint(Scenario Scenario, SolveOptions Solve, SolveOptions? Reference, ScheduleOptions? Schedule)
{
    /// <summary>What a frame of each drop optimises; null for no frames.</summary>
    public FrameGoal? Goal { get; private init; }

    /// <summary>The plan to make for each drop; null for none.</summary>
    public PlanOptions? Plan { get; private init; }

    /// <summary>Whether the algorithms that seek the optimum take the widest margin. The others stay what their papers say.</summary>
    public bool WidestMargin { get; private init; }

    private double ErrorDb { get; init; }

    private double MarginDb { get; init; }

    /// <summary>Takes the keys of a study whose swept keys are all set.</summary>
    public static StudyPoint Of(Study study, Scenario scenario)
    {
        RateModel? rate = study.Get(RuleKeys.Rate.Key) is string name and not RuleKeys.None ? RateOf(study, name) : null;
        Rules rules = RuleKeys.Read(new Rules { Rate = rate }, rule => rule.NumberOf(study.Get(rule.Key)));
        if (rules.Reliability is not null && scenario.Get(Radio.ScenarioKeys.Fading) is "rician")
        {
            throw new ScenarioException(
                RuleKeys.Reliability.Name,
                $"'{RuleKeys.Reliability.Key}' is a probability under Rayleigh fading, and the scenario's is Rician. Set fading = \"rayleigh\", or leave it out.");
        }

        if (rate is not null && scenario.RateThresholdDb is double thresholdDb)
        {
            scenario = scenario.With(Radio.ScenarioKeys.Threshold, thresholdDb);
        }

        // A work limit cuts a solve at the same step on every machine, which a time limit would not.
        var solve = new SolveOptions { Rules = rules, Threads = 1, TimeLimit = null, WorkLimit = (long)study.Get(StudyKeys.WorkLimit) };
        SolveOptions? reference = study.Get(StudyKeys.ReferenceWork) is long work and > 0 ? solve with { Algorithm = Algorithm.Auto, WorkLimit = work } : null;
        return new StudyPoint(scenario, solve, reference, !study.IsScheduled ? null : new ScheduleOptions
        {
            Slots = (int)(long)study.Get(StudyKeys.Slots),
            Fairness = Enum.Parse<Fairness>((string)study.Get(StudyKeys.Fairness), ignoreCase: true),
            Window = (int)(long)study.Get(StudyKeys.Window),
            Traffic = StudyTraffic.Of(study),
        })
        {
            Goal = study.HasGoal ? Frames.GoalNames.Find((string)study.Get(StudyKeys.Goal)) : null,
            Plan = StudyPlans.OptionsOf(study, solve),
            WidestMargin = (bool)study.Get(StudyKeys.WidestMargin),
            ErrorDb = study.Get(StudyKeys.EstimateError) as double? ?? 0,
            MarginDb = study.Get(StudyKeys.Margin) as double? ?? 0,
        };
    }

    public SolveOptions OptionsOf(Algorithm algorithm, long seed) =>
        Solve with { Algorithm = algorithm, Seed = seed, WidestMargin = WidestMargin && algorithm.SeeksOptimum };

    /// <summary>What the algorithms see of a drop; null if they see the truth.</summary>
    public Estimator? EstimatorOf(long seed, long drop) => ErrorDb > 0 || MarginDb > 0 ? new Estimator(ErrorDb, MarginDb, Solve.Rules, new(seed, drop)) : null;

    /// <summary>What a one-slot solve sees of a drop. A reliability is planned on the mean gains.</summary>
    public Network NetworkOf(Radio.Drop drop) => Solve.Rules.Reliability is null ? drop.Slot(0) : drop.Mean;

    private static RateModel RateOf(Study study, string name) =>
        RateModel.Find(name) ?? study.LoadRates(name) ?? throw new ScenarioException(
            RuleKeys.Rate.Name, $"'{name}' names no rates. Use one of {string.Join(", ", RateModel.Names)}, or in a study file the path of a table.");
}
