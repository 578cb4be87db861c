using System.CommandLine;

namespace CellMatch.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create() => new("export");
}
