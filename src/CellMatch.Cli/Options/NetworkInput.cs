using System.CommandLine;

namespace CellMatch.Cli.Options;

/// <summary>A command's network file, and the options that say how to read it.</summary>
internal sealed class NetworkInput
{
    private readonly Argument<string> file = new("NETWORK");

    /// <summary>Adds the argument and the options to a command.</summary>
    public NetworkInput(Command command) => command.Add(file);

    /// <summary>The files that are read, for <see cref="OutputPath.Check"/>.</summary>
    public IEnumerable<string?> Paths(ParseResult parsed) => [parsed.GetValue(file)];

    /// <summary>The file's only network. What was read is stated on standard error.</summary>
    public Network ReadOne(ParseResult parsed) => throw new NotImplementedException(parsed.GetValue(file));
}
