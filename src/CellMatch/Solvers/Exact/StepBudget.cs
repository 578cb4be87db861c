namespace CellMatch.Solvers.Exact;

/// <summary>
/// The steps that a search may take. Searches that race on one problem share a budget, and each that finishes lowers it to
/// its own count. The fewest steps win, so the winner does not depend on which thread came first.
/// </summary>
internal sealed class StepBudget(long limit)
{
    private long limit = limit;

    public long Limit
    {
        get => Volatile.Read(ref limit);
        set => Volatile.Write(ref limit, value);
    }

    public void LowerTo(long steps)
    {
        for (long seen = Limit; steps < seen; seen = Limit)
        {
            _ = Interlocked.CompareExchange(ref limit, steps, seen);
        }
    }
}
