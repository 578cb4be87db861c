using System.CommandLine;

namespace CellMatch.Cli.Commands;

internal static class StudyCommand
{
    public static Command Create() => new("study");
}
