using System.CommandLine;

namespace CellMatch.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create() => new("verify");
}
