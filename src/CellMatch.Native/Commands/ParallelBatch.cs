using System.Runtime.ExceptionServices;
using CellMatch.Portfolio;

namespace CellMatch.Native.Commands;

/// <summary>Runs the networks of a batch on several threads. Threads that a small batch leaves over go to the solves themselves.</summary>
/// <param name="count">The number of networks.</param>
/// <param name="threads">The most threads in all.</param>
internal sealed class ParallelBatch(int count, int threads)
{
    /// <summary>Neighbours go to one thread, so that threads seldom write to one cache line; but each thread gets many turns, to end together.</summary>
    private const int MostEachTurn = 32, FewestTurns = 64;

    private readonly int workers = Math.Min(count, threads);

    public int ThreadsEach => threads / workers;

    /// <summary>Runs the work for each network. A failure stops the others, and that of the first network is thrown.</summary>
    public void Run(Action<int, CancellationToken> work, CancellationToken cancellation)
    {
        if (count == 1)
        {
            work(0, cancellation);
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var failures = new SortedList<long, Exception>();
        int eachTurn = Math.Clamp(count / (workers * FewestTurns), 1, MostEachTurn);
        long taken = 0;
        Workers.Run(workers, _ =>
        {
            while (!stop.IsCancellationRequested && Interlocked.Read(ref taken) < count)
            {
                TakeTurn(Interlocked.Add(ref taken, eachTurn));
            }
        });
        if (failures.Count > 0)
        {
            ExceptionDispatchInfo.Throw(failures.Values[0]);
        }

        cancellation.ThrowIfCancellationRequested();

        // After a failure the solves return at once, and a turn is still finished so that no earlier failure is missed.
        void TakeTurn(long end)
        {
            for (long index = end - eachTurn; index < Math.Min(end, count) && !cancellation.IsCancellationRequested; index++)
            {
                try
                {
                    Polling.PollIfDue();
                    work((int)index, stop.Token);
                }
                catch (Exception error)
                {
                    lock (failures)
                    {
                        failures.Add(index, error);
                    }

                    stop.Cancel();
                    return;
                }
            }
        }
    }
}
