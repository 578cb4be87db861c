using System.Collections.Concurrent;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Sites;
using CellMatch.Radio;

namespace CellMatch.Formats;

/// <summary>Reads the lists of sites and users that a scenario names.</summary>
public static class SiteFiles
{
    /// <summary>
    /// The scenario with its <c>sites_file</c> and <c>users_file</c> read, or unchanged if it names none. Each is a table or
    /// GeoJSON, in metres or in latitude and longitude. Other keys may be set afterwards without reading again.
    /// </summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="folder">Where relative paths start; null for the working folder.</param>
    /// <exception cref="InputException">A file cannot be read, or its coordinates are doubtful.</exception>
    public static Scenario Load(Scenario scenario, string? folder = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        try
        {
            return Read(scenario, folder);
        }
        catch (InputException refusal) when (refusal.Offers.Count > 0)
        {
            throw Tried(refusal, scenario, folder);
        }
    }

    /// <summary>Loads the scenarios of a study. Those that read the same files in the same way share one reading of them.</summary>
    internal static Func<Scenario, Scenario> SharedLoader(string folder)
    {
        var surveys = new ConcurrentDictionary<string, Survey?>();
        return scenario =>
        {
            string reading = string.Join('\0', ScenarioKeys.All.Where(key => key.ReadsFiles).Select(scenario.Given));
            try
            {
                return surveys.GetOrAdd(reading, _ => Load(scenario, folder).Survey) is { } survey ? scenario.With(survey) : scenario;
            }
            catch (InputException refusal) when (refusal.Offers.Count > 0)
            {
                throw InKeys(refusal);
            }
        };
    }

    /// <summary>The offer to take a list of points that was given as a network for sites, if that works.</summary>
    internal static IReadOnlyList<Offer> InsteadOfNetwork(string path, ReadOptions options)
    {
        var offer = new Offer(
            "Its points as sites, with users dropped among them and gains from a path-loss model",
            [OptionChange.MoveFileTo("--sites-file", path), .. ReadOption.Misfits(options, Shapes.Json).Select(OptionChange.Remove)]);
        return InputFile.CanBeReadAgain(path) ? Tried(new InputException(path, null, "", "") { Offers = [offer] }, Scenario.Paper, folder: null).Offers : [];
    }

    private static Scenario Read(Scenario scenario, string? folder)
    {
        if (ReadList(ScenarioKeys.SitesFile) is not StationList sites)
        {
            return scenario;
        }

        StationList? users = ReadList(ScenarioKeys.UsersFile)?.Among(sites);
        var (toMetres, origin) = CoordinateChecks.CommonPlane(sites, users);
        var doubts = new Doubts(sites.Path, scenario.Given(ScenarioKeys.Literal) is true);
        doubts.Add(users is null && scenario.Given(ScenarioKeys.Area) is null ? CoordinateChecks.OfStrays(sites, toMetres) : null);
        doubts.Add(users?.Path != sites.Path || !users.Points.SequenceEqual(sites.Points) ? null : new Doubt(
            "Every row is both a site and a user, so each site would serve itself.",
            $"Tell them apart with {ScenarioKeys.SitesList.Where.Spelled} and {ScenarioKeys.UsersList.Where.Spelled}, or give two files."));
        doubts.ThrowIfAny();
        return scenario.With(new Survey(sites.Placed(toMetres), users?.Placed(toMetres), [.. sites.Notes, .. users?.Notes ?? []]) { Origin = origin });

        StationList? ReadList(ScenarioKey key) =>
            scenario.Given(key) is string path ? StationReader.Read(new PointFile(Path.Combine(folder ?? "", path), key == ScenarioKeys.SitesFile, scenario))
                : null;
    }

    /// <summary>The refusal with only the offers that work. Those for a pipe stay untried.</summary>
    private static InputException Tried(InputException refusal, Scenario scenario, string? folder)
    {
        IEnumerable<string> paths = ScenarioKeys.All.Where(key => key.Kind == KeyKind.File).Select(scenario.Given).OfType<string>();
        return !paths.All(path => InputFile.CanBeReadAgain(Path.Combine(folder ?? "", path))) ? refusal
            : new OfferTrial<Scenario>(Changed, Size).Tried(refusal, scenario);

        string Size(Scenario changed)
        {
            var (sites, users, _) = Read(changed, folder).Survey!;
            return Names.Count(sites.Length, "site") + (users is null ? "" : ", " + Names.Count(users.Length, "user"));
        }
    }

    /// <summary>The refusal for a study, whose command takes no such options. Its likeliest offer becomes keys to set.</summary>
    private static InputException InKeys(InputException refusal)
    {
        IEnumerable<string> settings = refusal.Offers[0].Changes.GroupBy(change => KeyOf(change)!).Select(
            key => key.Key.Kind == KeyKind.Flag ? $"{key.Key} = true" : $"{key.Key} = \"{string.Join(';', key.Select(change => change.Words[^1]))}\"");
        string advice = $" {refusal.Offers[0].Reading}: under [scenario], add {string.Join(" and ", settings)}.";
        return new InputException(refusal.File, refusal.Place, refusal.Cause, refusal.Remedy + advice, refusal);
    }

    private static ScenarioKey? KeyOf(OptionChange change) => ScenarioKeys.All.FirstOrDefault(key => key.Option == change.Option);

    private static Scenario Changed(Scenario scenario, OptionChange change) => KeyOf(change) switch
    {
        null => scenario.ForPlans(scenario.IsForPlans || change == OptionChange.ForPlan),
        { Kind: KeyKind.Flag } flag => scenario.With(flag, true),
        var key => scenario.With(key, !change.Replaces && scenario.Given(key) is string given ? $"{given};{change.Words[^1]}" : change.Words[^1]),
    };
}
