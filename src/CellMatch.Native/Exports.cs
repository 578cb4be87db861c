using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using CellMatch.Portfolio;

namespace CellMatch.Native;

/// <summary>
/// The C interface, which only the Python package of the same version uses. A call is opened, run, read and closed by its ticket.
/// Any thread may close it at any time, which cancels a run. No exception leaves these functions, since it would end the process.
/// </summary>
internal static unsafe class Exports
{
    private static readonly ConcurrentDictionary<long, Call> Calls = new();
    private static long lastTicket;

    static Exports() => OptionText.IsPython = true;

    [UnmanagedCallersOnly(EntryPoint = "cellmatch_open")]
    public static long Open() => Keep(new Call());

    /// <summary>The bytes of the reply; 0 if the call was closed.</summary>
    /// <param name="ticket">From <see cref="Open"/>.</param>
    /// <param name="request">See <see cref="Wire.Request"/>.</param>
    /// <param name="length">Its bytes.</param>
    [UnmanagedCallersOnly(EntryPoint = "cellmatch_run")]
    public static long Run(long ticket, byte* request, int length) =>
        Calls.TryGetValue(ticket, out Call? call) ? call.Run(new ReadOnlySpan<byte>(request, length)) : 0;

    /// <summary>
    /// A whole small call, for Python's main thread, which holds the interpreter's lock on entry and on return. Its signal handlers run
    /// meanwhile, and one that raises cancels the call. A reply that fits is copied to the buffer. For any other that gets a ticket, to read and close.
    /// </summary>
    /// <returns>As for <see cref="Run"/>.</returns>
    [UnmanagedCallersOnly(EntryPoint = "cellmatch_run_hearing_signals")]
    public static long RunHearingSignals(byte* request, int length, Interpreter* python, byte* buffer, int capacity)
    {
        var call = new Call();
        nint thread = python->ReleaseLock();
        using var polling = new Polling(() =>
        {
            // No Python code may run while an exception waits to be raised.
            if (!call.IsCancelled && !python->HandleSignals(thread))
            {
                call.Cancel();
            }
        });
        long size = call.Run(new ReadOnlySpan<byte>(request, length));
        if (size > capacity)
        {
            *(long*)buffer = Keep(call);
        }
        else if (size > 0)
        {
            call.Reply!.CopyTo(buffer);
        }

        python->TakeLock(thread);
        return size;
    }

    /// <summary>Copies the reply or the question, as <see cref="Wire.Reply"/> lays it out.</summary>
    [UnmanagedCallersOnly(EntryPoint = "cellmatch_read")]
    public static void Read(long ticket, byte* destination) => Calls.GetValueOrDefault(ticket)?.Message?.CopyTo(destination);

    /// <inheritdoc cref="Dialogue.Next"/>
    [UnmanagedCallersOnly(EntryPoint = "cellmatch_ask")]
    public static long Ask(long ticket, int milliseconds) => Calls.GetValueOrDefault(ticket)?.Dialogue.Next(milliseconds) ?? 0;

    /// <summary>Answers the question that was read, in the form of a request.</summary>
    [UnmanagedCallersOnly(EntryPoint = "cellmatch_answer")]
    public static void Answer(long ticket, byte* answer, int length) => Calls.GetValueOrDefault(ticket)?.Dialogue.Answer(new ReadOnlySpan<byte>(answer, length));

    [UnmanagedCallersOnly(EntryPoint = "cellmatch_close")]
    public static void Close(long ticket)
    {
        if (Calls.TryRemove(ticket, out Call? call))
        {
            call.Cancel();
        }
    }

    private static long Keep(Call call)
    {
        long ticket = Interlocked.Increment(ref lastTicket);
        Calls[ticket] = call;
        return ticket;
    }
}
