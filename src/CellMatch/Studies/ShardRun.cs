using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace CellMatch.Studies;

/// <summary>Takes the values of consecutive units, by point and column; NaN where an algorithm skipped the drop. Called from several threads.</summary>
internal delegate void RowSink(long firstUnit, ReadOnlySpan<double> values);

/// <summary>Works through what a shard has left, on several threads.</summary>
/// <param name="state">What is done so far. It grows as the work goes on.</param>
/// <param name="rows">Gets each unit's values before the unit counts as done; null if nobody wants them.</param>
internal sealed class ShardRun(ShardState state, RowSink? rows)
{
    private static readonly TimeSpan TickEvery = TimeSpan.FromMilliseconds(100), CommitEvery = TimeSpan.FromMilliseconds(100);

    private readonly WorkQueue queue = new(state);
    private Exception? failure;

    /// <summary>Returns when the shard is complete. However it ends, no thread works on afterwards, and the state holds only whole drops.</summary>
    /// <param name="threads">The number of working threads.</param>
    /// <param name="tick">Called on this thread several times a second, and at the end.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="OperationCanceledException">The work was stopped before its end.</exception>
    public void Run(int threads, Action tick, CancellationToken cancellation)
    {
        // The points are prepared and checked on first use, which must come before the threads.
        _ = state.Plan.Points;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Thread[] workers = [.. Enumerable.Range(0, (int)Math.Min(threads, state.UnitCount - state.DoneCount))
            .Select(_ => new Thread(() => Guard(() => Work(stop.Token), stop)) { IsBackground = true })];
        Array.ForEach(workers, worker => worker.Start());
        foreach (Thread worker in workers)
        {
            while (!worker.Join(TickEvery))
            {
                Guard(tick, stop);
            }
        }

        if (failure is InfeasibleAnswerException { Drop: long failedDrop })
        {
            ThrowFirstInfeasibleAnswer(failedDrop, cancellation);
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        tick();
        if (!state.IsComplete)
        {
            throw new OperationCanceledException(cancellation);
        }
    }

    private void Guard(Action step, CancellationTokenSource stop)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            _ = Interlocked.CompareExchange(ref failure, error, null);
            stop.Cancel();
        }
    }

    // Threads meet drops in no fixed order, and the drop that is reported must not depend on that. Each group's drops are taken in
    // rising order, so up to the number of the failed drop there is little left to try.
    private void ThrowFirstInfeasibleAnswer(long failedDrop, CancellationToken cancellation)
    {
        long drops = state.Plan.Study.Drops;
        var untried =
            from point in Enumerable.Range(0, state.Plan.PointCount)
            let first = state.Plan.Groups.PlaceOf(point).Group * drops
            from range in state.Done.Missing(state.Shard.UnitsAmong(first), state.Shard.UnitsAmong(first + failedDrop + 1))
            from unit in Enumerable.Sequence(range.Start, range.End - 1, 1L)
            let drop = state.Shard.DropOf(unit, drops)
            orderby drop, point
            select (point, drop);
        var evaluator = new DropEvaluator(state.Plan, cancellation);
        foreach (var (point, drop) in untried)
        {
            if (!evaluator.Evaluate(point, drop))
            {
                return;
            }
        }
    }

    private void Work(CancellationToken stop)
    {
        StudyPlan plan = state.Plan;
        var evaluator = new UnitEvaluator(plan, stop);
        Tally[] tallies = plan.NewGroupTallies();
        double[] values = new double[rows is null ? 0 : queue.LargestBlock * plan.ValuesOfUnit];
        while (!stop.IsCancellationRequested && queue.TryTake(out Block block))
        {
            long began = Stopwatch.GetTimestamp();
            for (long start = block.Start, unit = start; start < block.End && !stop.IsCancellationRequested; start = unit)
            {
                // A block that turns out slow is committed piece by piece, so that a kill loses little of it.
                long due = Environment.TickCount64 + (long)CommitEvery.TotalMilliseconds;
                while (unit < block.End && Environment.TickCount64 < due && evaluator.Evaluate(block.Group, state.Shard.DropOf(unit, plan.Study.Drops)))
                {
                    evaluator.AddTo(tallies);
                    if (rows is not null)
                    {
                        evaluator.Values.CopyTo(values.AsSpan((int)(unit - start) * plan.ValuesOfUnit));
                    }

                    unit++;
                }

                if (unit > start)
                {
                    rows?.Invoke(start, values.AsSpan(0, (int)(unit - start) * plan.ValuesOfUnit));
                    state.Commit(block.Group, start, unit, tallies);
                }
            }

            queue.Took(block, Stopwatch.GetElapsedTime(began).TotalSeconds);
        }
    }
}
