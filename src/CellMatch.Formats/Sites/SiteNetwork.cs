using CellMatch.Formats.Networks;
using CellMatch.Formats.Text;
using CellMatch.Radio;
using CellMatch.Radio.Layouts;

namespace CellMatch.Formats.Sites;

/// <summary>The network that lists of positions give, in place of a file of gains.</summary>
internal static class SiteNetwork
{
    public static Scenario Basis => Scenario.Paper.With(ScenarioKeys.Layout, GivenSites.LayoutName);

    /// <summary>The keys that describe it. Its levels and <c>--off</c> are those of any network, and its gains are means.</summary>
    public static IEnumerable<ScenarioKey> Keys => ScenarioKeys.All.Where(Basis.Layout.Takes).Except(
    [
        ScenarioKeys.Preset, ScenarioKeys.Layout, ScenarioKeys.Power, ScenarioKeys.MinPower, ScenarioKeys.Noise, ScenarioKeys.Threshold,
        ScenarioKeys.Fading, ScenarioKeys.RicianFactor, ScenarioKeys.Literal, ScenarioKeys.Off,
    ]);

    /// <param name="described">The <see cref="Keys"/> that were given.</param>
    /// <param name="given">The levels, and what the network is for.</param>
    /// <param name="seed">Of the users' positions and the shadowing.</param>
    /// <param name="log">Told what was read, and the radio settings that were used.</param>
    public static Network Build(Scenario described, ReadOptions given, long seed, Action<string> log)
    {
        (ScenarioKey Key, object? Value)[] levels =
        [
            (ScenarioKeys.Power, given.Power?.Dbm), (ScenarioKeys.Noise, given.Noise?.Dbm), (ScenarioKeys.Literal, given.Literal ? true : null),
            (ScenarioKeys.Threshold, given.Threshold?.Db ?? (given.ForRates ? RateModel.NoThresholdDb : null)),
        ];
        Scenario scenario = SiteFiles.Load(
            levels.Aggregate(described.ForPlans(given.ForPlans), (basis, level) => level.Value is { } value ? basis.With(level.Key, value) : basis));
        scenario.Validate();
        scenario.Survey!.Notes.ToList().ForEach(log);
        log("Gains from " + SettingsOf(scenario, seed));
        Network network = scenario.Drop(seed);
        return given.Demand is double demand ? network.WithUsers(network.Users.Select(WithDefault)) : network;

        User WithDefault(User user, int row) => user with { Demand = scenario.Survey.Users?[row].Details!.Demand ?? demand };
    }

    /// <summary>The network with the roles, levels and weights that options give single cells and users.</summary>
    public static Network Edited(Network drawn, ReadOptions edits, string path, Action<string> log)
    {
        if (edits is { CellEdits: [], UserEdits: [], CellOffsets: null })
        {
            return drawn;
        }

        NetworkDraft draft = NetworkDraft.Of(path, drawn);
        Network edited = draft.Finish(edits);
        draft.Notes.ToList().ForEach(log);
        return edited;
    }

    /// <summary>The refusal of a key without a list of sites.</summary>
    public static UsageException Stray(ScenarioKey key) =>
        new(key.Spelled + OptionText.In(" describes a network made from positions. Give `sites-file`, or leave it out."));

    /// <summary>The refusal of an option that says how to read a file of gains.</summary>
    public static UsageException Misfit(string option)
    {
        string remedy = option is "--where" or "--sheet" or "--header-row" or "--encoding" or "--columns"
            ? $"For a list of positions, give `sites-{option[2..]}` or `users-{option[2..]}`."
            : OptionText.IsPython ? "Leave it out." : "Leave it out, or write the network with 'cellmatch generate' first.";
        return new(OptionText.In($"`{option[2..]}` is for a {(OptionText.IsPython ? "file of gains" : "NETWORK file")}, not for positions. {remedy}"));
    }

    private static string SettingsOf(Scenario scenario, long seed)
    {
        (string Option, string Value)[] settings =
        [
            .. ScenarioKeys.All.Where(key => key != ScenarioKeys.Threshold || scenario.Survey!.UsesThreshold)
                .Except([ScenarioKeys.Preset, ScenarioKeys.Layout, ScenarioKeys.Fading])
                .Where(key => !key.ReadsFiles && scenario.Applies(key) && scenario.Get(key) is not null)
                .Select(key => (key.Option, ScenarioKey.Format(scenario.Get(key)!))),
            ("--seed", ScenarioKey.Format(seed)),
        ];
        return OptionText.IsPython ? string.Join(", ", settings.Select(setting => OptionText.Setting(setting.Option, setting.Value)))
            : ShellText.Join([.. settings.SelectMany(setting => new[] { setting.Option, setting.Value })]);
    }
}
