using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;

namespace CellMatch.Formats;

/// <summary>Writes a schedule as JSON or CSV.</summary>
public static class ScheduleFile
{
    internal static readonly string[] Extensions = [".json", ".csv"];

    /// <summary>Writes a schedule, whole or not at all.</summary>
    /// <param name="path">The file: .json for the figures and every slot, or .csv for a row for each slot's links.</param>
    /// <param name="schedule">The schedule.</param>
    /// <exception cref="ArgumentException">The extension is neither, or the schedule did not keep its slots.</exception>
    public static void Write(string path, Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        if (!schedule.Options.KeepsSlots)
        {
            throw new ArgumentException($"The schedule did not keep its slots. {nameof(ScheduleFile)}.{nameof(Run)} writes each as it is finished.", nameof(schedule));
        }

        using ResultOutput output = ResultFile.Open(path, Extensions);
        var whole = new Row(ResultView.Of(schedule));
        foreach (ScheduledSlot slot in schedule.Slots)
        {
            output.AddSlot(whole with { Slot = slot });
        }

        output.Add(whole.Result);
        _ = output.Commit();
    }

    /// <summary>Runs <see cref="Scheduler.Run"/>, and writes each slot as it is finished. None is kept in memory. The file appears at the end.</summary>
    /// <param name="path">As for <see cref="Write"/>.</param>
    /// <param name="network">The network.</param>
    /// <param name="options">What to schedule; null for the defaults.</param>
    /// <param name="cancellation">Ends the schedule early. It then replaces no file: beside an earlier s.json it is written as s.partial.json.</param>
    /// <returns>The figures, without the slots.</returns>
    /// <exception cref="ArgumentException">The extension is neither .json nor .csv.</exception>
    public static Schedule Run(string path, Network network, ScheduleOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ScheduleOptions();
        using ResultOutput output = ResultFile.Open(path, Extensions);
        var whole = new Row(ResultView.Of(network, options));
        Action<ScheduledSlot> write = slot => output.AddSlot(whole with { Slot = slot });
        Schedule schedule = Scheduler.Run(network, options with { KeepsSlots = false, OnSlot = write + options.OnSlot }, cancellation);
        output.Add(ResultView.Of(schedule));
        if (schedule.Interrupted)
        {
            _ = output.CommitPartial();
        }
        else
        {
            _ = output.Commit();
        }

        return schedule;
    }
}
