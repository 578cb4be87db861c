using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Formats.Sites;
using CellMatch.Radio;

namespace CellMatch.Cli.Options;

/// <summary>The options by which a command takes its network from lists of positions, instead of from a file of gains.</summary>
internal sealed class SiteOptions
{
    /// <summary>Null if the command line names none of them.</summary>
    private ScenarioOptions? options;

    public SiteOptions(Command command) => command.AddLater(() => options = new ScenarioOptions(command, SiteNetwork.Keys, SiteNetwork.Basis));

    /// <summary>Whether any of the options is given.</summary>
    public bool IsGiven(ParseResult parsed) => options is not null && options.Given(parsed).Any();

    public IEnumerable<string?> Paths(ParseResult parsed) => options?.Paths(parsed) ?? [];

    /// <summary>The network. What was read, and the radio settings that were used, are stated on standard error.</summary>
    public Network Build(ParseResult parsed, ReadOptions given, long seed) => options!.Given(parsed).Contains(ScenarioKeys.SitesFile)
        ? ScenarioOptions.InOptionTerms(() => SiteNetwork.Build(options.Read(parsed), given, seed, Terminal.Note))
        : throw SiteNetwork.Stray(options.Given(parsed).First());
}
