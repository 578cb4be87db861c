using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Radio;

namespace CellMatch.Formats.Sites;

/// <summary>The sites or the users of one file, still in its coordinates.</summary>
/// <param name="Path">The file.</param>
/// <param name="Noun">What it lists one of.</param>
/// <param name="Stations">What it lists, each with details and an id.</param>
/// <param name="Unit">The unit of the positions.</param>
/// <param name="IsUnitStated">False where metres are only assumed, from columns named x and y.</param>
/// <param name="Notes">What was read and skipped, in sentences.</param>
internal sealed record StationList(string Path, string Noun, List<Station> Stations, CoordinateUnit Unit, bool IsUnitStated, string[] Notes)
{
    public IEnumerable<Position> Points => Stations.Select(station => station.Position);

    public Station[] Placed(Func<Position, Position> toMetres) =>
        [.. Stations.Select(station => station with { Position = toMetres(station.Position) })];

    /// <summary>These users, with the sites that they name spelt as the list of sites has them.</summary>
    public StationList Among(StationList sites)
    {
        HashSet<string> alwaysOn = [.. sites.Stations.Where(site => site.IsMacro).Select(site => site.Details!.Id!)];
        string[] ids = [.. sites.Stations.Select(site => site.Details!.Id!)];
        Func<string, string?> find = Spellings.Finder(ids);
        return this with
        {
            Stations = Stations.ConvertAll(
                user => user.Details is { ServedBy: null, AllowedCells: null } ? user : user with { Details = Resolved(user.Details!) }),
        };

        StationDetails Resolved(StationDetails user) => user with
        {
            ServedBy = user.ServedBy is null ? null : find(user.ServedBy) is string macro && alwaysOn.Contains(macro) ? macro : throw Error(
                user, $"It is served by {Names.Quote(user.ServedBy)}, which is not an always-on site of {sites.Path}.",
                alwaysOn.Count > 0 ? Names.Suggest(user.ServedBy, alwaysOn) : "Mark that site in a column always_on, or leave served_by empty."),
            AllowedCells = user.AllowedCells is null ? null : Array.ConvertAll(user.AllowedCells, id => find(id)
                ?? throw Error(user, $"Its allowed_cells name {Names.Quote(id)}, which is no site that was read from {sites.Path}.", Names.Suggest(id, ids))),
        };

        InputException Error(StationDetails user, string cause, string remedy) => new(Path, $"user {Names.Quote(user.Id)}", cause, remedy);
    }
}
