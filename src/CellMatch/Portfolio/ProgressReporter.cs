namespace CellMatch.Portfolio;

/// <summary>Tells a caller of the answer and bound a few times a second. Safe from any thread, and never calls from two at once.</summary>
internal sealed class ProgressReporter(IProgress<SolveProgress> progress)
{
    private const double SecondsBetweenReports = 0.1;

    private readonly Lock gate = new();
    private SolveProgress? latest;
    private double nextReport = SecondsBetweenReports;

    public void Note(double value, double bound)
    {
        lock (gate)
        {
            latest = new SolveProgress(default, value, bound);
        }
    }

    /// <summary>Keeps what is better of the last note, since one lane may be ahead with the answer and another with the bound.</summary>
    public void Merge(BestKnown best)
    {
        lock (gate)
        {
            double value = best.Criterion.Better(best.Value, latest?.Objective ?? best.Value);
            double bound = best.Criterion.Tighter(best.Bound, latest?.Bound ?? best.Bound);
            Note(value, best.Criterion.CheckedBound(value, bound));
        }
    }

    /// <summary>Passes on the last note if one is due at this time.</summary>
    public void Pulse(double seconds)
    {
        if (seconds < nextReport)
        {
            return;
        }

        lock (gate)
        {
            if (seconds >= nextReport && latest is { } report)
            {
                nextReport = seconds + SecondsBetweenReports;
                progress.Report(report with { Elapsed = TimeSpan.FromSeconds(seconds) });
            }
        }
    }
}
