using System.CommandLine;

namespace CellMatch.Cli;

/// <summary>A command's help: what it does, examples, and the common options. The whole page goes on with the other <see cref="HelpGroups"/>.</summary>
/// <param name="writer">Where it goes.</param>
/// <param name="width">The most characters in a line.</param>
internal sealed class HelpPage(TextWriter writer, int width)
{
    private const string Indent = "  ";

    /// <summary>A longer term pushes its own text along, and not that of its neighbours.</summary>
    private const int WidestTerm = 24;

    private const int NarrowestText = 20;

    public void Write(Command command, bool isWhole)
    {
        Argument[] arguments = [.. command.Arguments];
        WriteWrapped("", 0, command.Description ?? "");
        writer.WriteLine();
        writer.WriteLine("Usage: " + Usage(command));
        WriteRows([.. arguments.Select(argument => ($"<{argument.Name}>", argument.Description))]);
        WriteHeading("Examples");
        Array.ForEach(Help.ExamplesOf(command), example => writer.WriteLine(Indent + example));
        if (command.Subcommands.Count > 0)
        {
            WriteHeading("Commands");
            WriteRows([.. command.Subcommands.Select(each => (each.Name, each.Description))]);
        }

        (string Title, Option[] Options)[] groups = [.. HelpGroups.Of(command)];
        foreach (var (title, options) in isWhole ? groups : groups.Take(1))
        {
            WriteHeading(title);
            WriteRows([.. options.Select(option => (Term(option), option.Description))]);
        }

        if (!isWhole && groups.Length > 1)
        {
            int more = groups.Skip(1).Sum(group => group.Options.Length);
            writer.WriteLine();
            WriteWrapped("", 0, $"'cellmatch {command.Name} --help-all' shows {more} more options.");
        }
    }

    private static string Usage(Command command)
    {
        if (command is RootCommand)
        {
            return "cellmatch <COMMAND> [options]";
        }

        IEnumerable<string> arguments = command.Arguments.Select(each => each.Arity.MinimumNumberOfValues == 0 ? $"[<{each.Name}>]" : $"<{each.Name}>");
        IEnumerable<string> required = command.Options.Where(option => option.Required).Select(Term);
        return string.Join(' ', ["cellmatch", command.Name, .. arguments, .. required, "[options]"]);
    }

    private static string Term(Option option)
    {
        string names = string.Join(", ", [option.Name, .. option.Aliases.Where(alias => alias.StartsWith('-'))]);
        return option.HelpName is null ? names : $"{names} <{option.HelpName}>";
    }

    private void WriteHeading(string title)
    {
        writer.WriteLine();
        writer.WriteLine(title + ":");
    }

    private void WriteRows((string Term, string? Text)[] rows)
    {
        int termWidth = rows.Select(row => row.Term.Length).Where(length => length <= WidestTerm).DefaultIfEmpty(WidestTerm).Max();
        foreach (var (term, text) in rows)
        {
            WriteWrapped(Indent + term.PadRight(termWidth) + Indent, termWidth + (2 * Indent.Length), text ?? "");
        }
    }

    private void WriteWrapped(string start, int margin, string text)
    {
        int limit = Math.Max(width, margin + NarrowestText);
        string line = start;
        foreach (string word in text.Split(' '))
        {
            if (line.Length > margin && line.Length + word.Length > limit)
            {
                writer.WriteLine(line.TrimEnd());
                line = new string(' ', margin);
            }

            line += word + " ";
        }

        writer.WriteLine(line.TrimEnd());
    }
}
