namespace CellMatch;

/// <summary>What a plan is for, what it may choose from, and how to search for it.</summary>
public sealed record PlanOptions
{
    internal const int MostPowerSteps = 32;

    internal const double DefaultBiasDb = 6, LowestStepDb = -200;

    /// <summary>What to optimise; <see cref="PlanGoal.Coverage"/> by default.</summary>
    public PlanGoal Goal
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Goal), value, "There is no such goal.");
    }

    /// <summary>The algorithm, limits, seed and progress. Of its rules a plan takes the number of channels, and under balance the rates.</summary>
    public SolveOptions Solve { get; init => field = value ?? throw new ArgumentNullException(nameof(Solve)); } = new();

    /// <summary>
    /// The numbers of the channels, such as 1, 6 and 11. Null for 1 to <see cref="Rules.Channels"/>; or, if that is 1, for the channels that
    /// <see cref="Today"/> uses.
    /// </summary>
    public IReadOnlyList<int>? Channels
    {
        get;
        init => field = value is null ? null
            : value.Count is >= 1 and <= Rules.MaxChannels && value.All(channel => Cell.IsChannel(channel)) && value.Distinct().Count() == value.Count
            ? new ValueList<int>(value)
            : throw new ArgumentOutOfRangeException(nameof(Channels), $"Give 1 to 1024 different channels, each {Cell.ChannelRange}.");
    }

    /// <summary>What a cell may add to its own power: up to 32 different steps from -200 to 0 dB. By default 0 alone.</summary>
    public IReadOnlyList<double> PowerStepsDb
    {
        get;
        init => field = value is { Count: >= 1 and <= MostPowerSteps } && value.All(step => step is >= LowestStepDb and <= 0) && value.Distinct().Count() == value.Count
            ? new ValueList<double>(value.OrderDescending())
            : throw new ArgumentOutOfRangeException(nameof(PowerStepsDb), "Give 1 to 32 different steps, each from -200 to 0 dB.");
    } = new ValueList<double>([0]);

    /// <summary>Under <see cref="PlanGoal.Coverage"/>, the most that the cells which are on may cost; null for no limit.</summary>
    public double? Budget
    {
        get;
        init => field = value is null or (>= 0 and <= double.MaxValue)
            ? value : throw new ArgumentOutOfRangeException(nameof(Budget), value, "The budget must be 0 or more.");
    }

    /// <summary>Under <see cref="PlanGoal.Cheapest"/>, the share of the weight in reach to serve: above 0 and at most 1. Null for all of it.</summary>
    public double? Cover
    {
        get;
        init => field = value is null or (> 0 and <= 1)
            ? value : throw new ArgumentOutOfRangeException(nameof(Cover), value, "The share must be above 0 and at most 1.");
    }

    /// <summary>The least signal that covers a free user; null for none.</summary>
    public Power? MinSignal { get; init; }

    /// <summary>The switchable cells that are on today; null if that is not known. They are the baseline, and what balance keeps.</summary>
    public IReadOnlyList<CellSetting>? Today { get; init => field = value is null ? null : new ValueList<CellSetting>(value); }

    /// <summary>The most cells whose setting may differ from <see cref="Today"/>; null for no limit.</summary>
    public int? MaxChanges
    {
        get;
        init => field = value < 0 ? throw new ArgumentOutOfRangeException(nameof(MaxChanges), value, "The most changes must be 0 or more.") : value;
    }

    /// <summary>Under <see cref="PlanGoal.Balance"/>, what the baseline of range expansion adds to the switchable cells; null for 6 dB.</summary>
    public Ratio? Bias { get; init; }

    internal double BiasFactor => Bias?.Linear ?? Decibels.ToLinear(DefaultBiasDb);

    /// <summary>The numbers of the channels, with the defaults resolved.</summary>
    internal int[] ChannelNumbers() =>
        Channels is not null ? [.. Channels]
        : Solve.Rules.Channels == 1 && Today is { Count: > 0 } ? [.. Today.Select(setting => setting.Channel).Distinct().Order()]
        : [.. Enumerable.Range(1, Solve.Rules.Channels)];
}
