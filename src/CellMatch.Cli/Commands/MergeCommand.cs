using System.CommandLine;

namespace CellMatch.Cli.Commands;

internal static class MergeCommand
{
    public static Command Create() => new("merge");
}
