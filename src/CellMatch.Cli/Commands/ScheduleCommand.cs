using System.CommandLine;

namespace CellMatch.Cli.Commands;

internal static class ScheduleCommand
{
    public static Command Create() => new("schedule");
}
