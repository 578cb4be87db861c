using System.CommandLine;

namespace CellMatch.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create() => new("solve");
}
