using System.CommandLine;
using System.Text;
using CellMatch.Cli;
using CellMatch.Cli.Commands;

(string Name, Func<Command> Create)[] commands =
[
    ("solve", SolveCommand.Create),
    ("verify", VerifyCommand.Create),
    ("export", ExportCommand.Create),
    ("generate", GenerateCommand.Create),
    ("schedule", ScheduleCommand.Create),
    ("study", StudyCommand.Create),
    ("merge", MergeCommand.Create),
    ("reproduce", ReproduceCommand.Create),
];

Console.OutputEncoding = new UTF8Encoding(false);
var root = new RootCommand("Decides which small cell serves which user under SINR thresholds.")
    .WithExamples("cellmatch solve examples/office.json", "cellmatch solve --help");

// Building only the command that is asked for keeps the others' code and libraries out of its start-up.
int asked = Array.FindIndex(commands, command => args.Length > 0 && command.Name == args[0]);
foreach (var (_, create) in asked < 0 ? commands : [commands[asked]])
{
    root.Add(create());
}

return Runner.Run(root, args.Length == 0 ? ["--help"] : args);
