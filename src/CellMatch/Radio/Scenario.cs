using System.Collections.Immutable;
using CellMatch.Radio;
using CellMatch.Radio.Layouts;
using CellMatch.Radio.PathLoss;

namespace CellMatch;

/// <summary>
/// A recipe for random networks: a preset, and the keys that change it. The keys are those of study files, such as
/// <c>users</c>, <c>layout</c> and <c>path_loss</c>; the order in which they are set does not matter.
/// Immutable, and safe to share between threads.
/// </summary>
public sealed class Scenario
{
    private readonly ImmutableDictionary<ScenarioKey, object> given;

    private Scenario(ImmutableDictionary<ScenarioKey, object> given, Survey? survey) => (this.given, Survey) = (given, survey);

    /// <summary>The paper's drop: 10 users, 16 small cells and a macro pair in a disc of 20 m, with a power law and Rayleigh fading.</summary>
    public static Scenario Paper { get; } = new([], null);

    /// <summary>Whether its sites are to be read for a plan, to which the Wi-Fi channels of one band are today's settings.</summary>
    internal bool IsForPlans { get; private init; }

    /// <summary>Every key that has an effect, with its value: a long, a double, a bool or a string.</summary>
    public IReadOnlyList<KeyValuePair<string, object>> Settings =>
        [.. ScenarioKeys.All.Where(key => Applies(key) && Get(key) is not null).Select(key => KeyValuePair.Create(key.Name, Get(key)!))];

    /// <summary>What the keys that name files hold, once they are read.</summary>
    internal Survey? Survey { get; }

    /// <exception cref="ScenarioException">The keys are at odds.</exception>
    internal DropGenerator Generator => field ??= new DropGenerator(Checked());

    /// <summary>What replaces the threshold under rates; null for nothing. Rates need none, so real sites get the default only where links are counted.</summary>
    internal double? RateThresholdDb => Survey is { UsesThreshold: true } && Given(ScenarioKeys.Threshold) is null ? RateModel.NoThresholdDb : null;

    internal CellLayout Layout => CellLayout.All.First(layout => layout.Name == Text(ScenarioKeys.Layout));

    internal PathLossModel CellModel => PathLossModel.Named(Text(ScenarioKeys.PathLoss));

    internal PathLossModel MacroModel => PathLossModel.Named(Text(ScenarioKeys.MacroPathLoss));

    internal IEnumerable<PathLossModel> Models => Layout.HasMacros(this) ? [CellModel, MacroModel] : [CellModel];

    /// <summary>A model in use that has no loss for users indoors; null if all have one.</summary>
    internal PathLossModel? ModelWithoutBuildings => Models.FirstOrDefault(model => !model.Keys.ContainsKey(ScenarioKeys.IndoorShare));

    internal bool HasUsersIndoors => HasUsers(indoors: true, byShare: IndoorShare > 0);

    internal bool HasOnlyUsersIndoors => ModelWithoutBuildings is null && !HasUsers(indoors: false, byShare: IndoorShare < 1);

    private double IndoorShare => ModelWithoutBuildings is null ? Number(ScenarioKeys.IndoorShare) : 0;

    /// <summary>A preset: paper, poisson, hetnet, indoor, rural, city, d2d, rooms, urban-macro or urban-micro.</summary>
    /// <exception cref="ScenarioException">There is no such preset.</exception>
    public static Scenario Preset(string name) => Paper.With(ScenarioKeys.Preset, name);

    /// <summary>This scenario with a numeric key set. The key's name states its unit.</summary>
    /// <exception cref="ScenarioException">The key is unknown, or does not take this value.</exception>
    public Scenario With(string key, double value) => With(Known(key), value);

    /// <summary>This scenario with a key set from text: a choice, a path, or a number in the invariant culture.</summary>
    /// <exception cref="ScenarioException">The key is unknown, or does not take this value.</exception>
    public Scenario With(string key, string value) => With(Known(key), value);

    /// <summary>This scenario with a key switched on or off.</summary>
    /// <exception cref="ScenarioException">The key is unknown, or does not take this value.</exception>
    public Scenario With(string key, bool value) => With(Known(key), value);

    /// <summary>Checks the keys together. A key that was set but would have no effect is refused, not ignored.</summary>
    /// <exception cref="ScenarioException">The keys are at odds.</exception>
    internal void Validate() => _ = Generator;

    /// <summary>Draws a network, with positions. It depends on the keys, the seed and the drop's number, and on nothing else.</summary>
    /// <exception cref="ScenarioException">The keys are at odds.</exception>
    public Network Drop(long seed, long drop = 0) => Generator.Draw(seed, drop, keepPositions: true, Environment.ProcessorCount).Slot(0);

    internal Scenario With(ScenarioKey key, object value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return new(given.SetItem(key, key.Coerce(value)), key.ReadsFiles ? null : Survey) { IsForPlans = IsForPlans };
    }

    /// <summary>
    /// The points of a sweep, each without the keys that only other points use, such as <c>rician_k_db</c> in a sweep over
    /// <c>fading</c>. A key that no point uses stays, for <see cref="Validate"/> to refuse.
    /// </summary>
    internal static Scenario[] AcrossSweep(IReadOnlyList<Scenario> points)
    {
        // A reference loss brings thermal noise, which the sweep's point without one must then have too.
        if (points.Any(point => point.CellModel is PowerLaw && point.Applies(ScenarioKeys.Bandwidth) && point.Number(ScenarioKeys.ReferenceLoss) != 0))
        {
            points = [.. points.Select(point => point.With(ScenarioKeys.Bandwidth, point.Number(ScenarioKeys.Bandwidth)))];
        }

        ScenarioKey[] used = [.. ScenarioKeys.All.Where(key => points.Any(point => point.Given(key) is not null && point.Applies(key)))];
        return [.. points.Select(point =>
            new Scenario(point.given.RemoveRange(used.Where(key => point.Given(key) is not null && !point.Applies(key))), point.Survey))];
    }

    internal Scenario With(Survey survey) => new(given, survey);

    /// <summary>This scenario, with its files still to be read for a plan or not.</summary>
    internal Scenario ForPlans(bool isForPlans) => new(given, Survey) { IsForPlans = isForPlans };

    internal object? Given(ScenarioKey key) => given.GetValueOrDefault(key);

    /// <summary>A key's value: the user's, else the preset's, the layout's, the path-loss model's, or its own default.</summary>
    internal object? Get(ScenarioKey key) => Given(key) ?? (Inherited(key) is { } value ? key.Coerce(value) : null);

    internal double Number(ScenarioKey key) => (double)Get(key)!;

    internal int Count(ScenarioKey key) => (int)(long)Get(key)!;

    internal bool Flag(ScenarioKey key) => (bool)Get(key)!;

    internal string Text(ScenarioKey key) => (string)Get(key)!;

    internal bool Applies(ScenarioKey key) => WhyIdle(key) is null;

    private static ScenarioKey Known(string name) => ScenarioKeys.Find(name)
        ?? throw new ScenarioException(name, $"'{name}' is not a key of a scenario. The keys are {string.Join(", ", ScenarioKeys.All)}.");

    private static bool IsModelKey(ScenarioKey key) => PathLossModel.All.Any(model => model.Keys.ContainsKey(key));

    private static string Alternatives(string[] names) => names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} or {names[^1]}";

    /// <summary>Whether some user is listed as indoors or outdoors, or is not listed as either and may be drawn so.</summary>
    private bool HasUsers(bool indoors, bool byShare) =>
        Survey?.Users?.Any(user => user.Details!.IsIndoors is bool listed ? listed == indoors : byShare) ?? byShare;

    // The preset picks the layout and the layout picks the model, so each is resolved without those after it.
    private object? Inherited(ScenarioKey key) =>
        (key == ScenarioKeys.Preset ? null : Presets.Named(Text(ScenarioKeys.Preset)).GetValueOrDefault(key))
        ?? (key == ScenarioKeys.Preset || key == ScenarioKeys.Layout ? null
            : Layout.Keys.GetValueOrDefault(key) ?? Layout.Defaults.GetValueOrDefault(key))
        ?? (IsModelKey(key) ? Models.Select(model => model.Keys.GetValueOrDefault(key)).FirstOrDefault(value => value is not null) : null)
        ?? key.Default?.Invoke(this);

    private string? WhyIdle(ScenarioKey key)
    {
        IEnumerable<string> layouts = CellLayout.All.Where(layout => layout.Takes(key)).Select(layout => layout.Name);
        string[] models = [.. PathLossModel.All.Where(model => model.Keys.ContainsKey(key)).Select(model => model.Name)];
        return !Layout.Takes(key) ? $"'layout' is {Layout.Name}, not {Alternatives([.. layouts])}"
            : models.Length > 0 && !Models.Any(model => models.Contains(model.Name)) ? $"'path_loss' is {CellModel.Name}, not {Alternatives(models)}"
            : key.Idle?.Invoke(this);
    }

    private Scenario Checked()
    {
        foreach (ScenarioKey key in ScenarioKeys.All.Where(given.ContainsKey))
        {
            if (WhyIdle(key) is string reason)
            {
                throw new ScenarioException(key.Name, $"'{key}' has no effect here, because {reason}. Leave it out, or change that.");
            }
        }

        return this;
    }
}
