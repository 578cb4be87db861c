using System.CommandLine;
using System.CommandLine.Parsing;
using CellMatch.Formats;

namespace CellMatch.Cli;

/// <summary>Parses the command line, runs the command, and turns whatever it throws into a message and an exit status.</summary>
internal static class Runner
{
    public static int Run(Command root, string[] arguments)
    {
        // An argument that starts with @ is a file name or an id here, never a response file.
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if ((UnknownWord(parsed) ?? (parsed.Errors.Count > 0 ? parsed.Errors[0].Message : null)) is string complaint)
        {
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            return Fail(ExitCode.BadInput, $"{complaint} See 'cellmatch {command}--help-all'.");
        }

        try
        {
            int status = parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
            return Interrupt.IsRequested ? ExitCode.Interrupted : status;
        }
        catch (Exception thrown)
        {
            return (thrown is AggregateException several ? several.Flatten().InnerExceptions[0] : thrown) switch
            {
                OperationCanceledException when Interrupt.IsRequested => ExitCode.Interrupted,
                InputException refusal => Refuse(refusal.Summary, refusal.Offers, parsed),
                UsageException refusal => Refuse(refusal.Message, refusal.Offers, parsed),
                var error and (UnsupportedProblemException or ScenarioException) => Fail(ExitCode.BadInput, error.Message),
                var error and (IOException or UnauthorizedAccessException or DllNotFoundException) => Fail(ExitCode.Failed, Explained(error)),
                OutOfMemoryException => Fail(ExitCode.Failed, "The memory ran out. Use a smaller input, or allow more memory."),
                var error => Fault(error),
            };
        }
    }

    private static string? UnknownWord(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is RootCommand && parsed.UnmatchedTokens is [string first, ..])
        {
            return $"There is no command {Names.Quote(first)}. {Names.Suggest(first, command.Subcommands.Select(known => known.Name))}";
        }

        // A mistyped option before the file is taken for the file, so the unmatched words alone would blame the wrong one.
        string[] options = [.. command.Options.Select(known => known.Name)];
        IEnumerable<string> loose = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(given => given.Tokens).Select(token => token.Value);
        return loose.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word is ['-', '-', _, ..] && !Path.Exists(word)) is string unknown
            ? $"There is no option {Names.Quote(unknown)}. The nearest is '{Names.Nearest(unknown.Split('=')[0], options)}'." : null;
    }

    private static int Refuse(string message, IEnumerable<Offer> offers, ParseResult parsed)
    {
        Terminal.Note("error: " + message);
        foreach (Offer offer in offers)
        {
            Terminal.Note(offer.Reading + ":");
            Terminal.Note("  " + OfferedCommand.Text(parsed, offer));
        }

        return ExitCode.BadInput;
    }

    // Our own exceptions give a cause and a remedy. The system's give neither.
    private static string Explained(Exception error)
    {
        if (error.Source?.StartsWith("CellMatch", StringComparison.OrdinalIgnoreCase) == true)
        {
            return error.Message;
        }

        string advice = error is DllNotFoundException
            ? "A library that CellMatch needs did not load. Install CellMatch again, from the package for this platform."
            : "A file could not be read or written. Check its permissions, the free space, and that its drive is still there.";
        return $"{advice} The system said: {error.Message}";
    }

    private static int Fault(Exception error)
    {
        if (Environment.GetEnvironmentVariable("CELLMATCH_TRACE") is { Length: > 0 })
        {
            Console.Error.WriteLine(error);
        }

        return Fail(
            ExitCode.Failed,
            "The run stopped at a fault that CellMatch did not foresee. Please report it, with the command and what it prints when CELLMATCH_TRACE=1 is set. "
                + $"{error.GetType().Name}: {error.Message}");
    }

    public static int Fail(int status, string message)
    {
        Terminal.Note("error: " + message);
        return status;
    }
}
