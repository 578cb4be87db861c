using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace CellMatch.Cli;

/// <summary>Examples at the end of <c>--help</c>.</summary>
internal static class Help
{
    private static readonly Dictionary<Command, string[]> Examples = [];

    /// <summary>Attaches whole command lines, each starting with "cellmatch".</summary>
    public static T WithExamples<T>(this T command, params string[] examples)
        where T : Command
    {
        Examples[command] = examples;
        return command;
    }

    public static void ShowExamples(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((SynchronousCommandLineAction)help.Action!);
    }

    private sealed class HelpWithExamples(SynchronousCommandLineAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int status = standard.Invoke(parseResult);
            if (Examples.TryGetValue(parseResult.CommandResult.Command, out string[]? examples))
            {
                parseResult.InvocationConfiguration.Output.WriteLine(string.Join(Environment.NewLine + "  ", ["Examples:", .. examples]));
            }

            return status;
        }
    }
}
