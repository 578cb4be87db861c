namespace CellMatch.Radio.PathLoss;

/// <summary>A path-loss model that a scenario can name.</summary>
internal abstract class PathLossModel(string name)
{
    public static IReadOnlyList<PathLossModel> All { get; } =
    [
        new PowerLaw(),
        new UrbanMacro(),
        new UrbanMicro(),
        new IndoorOffice(),
        new RuralMacro(),
        new ShortRangeOutdoor(),
        new WifiEnterprise(),
    ];

    public string Name => name;

    /// <summary>The keys that this model reads and some others do not, with their defaults.</summary>
    public abstract KeyValues Keys { get; }

    /// <summary>The model of macros where small cells have this one.</summary>
    public virtual string MacroModelName => Name;

    public abstract Heights SiteHeights { get; }

    public abstract Heights UserHeights { get; }

    public static PathLossModel Named(string name) => All.First(model => model.Name == name);

    /// <exception cref="ScenarioException">The keys do not suit the model.</exception>
    public abstract LinkModel Prepare(Scenario scenario);

    /// <summary>Whether its losses are physical ones, which go with thermal noise.</summary>
    public virtual bool IsAbsolute(Scenario scenario) => true;
}
