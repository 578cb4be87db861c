using System.CommandLine;

namespace CellMatch.Cli.Commands;

internal static class GenerateCommand
{
    public static Command Create() => new("generate");
}
