using CellMatch.Frames.Goals;

namespace CellMatch.Frames;

/// <summary>What the subsolvers of one lane of a frame share.</summary>
/// <param name="number">Keeps its random streams apart from those of other lanes.</param>
/// <param name="best">The lane's own.</param>
/// <param name="start">Slots that serve each user once.</param>
/// <param name="options">The options.</param>
/// <param name="control">The lane's own.</param>
internal sealed class FrameState(int number, BestFrame best, Draft start, FrameOptions options, RunControl control) : ILaneState
{
    private int streams;

    public BestFrame Best { get; } = best;

    BestKnown ILaneState.Best => Best;

    /// <summary>Slots that serve each user once, for local search to start from.</summary>
    public Draft Start { get; } = start;

    public FrameOptions Options { get; } = options;

    public RunControl Control { get; } = control;

    public Goal Goal => Best.Goal;

    public FrameProblem Problem => Goal.Problem;

    /// <summary>Whether columns come from local search too. Otherwise the algorithm must find them all, as a baseline should.</summary>
    public bool PricesLocally => Options.Solve.Algorithm == Algorithm.Auto || Options.Solve.Algorithm == Algorithm.Search;

    /// <summary>Whether column generation over all users is quick enough to need no help.</summary>
    public bool IsSmall => Problem.Users.Length <= Prices.FullColumnGeneration.MostUsersUnaided;

    /// <summary>Whether the users are few enough for a master over all of them.</summary>
    public bool HasMaster => Problem.Users.Length <= Prices.RestrictedMaster.MostUsers;

    /// <summary>Whether a master shares time under rates for max-min. Equal slots are too coarse for that, and cliques say little.</summary>
    public bool HasRateMaster => HasMaster && Goal is MaxMinGoal && Problem.Rules.Rate is not null;

    /// <summary>Whether a fair scheduler anneals the slots. It knows only full powers, which suit Shannon rates alone, and without rates it gains less for max-min than covering does.</summary>
    public bool SchedulesFairly => !IsSmall && PricesLocally && Problem.Rules is { PowerControl: false } or { HasContinuousPowers: true }
        && (Goal is ProportionalGoal || (Goal is MaxMinGoal && Problem.Rules.Rate is not null));

    public RandomStream NewRandom() => new(Options.Solve.Seed, number, streams++);
}
