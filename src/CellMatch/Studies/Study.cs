using System.Collections.Immutable;
using CellMatch.Declarations;
using CellMatch.Radio;
using CellMatch.Studies;

namespace CellMatch;

/// <summary>
/// A Monte Carlo experiment: algorithms compared on the same random drops, at every combination of the swept keys.
/// The keys are those of study files. Immutable, and safe to share between threads.
/// </summary>
public sealed record Study
{
    internal const long MostDrops = 1_000_000_000_000;
    internal const int MostPoints = 10_000;

    /// <summary>A larger sweep compares only the keys that it names. The layout of checkpoints depends on this number, so it never changes.</summary>
    internal const int MostPointsToCompareAll = 200;

    /// <summary>The scenario that drops are drawn from; the paper's by default.</summary>
    public Scenario Scenario { get; init => field = value ?? throw new ArgumentNullException(nameof(Scenario)); } = Scenario.Paper;

    /// <summary>The algorithms to compare, no two of one name; <see cref="Algorithm.Exact"/> and <see cref="Algorithm.Mrcg"/> by default.</summary>
    public IReadOnlyList<Algorithm> Algorithms
    {
        get;
        init => field = value is { Count: > 0 } && !value.Contains(null) && value.DistinctBy(algorithm => algorithm.Name).Count() == value.Count ? [.. value]
            : throw new ArgumentException("A study needs at least one algorithm, and each name only once.", nameof(Algorithms));
    } = [Algorithm.Exact, Algorithm.Mrcg];

    /// <summary>The number of drops at each point of the sweep, from 1 to 10¹²; 1,000 by default.</summary>
    public long Drops
    {
        get;
        init => field = value is >= 1 and <= MostDrops
            ? value : throw new ArgumentOutOfRangeException(nameof(Drops), value, "The drops must be from 1 to 1e12.");
    } = 1000;

    /// <summary>The seed of the drops and of the randomised algorithms; 0 by default.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// The swept keys between whose values <see cref="StudyResult.Differences"/> are taken. By default, null, these are all of them in a sweep
    /// of up to 200 points, and none in a larger one.
    /// </summary>
    public IReadOnlyList<string>? DifferenceKeys
    {
        get;
        init => field = value is null ? null
            : value.Contains(null) ? throw new ArgumentException("A key needs a name.", nameof(DifferenceKeys)) : [.. value];
    }

    /// <summary>Whether <see cref="Run"/> fills <see cref="StudyResult.Drops"/>, so that memory grows with the drops. It is a study file's <c>per_drop</c>.</summary>
    public bool KeepsDrops
    {
        get => Output.PerDrop;
        init => Output = Output with { PerDrop = value };
    }

    /// <summary>The swept keys. The last one changes fastest from point to point.</summary>
    internal ImmutableList<SweepAxis> Axes { get; private init; } = [];

    /// <summary>Algorithms that see only this many of the first drops.</summary>
    internal ImmutableDictionary<Algorithm, long> FewerDrops { get; init; } = [];

    internal StudyOutput Output { get; init; } = new();

    /// <summary>Reads the files that a scenario names. This library reads none itself.</summary>
    internal Func<Scenario, Scenario> LoadFiles { get; init; } = scenario => scenario;

    /// <summary>Gets the table for a value of <c>rate</c> that is no name; null if there is none.</summary>
    internal Func<string, RateModel?> LoadRates { get; init; } = _ => null;

    /// <summary>Gets the traffic for a value of <c>trace</c>, the same object each time; null if it cannot.</summary>
    internal Func<string, Traffic?> LoadTrace { get; init; } = _ => null;

    /// <summary>The values of <c>rate</c> that ask for rates.</summary>
    internal IEnumerable<string> RateNames => ValuesOf(RuleKeys.Rate.Key).OfType<string>().Where(name => name != RuleKeys.None);

    internal bool IsScheduled => StudyKeys.OfSchedule.Any(Has);

    internal bool HasTraffic => StudyKeys.OfTraffic.Any(Has);

    /// <summary>Whether algorithms may see other gains or thresholds than those that score them.</summary>
    internal bool HasEstimates => Has(StudyKeys.EstimateError) || Has(StudyKeys.Margin);

    /// <summary>The swept keys whose values are compared, in the order of the sweep.</summary>
    internal IReadOnlyList<SweepAxis> ComparedAxes => Axes.FindAll(axis => DifferenceKeys?.Contains(axis.Key.Name) ?? PointCount <= MostPointsToCompareAll);

    internal bool HasGoal => Has(StudyKeys.Goal);

    internal bool HasPlans => StudyPlans.GoalsOf(this).Length > 0;

    /// <summary>Equal time may starve a user, and then has no length. Schedules have the best frame to stand beside.</summary>
    internal bool HasBaseline => HasGoal && !HasPlans && !IsScheduled && !ValuesOf(StudyKeys.Goal).Contains(Frames.GoalNames.Of(FrameGoal.Shortest));

    /// <summary>What the results compare: the algorithms, and if there is a goal, the best frame beside their schedules and the baseline.</summary>
    internal IReadOnlyList<Contender> Contenders =>
    [
        .. Algorithms.Select(algorithm => new Contender(algorithm.Name, DropsOf(algorithm), algorithm)),
        .. HasGoal && IsScheduled ? [new Contender(Contender.FrameName, Drops, null)] : Array.Empty<Contender>(),
        .. HasBaseline ? [new Contender(Contender.BaselineName, Drops, null)] : Array.Empty<Contender>(),
        .. StudyPlans.BaselinesOf(this).Select(name => new Contender(name, Drops, null)),
    ];

    internal bool HasSiteFiles => Scenario.Given(ScenarioKeys.SitesFile) is not null || IsSwept(ScenarioKeys.SitesFile);

    internal int PointCount => Axes.Aggregate(1, (count, axis) => count * axis.Values.Count);

    private ImmutableDictionary<ScenarioKey, object> Given { get; init; } = [];

    /// <summary>This study with a numeric key set: one of the scenario's, or such as <c>channels</c>, <c>work_limit</c> or <c>slots</c>.</summary>
    /// <exception cref="ScenarioException">The key is unknown, or does not take this value.</exception>
    public Study With(string key, double value) => With(StudyKeys.Named(key), value);

    /// <summary>This study with a key set from text, such as <c>fairness</c>.</summary>
    /// <exception cref="ScenarioException">The key is unknown, or does not take this value.</exception>
    public Study With(string key, string value) => With(StudyKeys.Named(key), value);

    /// <summary>This study with a key switched on or off, such as <c>power_control</c>.</summary>
    /// <exception cref="ScenarioException">The key is unknown, or does not take this value.</exception>
    public Study With(string key, bool value) => With(StudyKeys.Named(key), value);

    /// <summary>This study maximising these rates. The named ones can also be set and swept as the key <c>rate</c>.</summary>
    public Study WithRates(RateModel rate)
    {
        ArgumentNullException.ThrowIfNull(rate);
        Study named = With(RuleKeys.Rate.Key, rate.Name) with { LoadRates = name => name == rate.Name ? rate : LoadRates(name) };
        return rate.Gap is Ratio gap ? named.With(RuleKeys.SnrGap.Key, gap.Db) : named with { Given = named.Given.Remove(RuleKeys.SnrGap.Key) };
    }

    /// <summary>This study with queues that get this traffic. Poisson arrivals can also be set and swept as the keys <c>arrivals</c> and <c>load</c>.</summary>
    public Study WithTraffic(Traffic traffic)
    {
        ArgumentNullException.ThrowIfNull(traffic);
        Study without = this with { Given = Given.RemoveRange(StudyKeys.OfTraffic) };
        return traffic.Arrivals is double arrivals ? without.With(StudyKeys.Arrivals, arrivals)
            : traffic.Load is double load ? without.With(StudyKeys.Load, load)
            : without.With(StudyKeys.Trace, nameof(WithTraffic)) with { LoadTrace = name => name == nameof(WithTraffic) ? traffic : LoadTrace(name) };
    }

    /// <summary>This study with a key swept over numbers, texts or flags. The sweep replaces a value that was set, and an earlier sweep of that key.</summary>
    /// <exception cref="ScenarioException">The key is unknown, a value is wrong or repeated, or the study would have more than 10,000 points.</exception>
    public Study Sweep(string key, params IEnumerable<object> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var axis = new SweepAxis(StudyKeys.Named(key), values);
        Study swept = this with { Axes = Axes.RemoveAll(other => other.Key == axis.Key).Add(axis) };
        return swept.PointCount <= MostPoints ? swept
            : throw new ScenarioException(key, $"With '{key}' the sweep has more than {MostPoints} points. Sweep fewer values, or split the study.");
    }

    /// <summary>Runs the study in memory. The result does not depend on the number of threads.</summary>
    /// <param name="threads">The threads to use; null for all cores.</param>
    /// <param name="progress">Told the share done, from 0 to 1, several times a second.</param>
    /// <param name="cancellation">Stops the study.</param>
    /// <exception cref="ScenarioException">The keys are at odds, or there are too many drops to keep.</exception>
    /// <exception cref="UnsupportedProblemException">An algorithm refuses the size or the rules of some point.</exception>
    /// <exception cref="InfeasibleAnswerException">An algorithm of your own failed the verifier. It tells of the first such drop.</exception>
    /// <exception cref="OperationCanceledException">The study was stopped.</exception>
    public StudyResult Run(int? threads = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads ?? 1, 1, nameof(threads));
        var state = new ShardState(new StudyPlan(this), Shard.Whole);
        DropTable? kept = KeepsDrops ? new DropTable(state.Plan) : null;
        new ShardRun(state, kept is null ? null : kept.Write)
            .Run(threads ?? Environment.ProcessorCount, () => progress?.Report((double)state.DoneCount / state.UnitCount), cancellation);
        return new StudyResult(state.Plan, state.Tallies) { KeptRows = kept?.Rows() };
    }

    internal Study With(ScenarioKey key, object value) => StudyKeys.Contains(key)
        ? this with { Given = Given.SetItem(key, StudyKeys.Coerce(key, value)) }
        : this with { Scenario = Scenario.With(key, value) };

    /// <summary>The value of one of the <see cref="StudyKeys"/> where it is not swept.</summary>
    internal object Get(ScenarioKey key) => Given.GetValueOrDefault(key) ?? key.Default?.Invoke(Scenario)!;

    /// <summary>Whether one of the <see cref="StudyKeys"/> is set or swept.</summary>
    internal bool Has(ScenarioKey key) => Given.ContainsKey(key) || IsSwept(key);

    internal bool IsSwept(ScenarioKey key) => Axes.Exists(axis => axis.Key == key);

    /// <summary>Every value that one of the <see cref="StudyKeys"/> takes.</summary>
    internal IReadOnlyList<object> ValuesOf(ScenarioKey key) => Axes.Find(axis => axis.Key == key)?.Values ?? [Get(key)];

    internal long DropsOf(Algorithm algorithm) => Math.Min(Drops, FewerDrops.GetValueOrDefault(algorithm, Drops));

    /// <summary>The swept keys' values at a point.</summary>
    internal object[] ValuesAt(int point) => [.. Axes.Zip(PlacesAt(point), (axis, place) => axis.Values[place])];

    /// <summary>The place of each of those among its key's values.</summary>
    internal int[] PlacesAt(int point)
    {
        var places = new int[Axes.Count];
        for (int axis = Axes.Count - 1; axis >= 0; axis--)
        {
            (point, places[axis]) = Math.DivRem(point, Axes[axis].Values.Count);
        }

        return places;
    }
}
