using System.Diagnostics;
using static System.FormattableString;

namespace CellMatch.Cli.Studies;

/// <summary>Drops done and time left on standard error: a bar that changes on a terminal, and a line now and then in a log.</summary>
internal sealed class ProgressBar(string label, long total) : IDisposable
{
    private const int BarWidth = 20;
    private const double QuietSeconds = 0.3, FirstLogSeconds = 1, LogSeconds = 10, MemorySeconds = 60;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Queue<(double Seconds, long Done)> recent = new();
    private double due = Console.IsErrorRedirected ? FirstLogSeconds : QuietSeconds;
    private long lastDone = -1;
    private int shownLength;

    public static string Duration(double seconds) => seconds switch
    {
        < 100 => Invariant($"{seconds:0} s"),
        < 100 * 60 => Invariant($"{seconds / 60:0} min"),
        < 48 * 3600 => Invariant($"{seconds / 3600:0.0} h"),
        _ => Invariant($"{seconds / 86400:0.0} days"),
    };

    public void Show(long done)
    {
        double now = clock.Elapsed.TotalSeconds;
        Remember(now, done);
        if (now < due || (done == total && Console.IsErrorRedirected))
        {
            return;
        }

        // The pace is that of the recent past, which leaves out both what an earlier run did and a slow start.
        var (since, doneThen) = recent.Peek();
        string left = done > doneThen ? $", {Duration(Math.Ceiling((total - done) * (now - since) / (done - doneThen)))} left" : "";
        double share = total == 0 ? 1 : (double)done / total;
        string line = Invariant(
            $"{label}[{new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '-')}] {Math.Floor(100 * share)}% of {total:N0} drops{left}");
        Console.Error.Write(Console.IsErrorRedirected ? line + Environment.NewLine : "\r" + line.PadRight(shownLength));
        (due, shownLength) = Console.IsErrorRedirected ? (now + Math.Max(LogSeconds, now / 20), 0) : (now, Math.Max(shownLength, line.Length));
    }

    public void Dispose() => Console.Error.Write(shownLength > 0 ? $"\r{new string(' ', shownLength)}\r" : "");

    private void Remember(double now, long done)
    {
        if (done != lastDone)
        {
            recent.Enqueue((now, lastDone = done));
        }

        while (recent.Count > 20 && now - recent.Peek().Seconds > Math.Min(MemorySeconds, now / 2))
        {
            _ = recent.Dequeue();
        }
    }
}
