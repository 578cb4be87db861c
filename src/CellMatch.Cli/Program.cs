using System.Text;
using CellMatch.Cli;
using CellMatch.Cli.Solving;

WarmUp? warmUp = args is ["solve", ..] ? new WarmUp(asJson: args.Contains("--json")) : null;
Console.OutputEncoding = new UTF8Encoding(false);
ConsoleStream output = new(Console.OpenStandardOutput()), error = new(Console.OpenStandardError());
Console.SetOut(output.Text());
Console.SetError(error.Text());
Interrupt.Listen();
string[] words = args.Length == 0 ? ["--help"] : args;
int status = Runner.Run(CommandTree.For(words, warmUp), words);
return status == ExitCode.Success && output.Failure is { } failure ? Runner.Fail(ExitCode.Failed, failure.Message) : status;
