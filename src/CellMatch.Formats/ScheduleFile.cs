using CellMatch.Formats.Fields;

namespace CellMatch.Formats;

/// <summary>Writes a schedule as JSON or CSV.</summary>
public static class ScheduleFile
{
    internal static readonly string[] Extensions = [".json", ".csv"];

    /// <summary>Writes a schedule, whole or not at all.</summary>
    /// <param name="path">The file: .json for the figures and every slot, or .csv for a row for each slot's links.</param>
    /// <param name="schedule">The schedule.</param>
    /// <exception cref="ArgumentException">The extension is neither.</exception>
    public static void Write(string path, Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(schedule);
        ResultFile.Write(path, Extensions, [ResultView.Of(schedule)], nameof(schedule));
    }
}
