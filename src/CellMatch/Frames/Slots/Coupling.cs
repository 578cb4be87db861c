using System.Runtime.CompilerServices;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Frames.Slots;

/// <summary>The links and gains of a presolved network, indexed for changing a slot one user at a time. Immutable.</summary>
internal sealed class Coupling
{
    /// <summary>A sparse network of up to this many pairs gets a full copy of its gains, which spares a search for each.</summary>
    private const int MostPairsToCopy = 1 << 20;

    private readonly int[] firstOfUser, linksByUser;
    private readonly (int Guard, double Gain)[][] guardsOfCell;
    private readonly double[] usableShare;
    private readonly double[]? fullGains;
    private readonly GainMatrix gains;
    private readonly int cellCount;

    public Coupling(LinkTable table, RateModel? rate)
    {
        Rate = rate;
        Table = table;
        gains = table.Network.Gains;
        cellCount = table.CellCount;
        GainsByCell = GainsByCell.Of(table, new Pacer(null))!;
        (firstOfUser, linksByUser) = IndexByUser(table);
        guardsOfCell = GuardsByCell(table.Network);
        usableShare = [.. Enumerable.Range(0, cellCount).Select(FindUsableShare)];
        fullGains = InFull(gains);
    }

    public LinkTable Table { get; }

    /// <summary>The true rates, which the table's steps never exceed.</summary>
    public RateModel? Rate { get; }

    public GainsByCell GainsByCell { get; }

    /// <summary>A user's links, by falling budget.</summary>
    public ReadOnlySpan<int> LinksOf(int user) => linksByUser.AsSpan(firstOfUser[user]..firstOfUser[user + 1]);

    /// <summary>The guards that hear a cell.</summary>
    public ReadOnlySpan<(int Guard, double Gain)> GuardsOf(int cell) => guardsOfCell[cell];

    /// <summary>The most of its power that a cell may use when it is on alone. Below 1 only under power control.</summary>
    public double UsableShare(int cell) => usableShare[cell];

    /// <summary>The steps that <see cref="Gain"/> takes.</summary>
    public int LookupSteps => fullGains is null ? 8 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int user, int cell) => fullGains is null ? gains.Between(user, cell) : fullGains[(user * cellCount) + cell];

    /// <summary>The link of each of some feasible pairs, at the step that it reaches; -1 where the table has none.</summary>
    public int[] LinksOf(Assignment[] pairs) => Rate is null ? Array.ConvertAll(pairs, LinkOf) : Table.IndicesOf(pairs);

    /// <summary>The factor, 1 or more, by which the powers of feasible pairs may all rise. That lowers no SINR but those of the guards.</summary>
    public double Headroom(Assignment[] pairs)
    {
        double headroom = double.PositiveInfinity;
        var loads = new double[Table.Guards.Length];
        foreach (IGrouping<int, Assignment> channel in pairs.GroupBy(pair => pair.Channel))
        {
            Array.Clear(loads);
            foreach (Assignment pair in channel)
            {
                double full = Table.Network.CellPower[pair.Cell], power = pair.Power?.Milliwatts ?? full;
                headroom = Math.Min(headroom, full / power);
                foreach (var (guard, gain) in guardsOfCell[pair.Cell])
                {
                    loads[guard] += power * gain;
                    headroom = Math.Min(headroom, Table.Guards[guard].Budget / loads[guard]);
                }
            }
        }

        return Math.Max(1, OpenChannel.Usable * headroom);
    }

    private int LinkOf(Assignment pair)
    {
        foreach (int link in LinksOf(pair.User))
        {
            if (Table[link].Cell == pair.Cell)
            {
                return link;
            }
        }

        return -1;
    }

    private static (int[] First, int[] Links) IndexByUser(LinkTable table)
    {
        var first = new int[table.UserCount + 1];
        foreach (ref readonly Link link in table.Links)
        {
            first[link.User + 1]++;
        }

        for (int user = 0; user < table.UserCount; user++)
        {
            first[user + 1] += first[user];
        }

        int[] next = first[..^1], links = new int[table.LinkCount];
        var keys = new double[table.LinkCount];
        for (int link = 0; link < links.Length; link++)
        {
            int at = next[table[link].User]++;
            links[at] = link;
            keys[at] = -table[link].Budget;
        }

        for (int user = 0; user < table.UserCount; user++)
        {
            Array.Sort(keys, links, first[user], first[user + 1] - first[user]);
        }

        return (first, links);
    }

    /// <summary>By cell, the guards that hear it.</summary>
    public static (int Guard, double Gain)[][] GuardsByCell(Network network)
    {
        var lists = new List<(int, double)>?[network.Cells.Length];
        for (int guard = 0; guard < network.ProtectedUsers.Length; guard++)
        {
            ReadOnlySpan<int> heard = network.Gains.HeardCells(network.ProtectedUsers[guard]);
            ReadOnlySpan<double> row = network.Gains.HeardGains(network.ProtectedUsers[guard]);
            for (int i = 0; i < heard.Length; i++)
            {
                lists[heard[i]] ??= [];
                lists[heard[i]]!.Add((guard, row[i]));
            }
        }

        return Array.ConvertAll(lists, list => list?.ToArray() ?? []);
    }

    private static double[]? InFull(GainMatrix gains)
    {
        long pairs = (long)gains.UserCount * gains.CellCount;
        if (pairs == gains.EntryCount)
        {
            return gains.EntryGains;
        }

        if (pairs > MostPairsToCopy)
        {
            return null;
        }

        var full = new double[pairs];
        for (int user = 0; user < gains.UserCount; user++)
        {
            for (int at = gains.RowStart[user]; at < gains.RowStart[user + 1]; at++)
            {
                full[(user * gains.CellCount) + gains.EntryCells[at]] = gains.EntryGains[at];
            }
        }

        return full;
    }

    private double FindUsableShare(int cell)
    {
        double share = 1;
        foreach (var (guard, gain) in Table.Rules.PowerControl ? guardsOfCell[cell] : [])
        {
            share = Math.Min(share, Table.Guards[guard].Budget / gain / Table.Network.CellPower[cell]);
        }

        return share;
    }
}
