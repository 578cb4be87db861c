using System.Diagnostics;

namespace CellMatch.Solvers;

/// <summary>The clock, the work budget, cancellation and progress of one solve.</summary>
internal sealed class RunControl
{
    private const double SecondsBetweenReports = 0.1;
    private const long StepsPerWorkUnit = 1000;
    private const long Unlimited = long.MaxValue / 4;
    private readonly long start;
    private readonly double limit;
    private readonly IProgress<SolveProgress>? progress;
    private readonly RunControl? payer;
    private double nextReport = SecondsBetweenReports;
    private SolveProgress? latest;

    public RunControl(SolveOptions options, CancellationToken cancellation)
    {
        start = Stopwatch.GetTimestamp();
        limit = options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity;
        progress = options.Progress;
        Cancellation = cancellation;
        StepsLeft = options.WorkLimit < Unlimited / StepsPerWorkUnit ? options.WorkLimit.Value * StepsPerWorkUnit : Unlimited;
    }

    private RunControl(RunControl whole, long steps, bool chargesWhole)
    {
        payer = chargesWhole ? whole : null;
        start = whole.start;
        limit = whole.limit;
        Cancellation = whole.Cancellation;
        StepsLeft = steps;
    }

    public double Seconds => (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;

    public double SecondsLeft => limit - Seconds;

    public CancellationToken Cancellation { get; }

    /// <summary>Whether the time is up or the caller has cancelled. Safe from any thread.</summary>
    public bool IsInterrupted => Cancellation.IsCancellationRequested || Seconds >= limit;

    /// <summary>Work is counted in steps of roughly a nanosecond.</summary>
    public long StepsLeft { get; private set; }

    public long StepsSpent { get; private set; }

    /// <summary>The steps that the limits roughly allow, from the options alone and so the same on every run.</summary>
    public long ExpectedSteps => (long)Math.Min(StepsLeft, StepsOfTimeLimit);

    /// <summary>The same for the time limit alone; infinite without one.</summary>
    public double StepsOfTimeLimit => limit * 1e9;

    public bool ShouldStop => StepsLeft <= 0 || IsInterrupted;

    /// <summary>Control of a preliminary solve: the same clock, a part of the work, and no progress reports.</summary>
    public RunControl Part(long steps) => new(this, Math.Min(steps, StepsLeft), chargesWhole: true);

    /// <summary>Like <see cref="Part"/> for a task on another thread, whose work the caller charges when it is done.</summary>
    public RunControl Apart(long steps) => new(this, Math.Min(steps, StepsLeft), chargesWhole: false);

    /// <summary>Charges work. Only the coordinating thread calls it, so that a work limit cuts at a repeatable point.</summary>
    public void Spend(long steps)
    {
        StepsLeft -= steps;
        StepsSpent += steps;
        payer?.Spend(steps);
    }

    /// <summary>Notes the best answer and bound. Only the coordinating thread calls it.</summary>
    public void Report(double objective, double bound)
    {
        latest = new SolveProgress(default, objective, Math.Max(objective, bound));
        Pulse();
    }

    /// <summary>Passes on the latest report if one is due. Safe from any thread, and never from two at once.</summary>
    public void Pulse()
    {
        if (progress is null || latest is not { } report || Seconds < nextReport)
        {
            return;
        }

        lock (this)
        {
            double now = Seconds;
            if (now >= nextReport)
            {
                nextReport = now + SecondsBetweenReports;
                progress.Report(report with { Elapsed = TimeSpan.FromSeconds(now) });
            }
        }
    }
}
