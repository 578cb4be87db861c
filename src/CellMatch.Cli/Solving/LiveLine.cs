using CellMatch.Formats.Text;
using static System.FormattableString;

namespace CellMatch.Cli.Solving;

/// <summary>
/// The best answer, bound and gap of a long solve on standard error: one line that changes on a terminal, and a line now and then in a
/// log.
/// </summary>
internal sealed class LiveLine : IProgress<SolveProgress>
{
    private const double QuietSeconds = 0.5, LogSeconds = 1, UnchangedLogSeconds = 10;

    private readonly Lock gate = new();
    private SolveProgress last;
    private int shownLength;

    public void Report(SolveProgress value)
    {
        lock (gate)
        {
            bool changed = value.Objective != last.Objective || value.Bound != last.Bound;
            double wait = !Console.IsErrorRedirected ? 0 : last == default ? QuietSeconds : changed ? LogSeconds : UnchangedLogSeconds;
            if (value.Elapsed.TotalSeconds < QuietSeconds || (value.Elapsed - last.Elapsed).TotalSeconds < wait)
            {
                return;
            }

            string line = Invariant($"{value.Elapsed.TotalSeconds:0.0} s: ")
                + $"best {NumberText.Brief(value.Objective)}, bound {NumberText.Brief(value.Bound)}, {Wording.Gap(value.Gap)}";
            Console.Error.Write(Console.IsErrorRedirected ? line + Environment.NewLine : "\r" + line.PadRight(shownLength));
            (last, shownLength) = (value, Console.IsErrorRedirected ? 0 : Math.Max(shownLength, line.Length));
        }
    }

    /// <summary>Ends a solve, and takes its line off the terminal.</summary>
    public void Clear()
    {
        lock (gate)
        {
            if (shownLength > 0)
            {
                Console.Error.Write($"\r{new string(' ', shownLength)}\r");
            }

            (last, shownLength) = (default, 0);
        }
    }
}
