using System.Collections.Immutable;
using CellMatch.Formats;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Output;

/// <summary>Gives networks as the keywords that pose them again, and their details. Smaller ones are filled up with members that hear nothing.</summary>
internal static class NetworkArrays
{
    /// <summary>A network with more pairs than this is given as entries, unless the caller says otherwise.</summary>
    private const long MostDensePairs = Limits.ArrayValues;

    public static Reply Of(Network[] networks, bool isBatch, bool? isSparse)
    {
        var reply = new Reply(isBatch ? networks.Length : null);
        int users = networks.Max(network => network.Users.Length), cells = networks.Max(network => network.Cells.Length);
        Network first = networks[0];
        networks = Array.ConvertAll(networks, network => WithDefaultsOf(first, network));
        AddShared(reply, networks);
        AddCells(reply, networks, cells);
        AddUsers(reply, networks, users);
        if (isSparse ?? (long)users * cells > MostDensePairs)
        {
            AddEntries(reply, networks, users);
        }
        else
        {
            AddGains(reply, networks, users, cells);
        }

        return reply;
    }

    /// <summary>Adds one list of ids if each network's begin it, and otherwise a list for each.</summary>
    public static void AddIds(Reply reply, Network[] networks)
    {
        Add("users", network => network.Users.Length, (network, user) => network.Users[user].Id);
        Add("cells", network => network.Cells.Length, (network, cell) => network.Cells[cell].Id);

        void Add(string name, Func<Network, int> count, Func<Network, int, string> idOf)
        {
            IEnumerable<string> Ids(Network network) => Enumerable.Range(0, count(network)).Select(at => idOf(network, at));
            string[] longest = [.. Ids(networks.MaxBy(count)!)];
            bool areShared = Array.TrueForAll(networks, network => Ids(network).SequenceEqual(longest.Take(count(network))));
            reply.Json(name, json => json.WriteList(areShared ? [longest] : networks.Select(Ids), ids => json.WriteList(ids, json.WriteStringValue)));
        }
    }

    // A batch has one noise and one threshold, so any other becomes its users' own.
    private static Network WithDefaultsOf(Network first, Network network) => network.Noise == first.Noise && network.Threshold == first.Threshold ? network
        : network.WithUsers(network.Users.Select(user => user with
        {
            Noise = user.Noise ?? (network.Noise == first.Noise ? null : network.Noise),
            Threshold = user.Threshold ?? (network.Threshold == first.Threshold ? null : network.Threshold),
        }));

    private static void AddShared(Reply reply, Network[] networks)
    {
        Network first = networks[0];
        reply.Number("noise_dbm", first.Noise.Dbm);
        reply.Number("threshold_db", first.Threshold.Db);
        reply.Number("faded", Array.Exists(networks, network => network.IsFaded) ? 1 : 0);
        if (first.RateThreshold is Ratio forRates)
        {
            reply.Number("rate_threshold_db", forRates.Db);
        }

        Ground ground = Array.TrueForAll(networks, network => network.Ground == first.Ground) ? first.Ground : Ground.Unknown;
        if (ground.Origin is var (longitude, latitude))
        {
            reply.Json("origin", json => json.WriteList([latitude, longitude], json.WriteNumberValue));
        }

        if (ground.GridStep is double step)
        {
            reply.Number("grid_m", step);
        }

        AddIds(reply, networks);
    }

    /// <summary>For each network, the members that have a list: rows of an index and the list.</summary>
    private static void AddLists(Reply reply, string name, Network[] networks, Func<Network, IEnumerable<IReadOnlyList<int>?>> listsOf) => reply.Json(name, json =>
        json.WriteList(networks, network => json.WriteList(listsOf(network).Index().Where(list => list.Item is not null), list =>
            json.WriteList(list.Item!.Prepend(list.Index), json.WriteNumberValue))));

    private static void AddCells(Reply reply, Network[] networks, int cells)
    {
        Fill(reply.Integers("cell_count", 0), networks, 1, (network, _) => network.Cells.Length, _ => 1);
        AddProperties(reply, networks, cells, MemberProperties.OfCells, network => network.Cells);
        AddPositions(reply, "cell_position", networks, cells, (network, cell) => network.Cells[cell].Position, network => network.Cells.Length);
        if (Any(cell => cell.Azimuth is not null))
        {
            Each(reply.Reals("azimuth_deg", double.NaN, cells), cell => cell.Azimuth ?? double.NaN);
        }

        if (Any(cell => cell.ChannelToday is not null))
        {
            Each(reply.Integers("channel_today", -1, cells), cell => cell.ChannelToday ?? -1);
        }

        if (Any(cell => cell.AllowedChannels is not null))
        {
            AddLists(reply, "allowed_channels", networks, network => network.Cells.Select(cell => cell.AllowedChannels));
        }

        bool Any(Func<Cell, bool> has) => Array.Exists(networks, network => network.Cells.Any(has));

        void Each<T>(T[] field, Func<Cell, T> value) => Fill(field, networks, cells, (network, cell) => value(network.Cells[cell]), network => network.Cells.Length);
    }

    private static void AddUsers(Reply reply, Network[] networks, int users)
    {
        Fill(reply.Integers("user_count", 0), networks, 1, (network, _) => network.Users.Length, _ => 1);
        AddProperties(reply, networks, users, MemberProperties.OfUsers, network => network.Users);
        Each(reply.Integers("protect", -1, users), (network, user) => network.ServingCell[user]);
        if (Array.Exists(networks, network => network.AllowedCells?.Any(list => list is not (null or [_])) == true))
        {
            AddLists(reply, "allowed_cells", networks, network => network.AllowedCells ?? []);
        }
        else
        {
            Each(reply.Integers("allowed_cells", -1, users), (network, user) => network.AllowedCells?[user]?[0] ?? -1);
        }

        AddPositions(reply, "user_position", networks, users, (network, user) => network.Users[user].Position, network => network.Users.Length);

        void Each<T>(T[] field, Func<Network, int, T> value) => Fill(field, networks, users, value, network => network.Users.Length);
    }

    private static void AddProperties<T>(Reply reply, Network[] networks, int most, MemberProperty<T>[] properties, Func<Network, ImmutableArray<T>> membersOf)
    {
        foreach (MemberProperty<T> property in properties)
        {
            if (property.Kind == PropertyKind.Flag)
            {
                Each(reply.Flags(property.Keyword, most), member => property.Get(member) is true);
            }
            else if (property.Kind is PropertyKind.Level or PropertyKind.Amount)
            {
                // A cell that only fills up still needs a power, and such a user asks for nothing.
                bool fillsWithZero = ReferenceEquals(property, MemberProperties.CellPower) || ReferenceEquals(property, MemberProperties.Demand);
                Each(reply.Reals(property.Keyword, fillsWithZero ? 0 : property.Default as double? ?? double.NaN, most),
                    member => property.Get(member) as double? ?? double.NaN);
            }
        }

        void Each<TValue>(TValue[] field, Func<T, TValue> value) =>
            Fill(field, networks, most, (network, at) => value(membersOf(network)[at]), network => membersOf(network).Length);
    }

    private static void AddPositions(
        Reply reply, string name, Network[] networks, int most, Func<Network, int, Position?> position, Func<Network, int> count) => Fill(
        reply.Reals(name, double.NaN, most, 2), networks, 2 * most,
        (network, at) => (at % 2 == 0 ? position(network, at / 2)?.X : position(network, at / 2)?.Y) ?? double.NaN, network => 2 * count(network));

    private static void AddGains(Reply reply, Network[] networks, int users, int cells)
    {
        double[] gains = reply.Reals("gains", 0, users, cells);
        foreach (var (index, network) in networks.Index())
        {
            for (int user = 0; user < network.Users.Length; user++)
            {
                Span<double> row = gains.AsSpan(((index * users) + user) * cells, cells);
                for (int at = network.Gains.RowStart[user]; at < network.Gains.RowStart[user + 1]; at++)
                {
                    row[network.Gains.EntryCells[at]] = network.Gains.EntryGains[at];
                }
            }
        }
    }

    // Compressed rows, as SciPy takes them.
    private static void AddEntries(Reply reply, Network[] networks, int users)
    {
        int most = networks.Max(network => network.Gains.EntryCount);
        Fill(reply.Reals("data", 0, most), networks, most, (network, at) => network.Gains.EntryGains[at], network => network.Gains.EntryCount);
        Fill(reply.Integers("indices", 0, most), networks, most, (network, at) => network.Gains.EntryCells[at], network => network.Gains.EntryCount);
        Fill(reply.Integers("indptr", 0, users + 1), networks, users + 1, (network, user) => network.Gains.RowStart[Math.Min(user, network.Users.Length)],
            _ => users + 1);
    }

    /// <summary>Sets the first <paramref name="count"/> values of each network's row.</summary>
    private static void Fill<T>(T[] field, Network[] networks, int width, Func<Network, int, T> value, Func<Network, int> count)
    {
        foreach (var (index, network) in networks.Index())
        {
            for (int at = 0, end = count(network); at < end; at++)
            {
                field[(index * width) + at] = value(network, at);
            }
        }
    }
}
