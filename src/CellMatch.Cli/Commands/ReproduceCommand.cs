using System.CommandLine;

namespace CellMatch.Cli.Commands;

internal static class ReproduceCommand
{
    public static Command Create() => new("reproduce");
}
