using System.Collections.Immutable;
using CellMatch.Formats;
using CellMatch.Native.Wire;
using CellMatch.Radio;

namespace CellMatch.Native.Commands;

/// <summary>
/// Draws networks, and gives them as the keywords that pose them again. Drops of a smaller size are filled up with members that hear nothing.
/// </summary>
internal static class GenerateCommand
{
    /// <summary>A network with more pairs than this is given as entries, unless the caller says otherwise.</summary>
    private const long MostDensePairs = Limits.ArrayValues;

    public static Reply Run(Request request, CancellationToken cancellation)
    {
        int? drops = (int?)request.Integer("drops", 1, Array.MaxLength);
        long first = request.Integer("first_drop", 0, long.MaxValue / 2) ?? 0;
        long seed = request.Integer("seed", long.MinValue) ?? 0;
        bool? isSparse = request.Value("sparse", Request.FlagOf);
        var batch = new ParallelBatch(drops ?? 1, request.Value("threads", OptionValues.Threads) ?? Environment.ProcessorCount);
        DropGenerator generator = ScenarioOf(request).Generator;
        var networks = new Network[drops ?? 1];
        batch.Run((index, _) => networks[index] = generator.Draw(seed, first + index, keepPositions: true, batch.ThreadsEach).Slot(0), cancellation);

        var reply = new Reply(drops);
        int users = networks.Max(network => network.Users.Length), cells = networks.Max(network => network.Cells.Length);
        reply.Number("noise_dbm", networks[0].Noise.Dbm);
        reply.Number("threshold_db", networks[0].Threshold.Db);
        if (networks[0].RateThreshold is Ratio forRates)
        {
            reply.Number("rate_threshold_db", forRates.Db);
        }

        reply.Number("faded", networks[0].IsFaded ? 1 : 0);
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

    private static Scenario ScenarioOf(Request request)
    {
        Scenario scenario = Scenario.Paper;
        foreach (ScenarioKey key in ScenarioKeys.All)
        {
            scenario = request.Text(key.Name) is string text ? scenario.With(key, text) : scenario;
        }

        request.RefuseOthers();
        return SiteFiles.Load(scenario);
    }

    private static void AddCells(Reply reply, Network[] networks, int cells)
    {
        Fill(reply.Integers("cell_count", 0), networks, 1, (network, _) => network.Cells.Length, _ => 1);
        AddProperties(reply, networks, cells, MemberProperties.OfCells, network => network.Cells);
        AddPositions(reply, "cell_position", networks, cells, (network, cell) => network.Cells[cell].Position, network => network.Cells.Length);
    }

    private static void AddUsers(Reply reply, Network[] networks, int users)
    {
        Fill(reply.Integers("user_count", 0), networks, 1, (network, _) => network.Users.Length, _ => 1);
        AddProperties(reply, networks, users, MemberProperties.OfUsers, network => network.Users);
        Each(reply.Integers("protect", -1, users), (network, user) => network.ServingCell[user]);

        Each(reply.Integers("allowed_cells", -1, users), (network, user) => network.AllowedCells?[user] switch
        {
            null => -1,
            [int only] => only,
            _ => throw new UsageException(
                $"The user '{network.Users[user].Id}' allows no cell or several, and generate gives each user one or all. Give allowed_cells to solve instead."),
        });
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
