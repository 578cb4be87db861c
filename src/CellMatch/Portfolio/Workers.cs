using System.Runtime.ExceptionServices;

namespace CellMatch.Portfolio;

/// <summary>Runs a loop on the calling thread and on pooled ones. Unlike <see cref="Parallel"/>, the caller keeps <see cref="Polling"/> while it waits.</summary>
internal static class Workers
{
    /// <summary>Returns when all workers that started have ended, and then throws the first failure.</summary>
    /// <param name="count">The most workers. The calling thread is number 0.</param>
    /// <param name="work">Takes tasks from a common supply until none is left, so a worker that starts late is not needed and may be left out.</param>
    public static void Run(int count, Action<int> work)
    {
        var running = new CountdownEvent(1);
        Exception? failure = null;
        for (int worker = 1; worker < count; worker++)
        {
            _ = ThreadPool.QueueUserWorkItem(JoinIn, worker, preferLocal: false);
        }

        Work(0);
        while (!running.Wait(Polling.SliceMilliseconds))
        {
            Polling.PollIfDue();
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        void JoinIn(int worker)
        {
            if (running.TryAddCount())
            {
                Work(worker);
            }
        }

        void Work(int worker)
        {
            try
            {
                work(worker);
            }
            catch (Exception error)
            {
                _ = Interlocked.CompareExchange(ref failure, error, null);
            }
            finally
            {
                _ = running.Signal();
            }
        }
    }
}
