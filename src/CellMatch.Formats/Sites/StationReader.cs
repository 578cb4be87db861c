using System.Runtime.InteropServices;
using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;
using CellMatch.Formats.Text;
using CellMatch.Radio;
using CellMatch.Radio.Antennas;

namespace CellMatch.Formats.Sites;

/// <summary>Turns the rows of a list into sites or users.</summary>
internal sealed class StationReader
{
    private const int MostCarriers = 16;

    private static readonly StationDetails NoDetails = new();

    private readonly PointFile file;
    private readonly Table table;
    private readonly TypedTable typed;
    private readonly ListSearch search;
    private readonly Reading reading;
    private readonly PositionColumns position;
    private readonly MapProjection? projection;
    private readonly CoordinateUnit? statedUnit;
    private readonly StationIds ids;
    private readonly AllowedCellLists lists;
    private readonly List<Station> stations = [];
    private long unplaced, outside;
    private string? firstUnplaced;

    private StationReader(PointFile file, Table table, GeoJsonRows? features)
    {
        this.file = file;
        this.table = table;
        typed = new TypedTable(table);
        search = new ListSearch(typed, file);
        reading = search.Find(features is null ? null : new([typed.All[0]], [typed.All[0]], null) { IsEastFirst = true });
        position = reading.Position! with { Unit = file.Unit ?? reading.Position.Unit };
        IEnumerable<Position?> first = typed.Rows.Select(row => PositionColumns.Pair(row.Field(0)) is var (x, y, _) ? new Position(x, y) : default(Position?));
        projection = features is null ? null : MapProjection.Of(file, features.Crs, [.. first.OfType<Position>()]);
        statedUnit = projection?.Unit ?? position.Unit;
        ids = new StationIds(file, typed, reading.Ids, search.Name());
        lists = new AllowedCellLists(file.Path);
    }

    private CoordinateUnit Unit => statedUnit ?? CoordinateUnit.Metres;

    /// <summary>Reads GeoJSON or a table, going by the content.</summary>
    public static StationList Read(PointFile file)
    {
        TextFile? text = RowSource.IsBinary(file.Path) ? null : TextFile.Open(file.Path, file.Table.Encoding, file.Keys.Encoding.Option);
        bool isJson = text is not null && (text.Head.AsSpan().TrimStart().StartsWith('{') || text.Extension is ".geojson" or ".json");
        GeoJsonRows? features = isJson ? new GeoJsonRows(text!, file.IdNames) : null;
        using Table table = features is not null ? Table.Open(features, file.Table) : text is null ? Table.Open(file.Path, file.Table)
            : Table.Open(text, file.Table);
        return new StationReader(file, table, features).ReadAll();
    }

    private StationList ReadAll()
    {
        CarrierWatch? carriers = file.ListsSites ? new(typed, reading, file.IsForPlans) : null;
        ValueTally[] kinds = [.. typed.Open.Where(column => column.Kind is "type" or "label" or "node" || column.Name.Key is "isap" or "isbs")
            .Select(column => new ValueTally(column))];
        while (table.Read())
        {
            if (position.Read(table) is not Position given)
            {
                SkipUnplaced();
            }
            else if ((projection?.Convert(given) ?? given) is Position point && file.Area?.Contains(point) == false)
            {
                outside++;
            }
            else
            {
                AddStation(point);
                _ = carriers?.Add();
                if (carriers?.Channel is int channel)
                {
                    stations[^1] = stations[^1] with { Details = stations[^1].Details! with { ChannelToday = channel } };
                }

                foreach (ValueTally kind in kinds)
                {
                    _ = kind.Add(table[kind.Column.Index]);
                }
            }
        }

        if (stations.Count == 0)
        {
            throw outside > 0 ? new InputException(
                file.Path, null, $"None of its {file.Noun}s lies within {file.Area}.", $"Give {ScenarioKeys.Area.Spelled} as west,south,east,north.")
                : new InputException(file.Path, null, $"It lists no {file.Noun}s{(unplaced > 0 ? " with a position" : "")}.", "Add at least one.");
        }

        int shared = file.ListsSites ? stations.Count - stations.DistinctBy(station => station.Position).Count() : 0;
        file.Doubts.Add([.. kinds.Select(OfKinds), carriers?.Doubt(MostCarriers), OfPixels()]);
        file.Doubts.ThrowIfAny();
        ShareCarrier();
        return new StationList(
            file.Path, file.Noun, [.. stations.Select(ids.Named)], Unit, statedUnit is not null, [.. Notes(shared, carriers?.ChannelColumns ?? []).OfType<string>(), .. table.Notes]);
    }

    private string?[] Notes(int shared, Column[] channels)
    {
        Column[] used = [.. ids.Used, .. reading.Properties.Select(property => property.Column).Union(channels)],
            skipped = [.. typed.All.Except([.. used, .. position.Columns])];
        string origin = projection is not null ? "GeoJSON points"
            : position.IsOneField ? $"column {typed.List(position.East)}, as {(position.IsEastFirst ? "longitude then latitude" : "latitude then longitude")},"
            : $"columns {typed.List(position.Columns)}{(position.Length is var (unit, _) ? $", from {unit}," : "")}";
        return
        [
            $"Read {Names.Count(stations.Count, file.Noun)} from {file.Path}: {origin} in {Unit.ToString().ToLowerInvariant()}."
                + (used.Length > 0 ? $" Also used {typed.List(used)}." : "") + (skipped.Length > 0 ? $" Skipped {typed.List(skipped)}." : ""),
            unplaced == 0 ? null : $"Skipped {Names.Count(unplaced, file.Noun)} without a position, {(unplaced > 1 ? "the first " : "")}at {firstUnplaced}.",
            outside == 0 ? null : $"Skipped {Names.Count(outside, file.Noun)} outside the area.",
            shared == 0 ? null : $"{Names.Count(shared, "site")} {(shared == 1 ? "stands" : "stand")} where another does, on one mast with it.",
            NoteOnSectors(),
            Carriers() is [_, ..] carriers ? $"The sites send at {string.Join(" and ", carriers.Take(MostCarriers).Select(NumberText.Brief))} GHz." : null,
            projection?.Note,
        ];
    }

    private string? NoteOnSectors()
    {
        int sectors = stations.Count(station => station.Details!.Antenna.Azimuth is not null);
        string rest = sectors == stations.Count ? "" : $", and {Names.Count(stations.Count - sectors, "site")} without an azimuth or an antenna's gain";
        return sectors == 0 ? null : $"It has {Names.Count(sectors, "sector")}{rest}.";
    }

    private double[] Carriers() => [.. stations.Select(station => station.Details!.Antenna.Gigahertz).OfType<double>().Distinct().Order()];

    // The cells of a network are on one carrier or in one band, so a site that lists no frequency has that of the others.
    private void ShareCarrier()
    {
        if (Carriers() is [double lowest, ..])
        {
            foreach (ref Station station in CollectionsMarshal.AsSpan(stations))
            {
                AntennaDetails own = station.Details!.Antenna;
                station = station with { Details = station.Details with { Antenna = own with { Gigahertz = own.Gigahertz ?? lowest } } };
            }
        }
    }

    // A free user or a switchable cell without a position can take part in nothing. A protected user or a macro bears on every answer.
    private void SkipUnplaced()
    {
        if (Details(Array.FindAll(reading.Properties, given => given.Property.Name is "served_by" or "always_on"))
            is { ServedBy: not null } or { AlwaysOn: true })
        {
            throw table.Error(null, $"The {(file.ListsSites ? "always-on site" : "protected user")} has no position.", "Give it one, or delete its row.");
        }

        unplaced++;
        firstUnplaced ??= table.Place(table.Line);
    }

    private void AddStation(Position point)
    {
        if (stations.Count == file.Kind.Limit)
        {
            throw table.Error(
                null, FormattableString.Invariant($"It has more than the limit of {file.Kind.Limit:N0} {file.Noun}s."),
                $"Keep a part of it with {ScenarioKeys.Area.Spelled} or {file.Keys.Where.Spelled}.",
                Unit == CoordinateUnit.Degrees ? CoordinateChecks.Areas([.. stations.Select(station => station.Position)], file.Noun) : []);
        }

        ids.Add();
        if (Unit == CoordinateUnit.Degrees && !CoordinateChecks.IsOnGlobe(point))
        {
            throw OffTheGlobe(point);
        }

        StationDetails details = Details(reading.Properties);
        if (details.Antenna is { Pattern: not null, Azimuth: null })
        {
            throw table.Error(null, "The site has a pattern but no azimuth.", "Give it an azimuth_deg: 0 will do if the pattern is round.");
        }

        stations.Add(new Station(point, details.ServedBy is not null || details.AlwaysOn == true, details));
    }

    private StationDetails Details(PropertyColumn[] properties)
    {
        StationDetails details = NoDetails;
        foreach (var (property, column) in properties)
        {
            try
            {
                details = property.AddTo(details, table, column, lists);
            }
            catch (InputException error)
                when (error.Place is not null && error.File == table.Path && property.Name != "always_on" && !(column.Label == property.Name && column.Label.Contains('_')))
            {
                // A column such as "weight" may merely have the name, unlike "height_m".
                throw table.Error(column.Index, error.Cause, error.Remedy, search.Without(property, column));
            }
        }

        return details;
    }

    private InputException OffTheGlobe(Position point)
    {
        string east = NumberText.Brief(point.X), north = NumberText.Brief(point.Y),
            cause = $"Latitude {north} and longitude {east} are not degrees on the globe.";
        string remedy = $"If the two are swapped, swap them back; if the row is a stray, leave it out with {ScenarioKeys.Area.Spelled}.";

        // After rows that were degrees, this one is a stray.
        if (stations.Count > 0)
        {
            return table.Error(
                null, cause, remedy, new Offer("Without the rows that are off the globe", OptionChange.Set(ScenarioKeys.Area.Option, "-180,-90,180,90")));
        }

        PositionColumns swapped = position with { East = position.North, North = position.East, IsEastFirst = !position.IsEastFirst };
        return CoordinateChecks.IsOnGlobe(new Position(point.Y, point.X))
            ? table.Error(null, cause, remedy, projection is null ? [search.OfferOf(swapped)] : [])
            : Math.Abs(point.Y) > CoordinateChecks.PoleToPole ? table.Error(null, cause, "If they count millionths of a degree or the like, convert them.")
            : table.Error(null, cause, CoordinateChecks.IfMetres, CoordinateChecks.AsMetres);
    }

    /// <summary>
    /// Sites among users, or users among sites. A column "type" may as well tell masts from rooftops, so its name or a value must speak of users.
    /// </summary>
    private Doubt? OfKinds(ValueTally kinds)
    {
        string[] users = [.. kinds.Values.Where(value => new ColumnName(value) is { Kind: "user", Numbers: "" })];
        bool tellsRoles = kinds.Column.Name.Key is "nodetype" or "noderole" or "role" or "devicetype" or "isap" or "isbs";
        if (kinds.Count < 2 || typed.IsFiltered(kinds.Column) || users.Length == kinds.Count || (users.Length == 0 && !tellsRoles))
        {
            return null;
        }

        // Where no word tells, as with Komondor's 0 and 1, a site comes before its users.
        string[] own = users.Length == 0 ? [kinds[file.ListsSites ? 0 : kinds.Count - 1]] : file.ListsSites ? [.. kinds.Values.Except(users)] : users;
        return new Doubt(
            $"{typed.List(kinds.Column)} has the values {Names.List([.. kinds.Values])}, so not every row may be a {file.Noun}.", "Keep one kind of row.",
            [typed.Only(kinds.Column, string.Join(',', own)), .. users.Length == 0 ? kinds.OneAtATime(typed) : []])
        {
            Kind = $"{file.Noun}s by {kinds.Column.Index}",
            Literal = users.Length == 0 ? $"with every row as a {file.Noun}" : null,
        };
    }

    private Doubt? OfPixels() => !position.East[0].Name.Words.Exists(word => word is "px" or "pixel" or "pixels") ? null
        : new Doubt($"{typed.List(position.Columns)} count pixels.", "Convert them to metres.") { Literal = "with a pixel as a metre" };
}
