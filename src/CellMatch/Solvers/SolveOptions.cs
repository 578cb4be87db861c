namespace CellMatch;

/// <summary>How to solve: the algorithm, the problem's rules, limits, seed and progress.</summary>
public sealed record SolveOptions
{
    /// <summary>The algorithm; <see cref="Algorithm.Auto"/> by default.</summary>
    public Algorithm Algorithm { get; init => field = value ?? throw new ArgumentNullException(nameof(Algorithm)); } = Algorithm.Auto;

    /// <summary>The problem posed; the paper's by default.</summary>
    public Rules Rules { get; init => field = value ?? throw new ArgumentNullException(nameof(Rules)); } = Rules.Default;

    /// <summary>The wall-clock limit, 10 seconds by default; null or <see cref="Timeout.InfiniteTimeSpan"/> for none. At the limit the best answer and bound are returned.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value == Timeout.InfiniteTimeSpan ? null
            : value < TimeSpan.Zero ? throw new ArgumentOutOfRangeException(nameof(TimeLimit), value, "The time limit must not be negative.") : value;
    } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// A limit on counted work; none by default. A unit is roughly a microsecond of one core. Unlike a time limit, it cuts
    /// a run at the same point on every machine and at every thread count.
    /// </summary>
    public long? WorkLimit
    {
        get;
        init => field = value <= 0 ? throw new ArgumentOutOfRangeException(nameof(WorkLimit), value, "The work limit must be above 0.") : value;
    }

    /// <summary>The most threads to use; all cores by default. Small networks use one. The answer does not depend on it.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(Threads), value, "At least one thread is needed.");
    } = Environment.ProcessorCount;

    /// <summary>The seed of the randomised algorithms; 0 by default.</summary>
    public long Seed { get; init; }

    /// <summary>An earlier answer. It is repaired where it no longer holds, and stays unless a better answer is found. None by default.</summary>
    public Start? StartFrom { get; init; }

    /// <summary>How much less a link is worth if its pair of user and cell is not in <see cref="StartFrom"/>. Without a start it has no effect. 0 by default.</summary>
    public double HandoverCost
    {
        get;
        init => field = value is >= 0 and <= Decibels.LinearLimit ? value
            : throw new ArgumentOutOfRangeException(nameof(HandoverCost), value, "The handover cost must be from 0 to 1e50.");
    }

    /// <summary>
    /// Whether to return, of the best answers, the one whose least SINR over threshold is largest, to 0.01 dB. Protected users count too. The
    /// optimum is proved first, and the limits are for both steps. False by default.
    /// </summary>
    public bool WidestMargin { get; init; }

    /// <summary>Told the best answer and bound during long solves, a few times a second, from a solver's thread.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Why the algorithm or the rules do not take <see cref="WidestMargin"/>, with a remedy; null if they do, or if it is not asked for.</summary>
    internal string? MarginRefusal => WidestMargin ? Solvers.Margins.WidestMargin.Refusal(this) : null;

    /// <summary>Starts the clock of a run under these limits.</summary>
    internal RunControl Start(CancellationToken cancellation) => new(TimeLimit, WorkLimit, Progress, cancellation);
}
