using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Sites;

/// <summary>Finds the <see cref="Reading"/> of a list of sites or users: by what the user says, or else by names.</summary>
internal sealed class ListSearch(TypedTable table, PointFile file)
{
    private const int MostOffers = 4, TallMast = 100;

    /// <param name="position">The position, where the format settles it.</param>
    public Reading Find(PositionColumns? position) => new()
    {
        Position = position ?? Stated() ?? FindPosition(),
        Ids = Columns("id", file.IdNames),
        Properties = [.. file.Properties.SelectMany(property => ColumnOf(property).Select(column => new PropertyColumn(property, column)))],
    };

    /// <summary>The column that names the rows if they have no ids and its values all differ: "name", or one such as "tower_id".</summary>
    public Column[] Name()
    {
        Role own = file.ListsSites ? Role.Cell : Role.User;
        return file.Columns("name", table) ?? [.. new[] { table.Find("name", "site_name") }.OfType<Column>()
            .Concat(table.Open.Where(column => column.Role == own && column.Name.Words is [_, .., "id"] && column.Name.IsBare)).Take(1)];
    }

    /// <summary>The offer to take a position from these columns.</summary>
    public Offer OfferOf(PositionColumns position)
    {
        string east = table.Typed(position.East, '+'), north = table.Typed(position.North, '+');
        return position switch
        {
            { IsOneField: true } => file.With($"Positions from {table.List(position.East)}", $"{(position.IsEastFirst ? "lon_lat" : "lat_lon")}={east}"),
            { Unit: CoordinateUnit.Degrees } =>
                file.With($"Latitude from {table.List(position.North)}, longitude from {table.List(position.East)}", $"lat={north},lon={east}"),
            _ => file.With($"Metres from {table.List(position.East)} and {table.List(position.North)}", $"x={east},y={north}"),
        };
    }

    public Offer Without(Property property, Column column) => file.With($"Without {table.List(column)}", $"{property.Name}={PointFile.NoColumn}");

    /// <summary>The columns that the user gave a role or, failing that, the first with one of its names.</summary>
    private Column[] Columns(string role, params string[] names) => file.Columns(role, table) ?? (table.Find(names) is Column named ? [named] : []);

    private Column[] ColumnOf(Property property)
    {
        Column[] columns = Columns(property.Name, [property.Name, .. property.Aliases]);
        if (columns.Length == 0 && Columns(property.Name, property.Unitless) is [Column unitless])
        {
            Offer taken = file.With($"With {table.List(unitless)} as {property.Name}", $"{property.Name}={table.Typed([unitless])}");
            file.Doubts.Add(new Doubt(
                $"The name {table.List(unitless)} does not say that its values are in decibels.",
                    $"Name it {property.Name}, converting its values if need be, or skip it.",
                unitless.Name.Key.EndsWith('w') ? [Without(property, unitless)] : [Without(property, unitless), taken]));
        }

        if (columns is [{ Name.Key: "height", Min: > TallMast, Numbers: > 0 } height] && file.Columns(property.Name, table) is null)
        {
            file.Doubts.Add(new Doubt(
                $"Every {table.List(height)} is above {TallMast} m, as heights above the sea are.", "Say whether it is the antenna's above the ground.",
                Without(property, height))
            {
                Literal = "with those heights above the ground",
            });
        }

        return columns.Length <= 1 ? columns : throw Error($"{file.Keys.Columns.Spelled} gives {property.Name} several columns.", "Name one.");
    }

    private PositionColumns? Stated()
    {
        (string Role, Column[]? Columns)[] given =
            [.. PointFile.PositionRoles.Select(role => (role, file.Columns(role, table))).Where(role => role.Item2 is not null)];
        return given switch
        {
            [] => null,
            [("lat", [_, ..] north), ("lon", [_, ..] east)] when east[0] != north[0] => new(east, north, CoordinateUnit.Degrees),
            [("x", [Column east]), ("y", [Column north])] when east != north => new([east], [north], null),
            [("lat_lon" or "lon_lat", [Column both]) only] => new([both], [both], CoordinateUnit.Degrees) { IsEastFirst = only.Role == "lon_lat" },
            _ => throw Error(
                $"The roles {Names.List([.. given.Select(role => role.Role)])} of {file.Keys.Columns.Spelled} do not make one position.",
                "Give two different columns as lat and lon, or as x and y; or one column as lat_lon or lon_lat."),
        };
    }

    // Two bare columns of numbers are only offered, since their order differs between x, y and latitude, longitude.
    private PositionColumns FindPosition()
    {
        PositionColumns[] named = table.Positions;
        PositionColumns? parts = PositionSearch.InParts(table);

        // Where a table has two kinds of position, the stated unit chooses.
        PositionColumns? plain = named.Where(pair => pair.North[0].Name is { IsPlain: true, StatisticRank: 0 })
            .OrderBy(pair => file.Unit is not null && pair.Unit is not null && pair.Unit != file.Unit).ThenBy(pair => pair.Unit != CoordinateUnit.Degrees)
            .ThenBy(pair => pair.Unit is null).ThenBy(pair => pair.North[0].Name.Words.Count).FirstOrDefault();
        if (plain is not null && plain.North[0] != parts?.North[0])
        {
            return plain;
        }

        PositionColumns[] found = parts is not null ? [parts] : named.Length > 0 ? Array.FindAll(named, pair => pair.Unit == named[0].Unit)
            : PositionSearch.InOneField(table);
        string cause = found.Length > 1 ? $"Its columns {table.List(found.SelectMany(pair => pair.Columns))} hold several positions."
            : table.Table.Header is null ? "It has no header, so its positions cannot be told apart."
            : $"None of its columns ({table.List(table.All)}) make a position.";
        return found is [PositionColumns only] ? only : throw Error(
            cause,
            "Say which are x and y (in metres), or lat and lon (in degrees), by name or number, "
            + $"as in {file.Keys.Columns.Setting("lat=COLUMN,lon=COLUMN")}.",
            [.. (found.Length > 1 ? found : PositionSearch.ByValues(table)).Take(MostOffers).Select(OfferOf)]);
    }

    private InputException Error(string cause, string remedy, params Offer[] offers) => new(file.Path, null, cause, remedy) { Offers = offers };
}
