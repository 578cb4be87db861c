using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Text;
using CellMatch.Radio;

namespace CellMatch.Formats.Json;

/// <summary>Reads networks from JSON.</summary>
internal sealed class NetworkJsonReader(string path, double usualDemand)
{
    private static readonly JsonKeys NetworkKeys = new(
        "a network", "version", "noise_dbm", "threshold_db", "rate_threshold_db", "faded", "cells", "users", "gains", "origin_lat", "origin_lon", "grid_m");

    private static readonly JsonKeys CellKeys = KeysOf("a cell", MemberProperties.OfCells, "azimuth_deg"), UserKeys = KeysOf("a user", MemberProperties.OfUsers);

    private readonly IdIndex cellIds = new(path, Member.Cells, Limits.Written(Limits.Cells)), userIds = new(path, Member.Users, Limits.Written(Limits.Users));
    private readonly Cell usualCell = new("", default);
    private readonly User usualUser = new("") { Demand = usualDemand };
    private readonly GainsJsonReader gains = new(path);
    private readonly AllowedCellLists allowedCells = new(path);

    public static IEnumerable<NetworkDraft> Read(TextFile file, ReadOptions options)
    {
        ReadOption.CheckFit(file.Path, options, Shapes.Json);
        foreach (var (draft, hasMore) in JsonDocuments.Read(file, new NetworkJsonReader(file.Path, options.Demand ?? 1).ReadNetwork))
        {
            draft.HasMore = hasMore;
            draft.HasDemands = true;
            draft.Notes = file.Note is string note ? [note] : [];
            yield return draft;
        }
    }

    private static JsonKeys KeysOf(string owner, MemberProperty[] properties, params string[] more) =>
        new(owner, ["id", .. Array.ConvertAll(properties, property => property.Name), "x", "y", .. more]);

    private NetworkDraft ReadNetwork(ref JsonInput json)
    {
        JsonPlace start = json.Position;
        JsonPlace? gainsStart = null;
        Ratio? rateThreshold = null;
        double? latitude = null, longitude = null, gridStep = null;
        bool hasVersion = false, isFaded = false;
        (Power? noise, Ratio? threshold, Cell[]? cells, User[]? users) = (null, null, null, null);
        allowedCells.Clear();
        for (long seen = 0; json.NextKey(NetworkKeys, ref seen, out string key);)
        {
            switch (key)
            {
                case "version":
                    json.ExpectVersion(NetworkJsonWriter.Version);
                    hasVersion = true;
                    break;
                case "noise_dbm":
                    noise = Power.FromDbm(json.Level(key));
                    break;
                case "threshold_db":
                    threshold = Ratio.FromDb(json.Level(key));
                    break;
                case "rate_threshold_db":
                    rateThreshold = Ratio.FromDb(json.Level(key));
                    break;
                case "faded":
                    isFaded = json.Flag(key);
                    break;
                case "origin_lat":
                    latitude = json.Number(key, -90, 90);
                    break;
                case "origin_lon":
                    longitude = json.Number(key, -180, 180);
                    break;
                case "grid_m":
                    gridStep = json.Number(key, ScenarioKeys.GridStep.Range.Min, ScenarioKeys.GridStep.Range.Max);
                    break;
                case "cells":
                    cells = ReadMembers(ref json, key, cellIds, ReadCell, cell => cell.Id);
                    break;
                case "users":
                    users = ReadMembers(ref json, key, userIds, ReadUser, user => user.Id);
                    break;
                default:
                    gainsStart = gains.Read(ref json);
                    break;
            }
        }

        if (!hasVersion || cells is null || users is null || gainsStart is null)
        {
            string absent = !hasVersion ? "version" : cells is null ? "cells" : users is null ? "users" : "gains";
            throw json.ErrorAt(start, $"The network has no \"{absent}\".", "A network needs \"version\": 1, \"cells\", \"users\" and \"gains\".");
        }

        if (latitude.HasValue != longitude.HasValue)
        {
            throw json.ErrorAt(start, "The network has only one of \"origin_lat\" and \"origin_lon\".", "Give both, in degrees, or neither.");
        }

        var ground = new Ground(latitude is null ? null : new Position(longitude!.Value, latitude.Value), gridStep);
        SparseRows rows = gains.Take(ref json, cellIds);
        long? line = json.Line == start.Line ? start.Line : null;
        return rows.RowCount == users.Length
            ? new NetworkDraft(path, cells, users, rows)
            {
                Line = line,
                Noise = noise,
                Threshold = threshold,
                RateThreshold = rateThreshold,
                IsFaded = isFaded,
                Ground = ground,
            }
            : throw json.ErrorAt(gainsStart.Value, $"The gains have {Names.Count(rows.RowCount, "row")} for {Names.Count(users.Length, "user")}.",
                "Give one row for each user.");
    }

    private static T[] ReadMembers<T>(ref JsonInput json, string key, IdIndex ids, DocumentParser<T> read, Func<T, string> idOf)
    {
        json.ExpectList(key);
        ids.Clear();
        var members = new List<T>();
        while (json.NextItem())
        {
            JsonPlace start = json.Position;
            members.Add(read(ref json));
            string id = idOf(members[^1]);
            if (id.Length == 0 || !ids.TryAdd(id))
            {
                throw json.ErrorAt(start, id.Length == 0 ? $"One of the {key} has no id." : $"The id {Names.Quote(id)} is repeated among the {key}.",
                    "Give each its own \"id\".");
            }
        }

        return [.. members];
    }

    private Cell ReadCell(ref JsonInput json) =>
        ReadMember(ref json, CellKeys, MemberProperties.OfCells, usualCell, out string id, out Position? position) with { Id = id, Position = position };

    private User ReadUser(ref JsonInput json) =>
        ReadMember(ref json, UserKeys, MemberProperties.OfUsers, usualUser, out string id, out Position? position) with { Id = id, Position = position };

    private T ReadMember<T>(ref JsonInput json, JsonKeys keys, MemberProperty<T>[] properties, T member, out string id, out Position? position)
    {
        json.ExpectObject(keys.Owner);
        id = "";
        double? x = null, y = null;
        for (long seen = 0; json.NextKey(keys, ref seen, out string key);)
        {
            switch (key)
            {
                case "id":
                    id = json.Name(key);
                    break;
                case "x":
                    x = json.Number(key, -Limits.Metres, Limits.Metres);
                    break;
                case "y":
                    y = json.Number(key, -Limits.Metres, Limits.Metres);
                    break;
                case "azimuth_deg" when member is Cell cell:
                    member = (T)(object)(cell with { Azimuth = json.Number(key, 0, 360) });
                    break;
                default:
                    // The id is the only key before the properties.
                    MemberProperty<T> property = properties[Array.IndexOf(keys.Names, key) - 1];
                    member = property.Set(member, ReadValue(ref json, property));
                    break;
            }
        }

        position = (x, y) switch
        {
            (null, null) => null,
            (double east, double north) => new Position(east, north),
            _ => throw json.Error($"{Names.Quote(id)} has only one of \"x\" and \"y\".", "Give both, in metres, or neither."),
        };
        return member;
    }

    private object ReadValue(ref JsonInput json, MemberProperty property) => property switch
    {
        { Kind: PropertyKind.Flag } => json.Flag(property.Name),
        { Kind: PropertyKind.Cell } => json.Name(property.Name),
        { Kind: PropertyKind.Cells } => ReadIds(ref json, property.Name),
        { Kind: PropertyKind.Channels } => ReadChannels(ref json, property.Name),
        { Limits: var (admits, inWords) } => admits(json.NumberOrNaN()) ? json.NumberOrNaN() : throw json.Unexpected(property.Name, inWords),
        _ => json.Number(property.Name, property.Range.Min, property.Range.Max),
    };

    private static List<int> ReadChannels(ref JsonInput json, string key)
    {
        List<int> channels = [];
        for (json.ExpectList(key); json.NextItem();)
        {
            channels.Add(Cell.IsChannel(json.NumberOrNaN()) && channels.Count < Rules.MaxChannels
                ? (int)json.NumberOrNaN()
                : throw json.Unexpected(key, $"up to {Rules.MaxChannels} channels, each {Cell.ChannelRange}"));
        }

        return channels;
    }

    private List<string> ReadIds(ref JsonInput json, string key)
    {
        List<string> ids = [];
        for (json.ExpectList(key); json.NextItem();)
        {
            allowedCells.Add(ids, json.Name(key));
        }

        return ids;
    }
}
