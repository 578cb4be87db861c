namespace CellMatch.Portfolio;

/// <summary>
/// Lets the thread that called a solve attend to something else ten times a second, while it works and while it waits for its
/// <see cref="Workers"/>. Python needs this, since it runs signal handlers on its main thread alone.
/// </summary>
internal sealed class Polling : IDisposable
{
    public const int SliceMilliseconds = 100;

    [ThreadStatic]
    private static Polling? ofThread;

    private readonly Polling? outer = ofThread;
    private readonly Action poll;
    private long due = Environment.TickCount64 + SliceMilliseconds;

    /// <summary>Until it is disposed of, solves on this thread call the action. That must not throw, and may start a solve of its own.</summary>
    public Polling(Action poll)
    {
        this.poll = poll;
        ofThread = this;
    }

    /// <summary>Calls this thread's action, if it has one and a slice has passed.</summary>
    public static void PollIfDue()
    {
        if (ofThread is { } polling && Environment.TickCount64 >= polling.due)
        {
            polling.poll();
            polling.due = Environment.TickCount64 + SliceMilliseconds;
        }
    }

    public void Dispose() => ofThread = outer;
}
