namespace CellMatch.Portfolio;

/// <summary>
/// Runs numbered tasks on several threads, each with its own tools. A task's result may depend on its number but not on its
/// thread, and the caller uses the results in a fixed order; that is what makes answers the same at any thread count.
/// </summary>
internal sealed class Crew<TTools>(int threads, Func<TTools> makeTools)
{
    /// <summary>Less work than this is done before another thread has woken.</summary>
    private const long LeastStepsToShare = 200_000;

    private readonly List<TTools> tools = [];

    public void Run(int taskCount, Action<TTools, int> task) => Run(taskCount, long.MaxValue, task);

    /// <summary>Runs tasks that will take about this many steps in all.</summary>
    public void Run(int taskCount, long expectedSteps, Action<TTools, int> task)
    {
        int workers = Math.Min(expectedSteps < LeastStepsToShare ? 1 : threads, taskCount);
        int next = -1;
        while (tools.Count < workers)
        {
            tools.Add(makeTools());
        }

        if (workers <= 1)
        {
            Work(0);
            return;
        }

        Workers.Run(workers, Work);

        void Work(int worker)
        {
            for (int number = Interlocked.Increment(ref next); number < taskCount; number = Interlocked.Increment(ref next))
            {
                task(tools[worker], number);
            }
        }
    }
}
