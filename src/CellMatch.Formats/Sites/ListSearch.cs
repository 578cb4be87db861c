using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Sites;

/// <summary>Finds the <see cref="Reading"/> of a list of sites or users: by what the user says, or else by names.</summary>
internal sealed class ListSearch(TypedTable table, PointFile file)
{
    private const int MostOffers = 4, TallMast = 100, LeastMegahertz = 300, MostMegahertz = 100_000;

    /// <param name="position">The position, where the format settles it.</param>
    public Reading Find(PositionColumns? position) => new()
    {
        Position = position ?? Stated() ?? FindPosition(),
        Ids = Columns("id", file.IdNames),
        Properties = [.. file.Properties.Select(ColumnOf).OfType<PropertyColumn>()],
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

    private PropertyColumn? ColumnOf(Property property)
    {
        foreach (Property unit in property.InEachUnit)
        {
            if (file.Columns(unit.Name, table) is { } stated)
            {
                return stated.Length > 1 ? throw Error($"{file.Keys.Columns.Spelled} gives {unit.Name} several columns.", "Name one.")
                    : stated is [Column only] ? new(unit, only) : null;
            }
        }

        foreach (Property unit in property.InEachUnit)
        {
            if (Named(unit, [unit.Name, .. unit.Aliases]) is Column column)
            {
                file.Doubts.Add(OfAltitudes(unit, column));
                return new(unit, column);
            }
        }

        return Named(property, property.Unitless) is Column unitless ? WithoutUnit(property, unitless) : null;
    }

    private Column? Named(Property property, string[] names)
    {
        HashSet<string> owned = [.. property.Owners.SelectMany(owner => names.Select(name => owner + Vocabulary.Key(name)))];
        return table.Find(names) ?? Array.Find(table.Open, column => owned.Contains(column.Name.Key));
    }

    private Doubt? OfAltitudes(Property property, Column column) => column is not { Name.Key: "height", Min: > TallMast, Numbers: > 0 } ? null : new Doubt(
        $"Every {table.List(column)} is above {TallMast} m, as heights above the sea are.", "Say whether it is the antenna's above the ground.",
        Without(property, column))
    {
        Literal = "with those heights above the ground",
    };

    /// <summary>A column whose name states no unit is in doubt, unless it is a frequency that can only be in MHz.</summary>
    private PropertyColumn? WithoutUnit(Property property, Column column)
    {
        bool isFrequency = property.Name == ListProperties.Frequency;
        if (isFrequency && (column.Numbers == 0 || column is { Min: >= LeastMegahertz, Max: <= MostMegahertz }))
        {
            return column.Numbers == 0 ? null : new(Array.Find(property.OtherUnits, unit => unit.Name == ListProperties.Megahertz)!, column);
        }

        string stem = column.Name.Key.Contains("eirp", StringComparison.Ordinal) ? "eirp" : "power";
        Property[] units = isFrequency || property.OtherUnits.Length == 0 ? property.InEachUnit
            : Array.FindAll(property.InEachUnit, unit => unit.Name == stem + "_dbm" || unit.Name == stem + "_w");
        Offer[] taken = Array.ConvertAll(units, unit => file.With($"With {table.List(column)} as {unit.Name}", $"{unit.Name}={table.Typed([column])}"));
        file.Doubts.Add(new Doubt(
            $"The name {table.List(column)} does not say in which unit its values are.",
            $"Name it {string.Join(" or ", units.Select(unit => unit.Name))}, or skip it.",
            isFrequency ? [.. taken, Without(property, column)] : [Without(property, column), .. taken]));
        return null;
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
