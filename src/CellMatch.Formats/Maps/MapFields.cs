using CellMatch.Formats.Fields;
using static CellMatch.Formats.Fields.CommonFields;

namespace CellMatch.Formats.Maps;

/// <summary>The properties of a map's features: what the network says of a cell or a user, and then its row in the result's own lists.</summary>
internal sealed class MapFields
{
    private readonly Row whole;
    private readonly Field[] ofCells, ofUsers;

    /// <summary>Each member's row in a list of the result, with that list's fields.</summary>
    private readonly (Row Row, Field[] Fields)?[] cellRows, userRows;

    public MapFields(ResultView result)
    {
        whole = new Row(result);
        Network network = result.Network;
        Coverage coverage = result.Coverage;
        ofCells = [Words("kind", _ => "cell"), CellId with { Key = "id" }, Flag("on", row => coverage.IsOn(row.Cell)), .. OfNetworkCells(network)];
        ofUsers = [Words("kind", _ => "user"), UserId with { Key = "id" }, Words("state", row => StateOf(row.User)), .. OfCoverage(coverage, network)];
        cellRows = new (Row, Field[])?[network.Cells.Length];
        userRows = new (Row, Field[])?[network.Users.Length];
        foreach (Field list in result.Fields.Where(field => field is { Rows: not null, IsBare: false } && field.IsIn(Outputs.Json, result)))
        {
            Add(list);
        }
    }

    public IEnumerable<(Field Field, Row Row)> OfCell(int cell) => Joined(ofCells, whole with { Cell = cell }, cellRows[cell]);

    public IEnumerable<(Field Field, Row Row)> OfUser(int user) => Joined(ofUsers, whole with { User = user }, userRows[user]);

    private static IEnumerable<(Field, Row)> Joined(Field[] own, Row member, (Row Row, Field[] Fields)? listed)
    {
        Field[] more = listed?.Fields ?? [];
        return own.Where(field => !Array.Exists(more, other => other.Key == field.Key)).Select(field => (field, member))
            .Concat(more.Select(field => (field, listed!.Value.Row)));
    }

    private static Field[] OfNetworkCells(Network network) =>
    [
        Flag("always_on", row => network.IsAlwaysOn[row.Cell]),
        Amount("max_power_dbm", row => network.Cells[row.Cell].Power.Dbm),
        Amount("azimuth_deg", row => network.Cells[row.Cell].Azimuth),
    ];

    private static Field[] OfCoverage(Coverage coverage, Network network)
    {
        // The three fields of a user are asked for one after another.
        (int User, (int Cell, LinkLevels Levels)? Best) last = (-1, null);
        return
        [
            Words("best_cell", row => Best(row) is var (cell, _) ? network.Cells[cell].Id : null),
            Amount("best_signal_dbm", row => Best(row) is var (_, levels) ? Decibels.FromLinear(levels.Signal) : null),
            Amount("best_sinr_db", row => Best(row) is var (_, levels) ? Decibels.FromLinear(levels.Sinr) : null),
        ];

        (int Cell, LinkLevels Levels)? Best(Row row)
        {
            last = last.User == row.User ? last : (row.User, coverage.At(row.User));
            return last.Best;
        }
    }

    private string StateOf(int user) => whole.Result.Network.ServingCell[user] >= 0 ? "protected" : userRows[user] is { Row.Reason: null } ? "served" : "unserved";

    private void Add(Field list)
    {
        bool isOfCells = list.Subject == Subject.Cell;
        if (!isOfCells && list.Subject is not (Subject.Link or Subject.ProtectedUser or Subject.ServedUser or Subject.UnservedUser))
        {
            return;
        }

        string ownId = isOfCells ? CellId.Key : UserId.Key;
        Field[] fields = Array.FindAll(list.Parts, part => part.Key != ownId && part.Parts.Length == 0 && part.IsIn(Outputs.Json, whole.Result));
        foreach (Row row in list.Rows!(whole))
        {
            (isOfCells ? cellRows : userRows)[isOfCells ? row.Cell : row.User] = (row, fields);
        }
    }
}
