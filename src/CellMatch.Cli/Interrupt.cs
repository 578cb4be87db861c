using System.Runtime.InteropServices;

namespace CellMatch.Cli;

/// <summary>
/// Ctrl-C and SIGTERM. Until a command takes <see cref="Token"/> it has nothing to save, and a signal ends it at once.
/// After that the first signal cancels the token, and a later one ends the process.
/// </summary>
internal static class Interrupt
{
    /// <summary>A wrapper such as <c>dotnet run</c> or <c>timeout</c> can deliver one key press twice within this time.</summary>
    private const int EchoMilliseconds = 500;

    private static readonly CancellationTokenSource Source = new();
    private static volatile bool isWatched;
    private static long firstSignalAt;

    public static CancellationToken Token
    {
        get
        {
            isWatched = true;
            return Source.Token;
        }
    }

    public static bool IsRequested => Source.IsCancellationRequested;

    public static IDisposable Listen() =>
        new Registrations(PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle));

    private static void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        long now = Environment.TickCount64, first = Interlocked.CompareExchange(ref firstSignalAt, now, 0);
        if (!isWatched || (first != 0 && now - first > EchoMilliseconds))
        {
            Environment.Exit(ExitCode.Interrupted);
        }

        Source.Cancel();
    }

    private sealed class Registrations(IDisposable interrupt, IDisposable terminate) : IDisposable
    {
        public void Dispose()
        {
            interrupt.Dispose();
            terminate.Dispose();
        }
    }
}
