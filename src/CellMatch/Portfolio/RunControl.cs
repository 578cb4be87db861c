using System.Diagnostics;

namespace CellMatch.Portfolio;

/// <summary>
/// The clock, the work budget, cancellation, progress and statistics of one solve. Work is counted in steps of roughly a nanosecond.
/// Only the thread that deals out the work changes it, so that a work limit cuts at a repeatable point.
/// </summary>
internal sealed class RunControl
{
    public const long StepsPerWorkUnit = 1000;
    private const long Unlimited = long.MaxValue / 4;

    private readonly long start;

    /// <summary>That of the whole run, which hears of every limit that cuts a part of it; null if this is that one.</summary>
    private readonly RunControl? root;
    private StopReason cutBy = StopReason.Algorithm;

    /// <summary>Whether its steps are all that the run has, and not a share of them.</summary>
    private bool hasWholeWork = true;
    private double limit;
    private ProgressReporter? reporter;
    private RunControl? payer;
    private MethodCounters? counters;

    public RunControl(TimeSpan? timeLimit, long? workLimit, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        start = Stopwatch.GetTimestamp();
        limit = timeLimit?.TotalSeconds ?? double.PositiveInfinity;
        reporter = progress is null ? null : new ProgressReporter(progress);
        Cancellation = cancellation;
        StepsLeft = workLimit < Unlimited / StepsPerWorkUnit ? workLimit.Value * StepsPerWorkUnit : Unlimited;
    }

    private RunControl(RunControl whole, long steps)
    {
        start = whole.start;
        root = whole.root ?? whole;
        hasWholeWork = false;
        limit = whole.limit;
        counters = whole.Counters;
        Cancellation = whole.Cancellation;
        StepsLeft = steps;
    }

    public double Seconds => (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;

    public double SecondsLeft => limit - Seconds;

    public CancellationToken Cancellation { get; }

    /// <summary>Whether the time is up or the caller has cancelled. Safe from any thread.</summary>
    public bool IsInterrupted
    {
        get
        {
            Polling.PollIfDue();
            return Cancellation.IsCancellationRequested ? Cut(StopReason.Cancellation) : Seconds >= limit && Cut(StopReason.TimeLimit);
        }
    }

    public long StepsLeft { get; private set; }

    public long StepsSpent { get; private set; }

    /// <summary>The steps that the limits roughly allow, from the options alone and so the same on every run.</summary>
    public long ExpectedSteps => (long)Math.Min(StepsLeft, StepsOfTimeLimit);

    /// <summary>The same for the time limit alone; infinite without one.</summary>
    public double StepsOfTimeLimit => limit * 1e9;

    /// <summary>How much work a loop may do between looks at the clock, and still keep a short limit closely.</summary>
    public long StepsBetweenLooks => (long)Math.Clamp(StepsOfTimeLimit / 64, 2_000, 100_000);

    public bool ShouldStop => StepsLeft <= 0 ? !hasWholeWork || Cut(StopReason.WorkLimit) : IsInterrupted;

    /// <summary>Those of the method that is running. They are made when first needed, which a solve of microseconds spares itself.</summary>
    public MethodCounters Counters
    {
        get => counters ??= new MethodCounters("");
        set => counters = value;
    }

    /// <summary>Those of the whole solve, once it has ended; null if nothing was measured.</summary>
    public MethodCounters? CountersIfAny => counters;

    /// <summary>Control of a nested solve: the same clock, a part of the work, and no progress reports. Its work is charged here too.</summary>
    public RunControl Part(long steps) => new(this, Math.Min(steps, StepsLeft)) { payer = this };

    /// <summary>Like <see cref="Part"/> with exactly these steps, which the caller counts in its turn when the work is done.</summary>
    public RunControl Apart(long steps) => new(this, steps);

    /// <summary>The same run with an earlier time limit, which leaves time for what follows.</summary>
    public RunControl EndingEarlier(double seconds) =>
        new(this, StepsLeft) { payer = this, reporter = reporter, limit = limit - seconds, hasWholeWork = hasWholeWork };

    /// <summary>Control of one of <see cref="ParallelLanes"/>, which has statistics of its own and is allowed work round by round.</summary>
    public RunControl ForLane() => new(this, steps: 0) { reporter = reporter, counters = null };

    /// <summary>Why the run ended. A limit counts only if some work was told of it.</summary>
    public StopReason ReasonFor(bool isProved) => isProved ? StopReason.Proof : cutBy;

    /// <summary>Notes that work was given up because a limit was near: the nearer one.</summary>
    public void NoteLimit()
    {
        if (!IsInterrupted)
        {
            _ = Cut(StepsLeft < SecondsLeft * 1e9 ? StopReason.WorkLimit : StopReason.TimeLimit);
        }
    }

    /// <summary>Replaces the steps that are left.</summary>
    public void Allow(long steps) => StepsLeft = steps;

    public void Spend(long steps)
    {
        StepsLeft -= steps;
        StepsSpent += steps;
        payer?.Spend(steps);
    }

    /// <summary>Begins a task of a method, which may improve an answer and a bound.</summary>
    public Measurement Measure(string method, BestKnown? best = null) => new(this, method, best);

    /// <summary>Reports the progress of a portfolio.</summary>
    public void Report(BestKnown best)
    {
        if (best.HasAnswer)
        {
            reporter?.Merge(best);
            Pulse();
        }
    }

    /// <summary>Reports the progress of an algorithm that maximises a sum by itself.</summary>
    public void Report(double objective, double bound)
    {
        reporter?.Note(objective, Criterion.LargestSum.CheckedBound(objective, bound));
        Pulse();
    }

    /// <summary>Passes on the latest report if one is due. Safe from any thread.</summary>
    public void Pulse() => reporter?.Pulse(Seconds);

    private bool Cut(StopReason reason)
    {
        (root ?? this).cutBy = reason;
        return true;
    }
}
