using System.Diagnostics;

namespace CellMatch.Solvers;

/// <summary>The clock, the work budget, cancellation and progress of one solve.</summary>
internal sealed class RunControl(SolveOptions options, CancellationToken cancellation)
{
    private const double SecondsBetweenReports = 0.1;
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly double limit = options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity;
    private double nextReport = SecondsBetweenReports;

    public double Seconds => (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;

    public double SecondsLeft => limit - Seconds;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether the time is up or the caller has cancelled. Safe from any thread.</summary>
    public bool IsInterrupted => cancellation.IsCancellationRequested || Seconds >= limit;

    /// <summary>Work is counted in steps of roughly a nanosecond.</summary>
    public long StepsLeft { get; private set; } = Math.Min(options.WorkLimit ?? long.MaxValue, long.MaxValue / 4000) * 1000;

    public bool ShouldStop => StepsLeft <= 0 || IsInterrupted;

    /// <summary>Charges work. Only the coordinating thread calls it, so that a work limit cuts at a repeatable point.</summary>
    public void Spend(long steps) => StepsLeft -= steps;

    public void Report(double objective, double bound)
    {
        if (options.Progress is { } progress && Seconds is double now && now >= nextReport)
        {
            nextReport = now + SecondsBetweenReports;
            progress.Report(new SolveProgress(TimeSpan.FromSeconds(now), objective, Math.Max(objective, bound)));
        }
    }
}
