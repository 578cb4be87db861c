using System.CommandLine;
using CellMatch.Formats;
using CellMatch.Formats.Text;
using CellMatch.Radio;
using CellMatch.Radio.Layouts;

namespace CellMatch.Cli.Options;

/// <summary>The options by which a command takes its network from lists of positions, instead of from a file of gains.</summary>
internal sealed class SiteOptions
{
    /// <summary>Null if the command line names none of them.</summary>
    private ScenarioOptions? options;

    public SiteOptions(Command command) => command.AddLater(() => options = AddTo(command));

    /// <summary>Whether any of the options is given.</summary>
    public bool IsGiven(ParseResult parsed) => options is not null && options.Given(parsed).Any();

    public IEnumerable<string?> Paths(ParseResult parsed) => options?.Paths(parsed) ?? [];

    /// <summary>The network. What was read, and the radio settings that were used, are stated on standard error.</summary>
    public Network Build(ParseResult parsed, ReadOptions given, long seed)
    {
        if (!options!.Given(parsed).Contains(ScenarioKeys.SitesFile))
        {
            string stray = options.Given(parsed).First().Option;
            throw new UsageException($"{stray} describes a network made from positions. Give --sites-file, or leave it out.");
        }

        (ScenarioKey Key, object? Value)[] levels =
        [
            (ScenarioKeys.Power, given.Power?.Dbm), (ScenarioKeys.Noise, given.Noise?.Dbm), (ScenarioKeys.Literal, given.Literal ? true : null),
            (ScenarioKeys.Threshold, given.Threshold?.Db ?? (given.ForRates ? RateModel.NoThresholdDb : null)),
        ];
        Scenario scenario = ScenarioOptions.Prepared(ScenarioOptions.InOptionTerms(() =>
            levels.Aggregate(options.Read(parsed).ForPlans(given.ForPlans), (basis, level) => level.Value is { } value ? basis.With(level.Key, value) : basis)));
        IEnumerable<string> settings = ScenarioKeys.All.Where(key => key != ScenarioKeys.Threshold || scenario.Survey!.UsesThreshold)
            .Except([ScenarioKeys.Preset, ScenarioKeys.Layout, ScenarioKeys.Fading])
            .Where(key => !key.ReadsFiles && scenario.Applies(key) && scenario.Get(key) is not null)
            .SelectMany(key => new[] { key.Option, ScenarioKey.Format(scenario.Get(key)!) });
        Terminal.Note("Gains from " + ShellText.Join([.. settings, "--seed", ScenarioKey.Format(seed)]));
        Network network = scenario.Drop(seed);
        return given.Demand is double demand ? network.WithUsers(network.Users.Select(WithDefault)) : network;

        User WithDefault(User user, int row) => user with { Demand = scenario.Survey!.Users?[row].Details!.Demand ?? demand };
    }

    private static ScenarioOptions AddTo(Command command)
    {
        // The command has its own power, noise, threshold and --off; and it works on mean gains, or draws its own fading.
        ScenarioKey[] leftOut =
        [
            ScenarioKeys.Preset, ScenarioKeys.Layout, ScenarioKeys.Power, ScenarioKeys.MinPower, ScenarioKeys.Noise, ScenarioKeys.Threshold,
            ScenarioKeys.Fading, ScenarioKeys.RicianFactor, ScenarioKeys.Literal, ScenarioKeys.Off,
        ];
        Scenario basis = Scenario.Paper.With(ScenarioKeys.Layout, GivenSites.LayoutName);
        return new ScenarioOptions(command, ScenarioKeys.All.Except(leftOut).Where(basis.Layout.Takes), basis);
    }
}
