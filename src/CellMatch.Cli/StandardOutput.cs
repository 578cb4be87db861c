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
    private readonly Timer timer;
    private IOException? failure;

    public StandardOutput()
    {
        Stream = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
        Text = AtomicFile.TextOver(Stream);
        timer = new Timer(_ => TryFlush(), null, FlushEvery, FlushEvery);
    }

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

    /// <exception cref="IOException">Some of the output could not be written, now or earlier.</exception>
    public void Flush()
    {
        TryFlush();
        if (failure is not null)
        {
            throw new IOException($"Standard output cannot be written: {failure.Message}", failure);
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        TryFlush();
    }

    private void TryFlush() => Write(() =>
    {
        try
        {
            Text.Flush();
        }
        catch (IOException error)
        {
            failure ??= error;
        }
    });
}
