using CellMatch.Declarations;
using CellMatch.Radio;

namespace CellMatch.Studies;

/// <summary>A study laid out for work: its points and their groups, the column of each algorithm's metrics at a point, and its differences.</summary>
internal sealed class StudyPlan
{
    private IReadOnlyList<StudyPoint>? points;

    public StudyPlan(Study study)
    {
        (Study, PointCount) = (study, study.PointCount);
        Metrics = [.. Metric.All.Where(metric => metric.IsPartOf(study))];
        Contenders = study.Contenders;
        Columns = [.. Contenders.SelectMany((contender, index) =>
            Metrics.Where(metric => metric.Only is null || metric.Only == contender.Algorithm).Select(metric => (index, metric)))];
    }

    public Study Study { get; }

    /// <summary>False only for a study that was begun with checkpoints of version 1, which hold no differences and have no groups of points.</summary>
    public bool HasDifferences { get; private init; } = true;

    public PointGroups Groups => field ??= new PointGroups(Study, HasDifferences ? Study.ComparedAxes : []);

    /// <summary>The differences within each group.</summary>
    public Contrast[] Contrasts => field ??= HasDifferences ? Contrast.ListOf(this) : [];

    /// <summary>The units of all shards together.</summary>
    public long UnitCount => Groups.Count * Study.Drops;

    /// <summary>The columns of all points of a group.</summary>
    public int ValuesOfUnit => Groups.Size * Columns.Length;

    public int PointCount { get; }

    /// <summary>The drops of all points together.</summary>
    public long DropCount => PointCount * Study.Drops;

    /// <summary>What the index of an algorithm refers to.</summary>
    public IReadOnlyList<Contender> Contenders { get; }

    public Metric[] Metrics { get; }

    public (int Algorithm, Metric Metric)[] Columns { get; }

    /// <summary>Reads site files and checks every point on first use. A merge needs neither.</summary>
    /// <exception cref="ScenarioException">The keys are at odds.</exception>
    /// <exception cref="UnsupportedProblemException">An algorithm refuses some point.</exception>
    public IReadOnlyList<StudyPoint> Points => points ??= Prepare();

    /// <summary>-1 where the algorithm does not have the metric.</summary>
    public int ColumnOf(int algorithm, Metric metric) => Array.IndexOf(Columns, (algorithm, metric));

    public StudyPlan WithoutDifferences() => new(Study) { HasDifferences = false, points = points };

    /// <summary>One for each column of each point of a group, and then one for each contrast.</summary>
    public Tally[] NewGroupTallies() =>
    [
        .. Enumerable.Range(0, ValuesOfUnit).Select(at => new Tally(isRatio: Columns[at % Columns.Length].Metric.Base is not null)),
        .. Contrasts.Select(_ => new Tally(isRatio: false)),
    ];

    /// <summary>The first algorithm's answer on the first drop of the first point, with positions.</summary>
    public Solution Sample()
    {
        Network network = Points[0].NetworkOf(Points[0].Scenario.Generator.Draw(Study.Seed, 0, keepPositions: true));
        SolveOptions options = Points[0].OptionsOf(Study.Algorithms[0], DropEvaluator.SeedOf(Study.Seed, 0));
        return Points[0].EstimatorOf(Study.Seed, 0) is { } estimator
            ? Solver.Solve(estimator.EstimateOf(network, slot: 0), options with { Rules = estimator.Rules })
            : Solver.Solve(network, options);
    }

    private StudyPoint[] Prepare()
    {
        if (Study.ValuesOf(RuleKeys.SnrGap.Key)[0] is not null && !Study.RateNames.Contains(RateModel.ShannonName))
        {
            throw new ScenarioException(RuleKeys.SnrGap.Name, $"'{RuleKeys.SnrGap.Key}' is a part of Shannon's formula. Set rate = \"shannon\", or leave it out.");
        }

        if (Study.DifferenceKeys?.FirstOrDefault(name => !Study.Axes.Exists(axis => axis.Key.Name == name)) is string unswept)
        {
            throw new ScenarioException(unswept, $"'{unswept}' is not swept, so it has no values to take differences between. Sweep it, or leave it out.");
        }

        Study[] studies = [.. Enumerable.Range(0, PointCount).Select(point =>
            Study.Axes.Zip(Study.ValuesAt(point)).Aggregate(Study, (study, swept) => study.With(swept.First.Key, swept.Second)))];
        IEnumerable<Scenario> scenarios = Scenario.AcrossSweep([.. studies.Select(study => Study.LoadFiles(study.Scenario))]);
        StudyPoint[] prepared = [.. studies.Zip(scenarios, StudyPoint.Of)];
        StudyTraffic.Check(Study, prepared);
        StudyPlans.Check(Study);
        StudyKnowledge.Check(Study, prepared);
        Array.ForEach(prepared, Check);
        RequireUseOfThreshold(prepared);
        return prepared;
    }

    // A study's stored settings spell out the default, so only another value shows that an effect was meant.
    private static void RequireUseOfThreshold(StudyPoint[] points)
    {
        ScenarioKey key = ScenarioKeys.Threshold;
        bool isMeant = points.Any(point => point.Scenario.Given(key) is { } given && !given.Equals(Scenario.Paper.Get(key)));
        if (isMeant && points.All(point => point.Scenario.Survey is { UsesThreshold: false }))
        {
            throw new ScenarioException(key.Name, $"'{key}' has no effect here, because the file gives each user its own. Leave it out, or change that.");
        }
    }

    // What a point would be refused for is found before the work, not hours into it.
    private void Check(StudyPoint point)
    {
        if (point is { Goal: FrameGoal.Shortest, Schedule: not null })
        {
            throw new ScenarioException(
                StudyKeys.Goal.Name, $"A schedule has a set number of slots, so the goal 'shortest' cannot score it. Use 'max-min', or leave the schedule out.");
        }

        if (Contenders.DistinctBy(contender => contender.Name).Count() < Contenders.Count)
        {
            throw new ScenarioException(StudyKeys.Goal.Name, $"'{Contenders[^1].Name}' is the name of what stands beside the algorithms. Give your algorithm another name.");
        }

        if (point.Solve.Rules.Pairing == Pairing.Diagonal && point.Scenario.Given(ScenarioKeys.Off) is not null)
        {
            throw new ScenarioException(
                ScenarioKeys.Off.Name, $"Diagonal pairing goes by the cells' order, which '{ScenarioKeys.Off}' changes. Leave out one or the other.");
        }

        DropGenerator generator = point.Scenario.Generator;
        foreach (Algorithm algorithm in Study.Algorithms)
        {
            Rules rules = point.Solve.Rules;
            if (point.Plan is { } plan && Plans.PlanRefusals.Of(plan with { Solve = plan.Solve with { Algorithm = algorithm } }) is string reason)
            {
                throw new UnsupportedProblemException(reason);
            }

            if ((algorithm.RefusesSomeNetworks ? algorithm.Refusal(generator.Draw(Study.Seed, 0).Mean, rules) : algorithm.Refusal(rules)) is string refusal)
            {
                throw new UnsupportedProblemException(refusal);
            }
        }
    }
}
