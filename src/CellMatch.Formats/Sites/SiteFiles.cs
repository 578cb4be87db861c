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
        if (scenario.Given(ScenarioKeys.SitesFile) is not string sitesPath)
        {
            return scenario;
        }

        CoordinateUnit? unit = Enum.TryParse(scenario.Given(ScenarioKeys.Coordinates) as string, ignoreCase: true, out CoordinateUnit stated)
            ? stated : null;
        StationList sites = StationReader.Read(Path.Combine(folder ?? "", sitesPath), StationFields.OfSites, unit);
        StationList? users = scenario.Given(ScenarioKeys.UsersFile) is string usersPath
            ? StationReader.Read(Path.Combine(folder ?? "", usersPath), StationFields.OfUsers, unit) : null;
        users?.CheckServingCells(sites);
        Func<Position, Position> toMetres = CoordinateChecks.CommonPlane(sites, users);
        return scenario.With(new Survey(sites.Placed(toMetres), users?.Placed(toMetres), [.. sites.Notes, .. users?.Notes ?? []]));
    }
}
