using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;
using CellMatch.Scheduling;

namespace CellMatch.Cli.Scheduling;

/// <summary>Everywhere that a schedule goes, slot by slot: standard output and each <c>--out</c> file.</summary>
internal sealed class ScheduleOutputs : IDisposable
{
    private readonly StandardOutput console = new();
    private readonly Lock gate = new();
    private readonly ResultFiles files;
    private readonly ResultJsonWriter? printer;
    private readonly bool listsAll;

    /// <param name="json">Whether <c>--json</c> is given.</param>
    /// <param name="all">Whether <c>--all</c> is given.</param>
    /// <param name="paths">The files to write.</param>
    /// <param name="inputs">The files that are read.</param>
    /// <exception cref="UsageException">One of the files cannot be written.</exception>
    public ScheduleOutputs(bool json, bool all, string[] paths, string?[] inputs)
    {
        Array.ForEach(paths, path => OutputPath.Check(path, ScheduleFile.Extensions, inputs));
        OutputPath.CheckStandardOutput(inputs);
        files = new ResultFiles([.. paths.Distinct().Select(path => ResultFile.Open(path, ScheduleFile.Extensions))]);
        printer = json ? new ResultJsonWriter(console.Stream, lines: true) : null;
        listsAll = all;
    }

    /// <summary>Runs the schedule, and completes every output. After an interrupt they hold the finished slots.</summary>
    public void Run(Network network, ScheduleOptions options)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Interrupt.Token);
        var whole = new Row(ResultView.Of(network, options));
        var log = new SlotLog(options.Slots) { ShowsProgress = printer is null || Console.IsOutputRedirected };
        ScheduleRun run = Prepare(network, options with { KeepsSlots = false, OnSlot = OnSlot }, stop.Token);
        Interrupt.SaveWhenBlocked = () => SaveWhileBlocked(run.SoFar());
        Schedule schedule = run.Run(stop.Token);
        log.Clear();
        if (schedule.Interrupted && Interrupt.IsRequested)
        {
            Terminal.Note($"Interrupted: the figures cover the first {Names.Count(schedule.SlotCount, "slot")}.");
        }

        // The files come first, since standard output may block.
        Array.ForEach(Commit(schedule), Terminal.Note);
        console.Write(printer is null ? new ScheduleSummary(console.Text, schedule, log, listsAll).Write : () => printer.Add(ResultView.Of(schedule)));
        if (files.Failure is { } failure)
        {
            throw failure;
        }

        console.Flush();

        void OnSlot(ScheduledSlot slot)
        {
            log.Add(slot);
            if (files.AreOpen || printer is not null)
            {
                Add(whole with { Slot = slot });
            }

            // Further slots would go nowhere, or only to a summary beside the files that failed.
            if (!files.AreOpen && (console.IsAbandoned || (printer is null && files.Failure is not null)))
            {
                stop.Cancel();
            }
        }
    }

    public void Dispose()
    {
        files.Dispose();
        printer?.Dispose();
        console.Dispose();
    }

    private static ScheduleRun Prepare(Network network, ScheduleOptions options, CancellationToken cancellation)
    {
        using Timer? notice = options.Traffic?.Load is null ? null : new Timer(
            _ => Terminal.Note("Finding the capacity first. Giving --arrivals in place of --load skips this."), null, TimeSpan.FromSeconds(2), Timeout.InfiniteTimeSpan);
        return Scheduler.Prepare(network, options, cancellation);
    }

    private void Add(Row slot)
    {
        files.AddSlot(slot);
        if (printer is not null)
        {
            console.Write(() => printer.AddSlot(slot));
        }
    }

    /// <summary>Only the first call finds the files open.</summary>
    private string[] Commit(Schedule schedule)
    {
        lock (gate)
        {
            files.Add(ResultView.Of(schedule));
            return files.Commit(!schedule.Interrupted, Names.Count(schedule.SlotCount, "slot"));
        }
    }

    private void SaveWhileBlocked(Schedule schedule)
    {
        string[] notes = Commit(schedule);
        Interrupt.PrintUnlessBlocked(() => Array.ForEach(files.Failure is { } failure ? [.. notes, "error: " + failure.Message] : notes, Terminal.Note));
    }
}
