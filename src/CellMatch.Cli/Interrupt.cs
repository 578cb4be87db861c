using System.Runtime.InteropServices;
using CellMatch.Formats;

namespace CellMatch.Cli;

/// <summary>
/// Ctrl-C, and the other signals that would end the process. Until a command takes <see cref="Token"/> it has nothing to save, and a signal
/// ends it at once. After that the first signal cancels the token, and a later one ends the process. No draft is left either way.
/// </summary>
/// <remarks>A command that is blocked on a pipe cannot see the token. Another thread then runs its <see cref="SaveWhenBlocked"/>, and ends the process.</remarks>
internal static class Interrupt
{
    /// <summary>A wrapper such as <c>dotnet run</c> or <c>timeout</c> can deliver one key press twice within this time.</summary>
    private const int EchoMilliseconds = 500;

    private const int PollMilliseconds = 50;

    /// <summary>The numbers that Linux and macOS share. .NET has no names for them.</summary>
    private const PosixSignal Alarm = (PosixSignal)14, ProcessorTimeLimit = (PosixSignal)24, FileSizeLimit = (PosixSignal)25;

    private static readonly CancellationTokenSource Source = new();

    /// <summary>Never disposed of: a signal that is handled just after its command has ended would then kill the process.</summary>
    private static readonly List<PosixSignalRegistration> Registrations = [];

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

    /// <summary>Saves the running command's finished work. It is called from another thread.</summary>
    public static Action? SaveWhenBlocked { get; set; }

    /// <summary>A write to standard output. A slow reader still gets the answer, and only one that has stopped reading is given up.</summary>
    public static Wait ForOutput { get; } = new(patienceMilliseconds: 2000);

    private static Wait ForInput { get; } = new(patienceMilliseconds: 0);

    public static void Listen()
    {
        List<PosixSignal> ending = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        if (!OperatingSystem.IsWindows())
        {
            var (firstUserSignal, secondUserSignal) = OperatingSystem.IsLinux() ? (10, 12) : (30, 31);
            ending.AddRange(Alarm, ProcessorTimeLimit, (PosixSignal)firstUserSignal, (PosixSignal)secondUserSignal);

            // The write then fails, as on a full disk.
            Registrations.Add(PosixSignalRegistration.Create(FileSizeLimit, signal => signal.Cancel = true));
        }

        foreach (PosixSignal signal in ending)
        {
            Registrations.Add(PosixSignalRegistration.Create(signal, Handle));
        }
    }

    /// <summary>Prints for a <see cref="SaveWhenBlocked"/>. It gives up after a second, since the console may be what is blocked.</summary>
    public static void PrintUnlessBlocked(Action print) => Task.Run(print).Wait(TimeSpan.FromSeconds(1));

    /// <summary>The items of an input. An interrupt does not wait for the next one.</summary>
    public static IEnumerable<T> Reading<T>(IEnumerable<T> input)
    {
        using IEnumerator<T> items = input.GetEnumerator();
        while (MoveNext())
        {
            yield return items.Current;
        }

        bool MoveNext()
        {
            using Wait wait = ForInput.Begin();
            return items.MoveNext();
        }
    }

    private static void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        long now = Environment.TickCount64, first = Interlocked.CompareExchange(ref firstSignalAt, now, 0);
        if (!isWatched || (first != 0 && now - first > EchoMilliseconds))
        {
            End();
        }

        Source.Cancel();
        if (first == 0)
        {
            new Thread(EndWhenBlocked) { IsBackground = true }.Start();
        }
    }

    private static void EndWhenBlocked()
    {
        do
        {
            Thread.Sleep(PollMilliseconds);
        }
        while (!ForInput.IsOverdue && !ForOutput.IsOverdue);

        SaveWhenBlocked?.Invoke();
        End();
    }

    private static void End()
    {
        AtomicFile.DeleteDraftsAndStop();
        Environment.Exit(ExitCode.Interrupted);
    }

    /// <summary>Times a call that may block for ever, from <see cref="Begin"/> until it is disposed of. One thread at a time uses it.</summary>
    public sealed class Wait(int patienceMilliseconds) : IDisposable
    {
        private const long Never = long.MaxValue;

        private long dueAt = Never;

        public bool IsOverdue => Environment.TickCount64 >= Volatile.Read(ref dueAt);

        public Wait Begin()
        {
            Volatile.Write(ref dueAt, Environment.TickCount64 + patienceMilliseconds);
            return this;
        }

        public void Dispose() => Volatile.Write(ref dueAt, Never);
    }
}
