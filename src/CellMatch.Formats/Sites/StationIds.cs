using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Radio;

namespace CellMatch.Formats.Sites;

/// <summary>Gives each station of a list an id of its own: from its id columns, with more columns where those repeat, its name, or its number.</summary>
internal sealed class StationIds(PointFile file, TypedTable table, Column[] ids, Column[] name)
{
    /// <summary>The columns within which a site's id need only be unique. In OpenCelliD, a cell's number is so within its area.</summary>
    private static readonly string[] ScopeKeys =
        ["radio", "operator", "mcc", "net", "mnc", "area", "lac", "tac", "enb", "enbid", "enodeb", "enodebid", "gnbid", "siteid", "site", "sector", "sectorid"];

    private readonly Column[] scope = [.. table.All.Except(ids).Where(column => file.ListsSites && ids.Length > 0 && ScopeKeys.Contains(column.Name.Key))];
    private readonly IdIndex own = new(file.Path, file.Kind), scoped = new(file.Path, file.Kind);
    private int count;

    /// <summary>The columns that the ids come from, once every row is added.</summary>
    public Column[] Used => own.Ids.Count == count ? (ids.Length > 0 ? ids : name) : [.. scope, .. ids];

    /// <summary>Takes the current row's id.</summary>
    public void Add()
    {
        string id = Joined(ids.Length > 0 ? ids : name);
        if (count++ > 0 && Vocabulary.IsTotal(id))
        {
            throw table.Table.Error(null, $"{Names.Quote(id)} looks like a row of totals, not a {file.Noun}.", "Delete it, or rename it.");
        }

        bool isEmpty = id.AsSpan().Trim('-').IsEmpty && (ids.Length != 1 || id.Length == 0);
        bool isNew = !isEmpty && own.TryAdd(id);
        if (ids.Length > 0 && (isEmpty || !(scope.Length == 0 ? isNew : scoped.TryAdd($"{Joined(scope)}-{id}"))))
        {
            throw table.Table.Error(
                ids[0].Index, isEmpty ? "The id is empty." : $"The id {Names.Quote(id)} is used twice.",
                $"Give each its own id, or name other columns for it, as in {file.Keys.Columns.Setting("id=site+sector")}.",
                file.With($"Each row as a {file.Noun} of its own, without these ids", $"id={PointFile.NoColumn}"));
        }
    }

    /// <summary>A station with its id, once every row is added. Names serve only if each station has its own.</summary>
    public Station Named(Station station, int index) => station with
    {
        Details = station.Details! with { Id = own.Ids.Count == count ? own.Ids[index] : ids.Length > 0 ? scoped.Ids[index] : Selection.Number(index + 1) },
    };

    private string Joined(Column[] columns) =>
        columns is [Column only] ? table.Table.Text(only.Index) : string.Join('-', columns.Select(column => table.Table.Text(column.Index)));
}
