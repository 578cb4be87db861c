using System.Diagnostics;
using static System.FormattableString;

namespace CellMatch.Cli.Scheduling;

/// <summary>Follows a schedule as it runs: progress on standard error, and the few facts about slots that the summary needs.</summary>
internal sealed class SlotLog(int slots)
{
    private const int ListedSlots = 30;
    private const double QuietSeconds = 2, TerminalSeconds = 0.2, LogSeconds = 10;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<int> first = [];
    private double nextReport = QuietSeconds;
    private int done, shownLength;

    /// <summary>The number served in each of the first slots.</summary>
    public IReadOnlyList<int> First => first;

    /// <summary>False where the slots themselves go to the terminal.</summary>
    public bool ShowsProgress { get; init; }

    public int Fewest { get; private set; }

    public int Most { get; private set; }

    /// <summary>The slots whose answer was not proved optimal.</summary>
    public int Unproved { get; private set; }

    public void Add(ScheduledSlot slot)
    {
        (Fewest, Most) = (done == 0 ? slot.Served : Math.Min(Fewest, slot.Served), Math.Max(Most, slot.Served));
        Unproved += slot.Status == SolveStatus.Feasible ? 1 : 0;
        if (++done <= ListedSlots)
        {
            first.Add(slot.Served);
        }

        if (ShowsProgress && clock.Elapsed.TotalSeconds is double now && now >= nextReport && done < slots)
        {
            string line = Invariant($"Slot {done} of {slots}, about {now / done * (slots - done):0} s left")
                + (Unproved > 0 && now / done > 1 ? " (--time-limit is for each slot)." : ".");
            Console.Error.Write(Console.IsErrorRedirected ? line + Environment.NewLine : "\r" + line.PadRight(shownLength));
            (nextReport, shownLength) = Console.IsErrorRedirected ? (now + LogSeconds, 0) : (now + TerminalSeconds, Math.Max(shownLength, line.Length));
        }
    }

    /// <summary>Takes the progress line off the terminal.</summary>
    public void Clear() => Console.Error.Write(shownLength > 0 ? $"\r{new string(' ', shownLength)}\r" : "");
}
