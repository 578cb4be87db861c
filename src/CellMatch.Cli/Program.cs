using System.CommandLine;
using CellMatch.Cli.Commands;

var root = new RootCommand("Decides which small cell serves which user under SINR thresholds.")
{
    SolveCommand.Create(),
    VerifyCommand.Create(),
    ExportCommand.Create(),
    GenerateCommand.Create(),
    ScheduleCommand.Create(),
    StudyCommand.Create(),
    MergeCommand.Create(),
    ReproduceCommand.Create(),
};
return root.Parse(args).Invoke();
