namespace CellMatch.Radio.Layouts;

/// <summary>A way to place cells and users.</summary>
internal abstract class CellLayout(string name)
{
    public static IReadOnlyList<CellLayout> All { get; } =
    [
        new Disc(),
        new Poisson(),
        new Hexagonal(),
        new IndoorGrid(),
        new GivenSites(),
        new DevicePairs(),
        new Rooms(),
        new SectorMasts(),
    ];

    public string Name => name;

    /// <summary>The keys that this layout reads and some others do not, with their defaults.</summary>
    public abstract KeyValues Keys { get; }

    /// <summary>Defaults that suit this layout, for keys that apply to all.</summary>
    public virtual KeyValues Defaults { get; } = [];

    /// <summary>Whether a key is this layout's own, or belongs to no layout.</summary>
    public bool Takes(ScenarioKey key) => Keys.ContainsKey(key) || !All.Any(layout => layout.Keys.ContainsKey(key));

    public virtual bool HasMacros(Scenario scenario) => Keys.ContainsKey(ScenarioKeys.Macros) && scenario.Count(ScenarioKeys.Macros) > 0;

    public virtual bool HasProtectedUsers(Scenario scenario) => HasMacros(scenario) && scenario.Count(ScenarioKeys.MacroUsers) > 0;

    /// <exception cref="ScenarioException">The keys do not suit the layout.</exception>
    public abstract Placer Prepare(Scenario scenario);
}
