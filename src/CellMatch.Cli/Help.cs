using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace CellMatch.Cli;

/// <summary>The commands' examples, and <c>--help</c> and <c>--help-all</c> as a <see cref="HelpPage"/>.</summary>
internal static class Help
{
    private static readonly ConditionalWeakTable<Command, string[]> Examples = [];

    /// <summary>Attaches whole command lines, each starting with "cellmatch".</summary>
    public static T WithExamples<T>(this T command, params string[] examples)
        where T : Command
    {
        Examples.AddOrUpdate(command, examples);
        return command;
    }

    public static string[] ExamplesOf(Command command) => Examples.TryGetValue(command, out string[]? examples) ? examples : [];

    public static void Install(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Description = "Show a command's examples and common options.";
        help.Action = new ShowPage(isWhole: false);
        root.Options.Insert(1, new Option<bool>("--help-all")
        {
            Description = "Show all of a command's options.",
            Arity = ArgumentArity.Zero,
            Recursive = true,
            Action = new ShowPage(isWhole: true),
        });
    }

    private sealed class ShowPage(bool isWhole) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            // Lines are not broken for a pipe, so that grep finds an option with all of its text.
            int width = Console.IsOutputRedirected || Console.WindowWidth <= 0 ? int.MaxValue : Console.WindowWidth - 1;
            new HelpPage(parseResult.InvocationConfiguration.Output, width).Write(parseResult.CommandResult.Command, isWhole);
            return ExitCode.Success;
        }
    }
}
