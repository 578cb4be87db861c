using System.Runtime.InteropServices;
using CellMatch.Formats;

namespace CellMatch.Cli;

/// <summary>
/// Standard output, buffered so that 100,000 short results cost few system calls, and flushed on a timer so that one slow
/// solve does not hold back those before it.
/// </summary>
internal sealed class StandardOutput : IDisposable
{
    private static readonly TimeSpan FlushEvery = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly ConsoleStream console = new(Destination()) { Wait = Interrupt.ForOutput };
    private volatile bool isClosed, isPipeBroken;

    public StandardOutput()
    {
        Stream = new BufferedStream(console, 1 << 16);
        Text = AtomicFile.TextOver(Stream);

        // A timer would start the thread pool, which takes longer than a small solve.
        new Thread(FlushUntilClosed) { IsBackground = true }.Start();
    }

    /// <summary>Where the bytes go. Tests that run commands in their own process replace it, since the console offers that only for text.</summary>
    public static Func<Stream> Destination { get; set; } = Console.OpenStandardOutput;

    /// <summary>Use it, or <see cref="Text"/>, only inside <see cref="Write"/>.</summary>
    public Stream Stream { get; }

    public TextWriter Text { get; }

    public void Write(Action write)
    {
        lock (gate)
        {
            write();
        }
    }

    /// <summary>Whether further output would go nowhere: a write failed, or nobody reads any more, as after <c>| head -1</c>.</summary>
    public bool IsAbandoned => isPipeBroken || console.Failure is not null;

    /// <exception cref="IOException">Some of the output could not be written, now or earlier.</exception>
    public void Flush()
    {
        TryFlush();
        if (console.Failure is { } failure)
        {
            throw failure;
        }
    }

    /// <summary>Keeps a failure for <see cref="Flush"/>.</summary>
    public void TryFlush() => Write(() =>
    {
        Text.Flush();
        isPipeBroken = PipeIsBroken();
    });

    public void Dispose()
    {
        isClosed = true;
        TryFlush();
    }

    private void FlushUntilClosed()
    {
        while (!isClosed)
        {
            Thread.Sleep(FlushEvery);
            TryFlush();
        }
    }

    // The console's stream hides a closed pipe from its writers.
    private static bool PipeIsBroken()
    {
        const short ErrorOrHangUp = 0x8 | 0x10;
        var request = new PollRequest { Descriptor = 1 };
        return OperatingSystem.IsLinux() && Poll(ref request, 1, 0) > 0 && (request.Happened & ErrorOrHangUp) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    /// <summary>POSIX's <c>struct pollfd</c>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted, Happened;
    }
}
