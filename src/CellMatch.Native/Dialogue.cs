using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using CellMatch.Native.Wire;

namespace CellMatch.Native;

/// <summary>
/// Lets a run ask Python something. The run waits, while the caller's own thread fetches the question and brings the answer. So no Python
/// code runs on a thread of ours, and an exception in it only has to close the call.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class Dialogue
{
    private readonly Lock oneAtATime = new();
    private readonly SemaphoreSlim asked = new(0), answered = new(0);
    private Action<Request>? understand;
    private ExceptionDispatchInfo? failure;

    /// <summary>The one that waits for its answer.</summary>
    public Reply? Question { get; private set; }

    /// <param name="question">What Python gets.</param>
    /// <param name="take">Reads the answer, whose arrays last no longer than this does. What it throws is thrown here.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public void Ask(Reply question, Action<Request> take, CancellationToken cancellation)
    {
        lock (oneAtATime)
        {
            Question = question;
            understand = take;
            _ = asked.Release();
            answered.Wait(cancellation);
            failure?.Throw();
        }
    }

    /// <summary>The bytes of the next question; 0 if none came in this time, or the run has ended.</summary>
    public long Next(int milliseconds) => asked.Wait(milliseconds) ? Question?.Size ?? 0 : 0;

    public void Answer(ReadOnlySpan<byte> answer)
    {
        try
        {
            understand!(new Request(answer));
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        Question = null;
        _ = answered.Release();
    }

    /// <summary>Wakes the caller once the run has ended.</summary>
    public void End() => asked.Release();
}
