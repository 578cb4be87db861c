using CellMatch.Formats.Networks;
using CellMatch.Formats.Readings;
using CellMatch.Formats.Text;

namespace CellMatch.Formats.Json;

/// <summary>Reads networks from JSON.</summary>
internal sealed class NetworkJsonReader(string path, double usualDemand)
{
    private static readonly JsonKeys NetworkKeys = new("a network", "version", "noise_dbm", "threshold_db", "rate_threshold_db", "faded", "cells", "users", "gains");
    private static readonly JsonKeys CellKeys = new("a cell", "id", "power_dbm", "min_power_dbm", "always_on", "weight", "x", "y");
    private static readonly JsonKeys UserKeys = new("a user", "id", "served_by", "allowed_cells", "threshold_db", "noise_dbm", "weight", "demand", "x", "y");

    private readonly IdIndex cellIds = new(path, Member.Cells, Limits.Written(Limits.Cells)), userIds = new(path, Member.Users, Limits.Written(Limits.Users));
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

    private NetworkDraft ReadNetwork(ref JsonInput json)
    {
        JsonPlace start = json.Position;
        JsonPlace? gainsStart = null;
        Ratio? rateThreshold = null;
        bool hasVersion = false, isFaded = false;
        (Power? noise, Ratio? threshold, Cell[]? cells, User[]? users) = (null, null, null, null);
        allowedCells.Clear();
        for (int seen = 0; json.NextKey(NetworkKeys, ref seen, out string key);)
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

        SparseRows rows = gains.Take(ref json, cellIds);
        long? line = json.Line == start.Line ? start.Line : null;
        return rows.RowCount == users.Length
            ? new NetworkDraft(path, cells, users, rows) { Line = line, Noise = noise, Threshold = threshold, RateThreshold = rateThreshold, IsFaded = isFaded }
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

    private static Cell ReadCell(ref JsonInput json)
    {
        json.ExpectObject("a cell");
        var (shared, power, alwaysOn) = (new SharedKeys(), default(Power), false);
        Power? minPower = null;
        for (int seen = 0; json.NextKey(CellKeys, ref seen, out string key);)
        {
            power = key == "power_dbm" ? Power.FromDbm(json.Level(key)) : power;
            minPower = key == "min_power_dbm" ? Power.FromDbm(json.Level(key)) : minPower;
            alwaysOn = key == "always_on" ? json.Flag(key) : alwaysOn;
            shared.Read(ref json, key);
        }

        return new Cell(shared.Id, power) { MinPower = minPower, AlwaysOn = alwaysOn, Weight = shared.Weight, Position = shared.Position(ref json) };
    }

    private User ReadUser(ref JsonInput json)
    {
        json.ExpectObject("a user");
        (SharedKeys shared, string? servedBy, Ratio? threshold, Power? noise) = (new SharedKeys(), null, null, null);
        double demand = usualDemand;
        List<string>? allowed = null;
        for (int seen = 0; json.NextKey(UserKeys, ref seen, out string key);)
        {
            servedBy = key == "served_by" ? json.Name(key) : servedBy;
            threshold = key == "threshold_db" ? Ratio.FromDb(json.Level(key)) : threshold;
            noise = key == "noise_dbm" ? Power.FromDbm(json.Level(key)) : noise;
            allowed = key == "allowed_cells" ? ReadAllowedCells(ref json) : allowed;
            demand = key == "demand" ? ReadDemand(ref json) : demand;
            shared.Read(ref json, key);
        }

        Position? position = shared.Position(ref json);
        return new User(shared.Id)
        {
            ServedBy = servedBy,
            AllowedCells = allowed,
            Threshold = threshold,
            Noise = noise,
            Weight = shared.Weight,
            Demand = demand,
            Position = position,
        };
    }

    private List<string> ReadAllowedCells(ref JsonInput json)
    {
        json.ExpectList("allowed_cells");
        List<string> ids = [];
        while (json.NextItem())
        {
            allowedCells.Add(ids, json.Name("allowed_cells"));
        }

        return ids;
    }

    private static double ReadDemand(ref JsonInput json) =>
        User.IsDemand(json.NumberOrNaN()) ? json.NumberOrNaN() : throw json.Unexpected("demand", User.DemandRange);

    /// <summary>The keys that cells and users both have.</summary>
    private struct SharedKeys()
    {
        private double? x, y;

        public string Id { get; private set; } = "";

        public double Weight { get; private set; } = 1;

        public void Read(ref JsonInput json, string key)
        {
            Id = key == "id" ? json.Name(key) : Id;
            Weight = key == "weight" ? json.Number(key, 0, Decibels.LinearLimit) : Weight;
            x = key == "x" ? json.Number(key, -Limits.Metres, Limits.Metres) : x;
            y = key == "y" ? json.Number(key, -Limits.Metres, Limits.Metres) : y;
        }

        public readonly Position? Position(ref JsonInput json) => (x, y) switch
        {
            (null, null) => null,
            (double east, double north) => new Position(east, north),
            _ => throw json.Error($"{Names.Quote(Id)} has only one of \"x\" and \"y\".", "Give both, in metres, or neither."),
        };
    }
}
