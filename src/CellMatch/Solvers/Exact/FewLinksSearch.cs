using System.Numerics;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Branch and bound straight over the links, for the handful that the paper's drops have. There, building a subproblem for
/// <see cref="DollSearch"/> costs more than the whole search. Links and then guards are holders, one bit each.
/// </summary>
internal sealed class FewLinksSearch
{
    private const int MostHolders = 32, MostNodes = 400;

    // A row of holders for each link's cell, and for each level.
    private readonly double[] loads = new double[MostHolders * MostHolders], slack = new double[(MostHolders + 1) * MostHolders];
    private readonly Entry[] entries = new Entry[MostHolders];
    private readonly Group[] cells = new Group[MostHolders];
    private Group[] users = [];
    private int width, nodesLeft;
    private uint guards, best;
    private double cutoff;

    /// <summary>The optimum; null if the problem is not that small after all.</summary>
    public Assignment[]? Solve(LinkTable table)
    {
        ReadOnlySpan<Link> links = table.Links;
        int holders = links.Length + table.Guards.Length;
        if (holders >= MostHolders || table.Channels > 1 || table.Rules.PowerControl)
        {
            return null;
        }

        uint all = (1U << links.Length) - 1;
        (width, guards, best, cutoff, nodesLeft) = (Kernels.Padded(holders), ((1U << holders) - 1) & ~all, 0, 0, MostNodes);
        Prepare(table, links);
        Extend(0, 0, all, 0);
        if (nodesLeft < 0)
        {
            return null;
        }

        var pairs = new Assignment[BitOperations.PopCount(best)];
        for (int i = 0; i < pairs.Length; i++, best &= best - 1)
        {
            ref readonly Link link = ref links[BitOperations.TrailingZeroCount(best)];
            pairs[i] = new Assignment(link.User, link.Cell);
        }

        return pairs;
    }

    private void Prepare(LinkTable table, ReadOnlySpan<Link> links)
    {
        Span<Entry> all = entries.AsSpan(0, links.Length);
        Span<Group> byUser = Buffers.Fit(ref users, table.UserCount), byCell = cells;
        int cellCount = 0, lastCell = -1;
        for (int i = 0; i < links.Length; i++)
        {
            cellCount += links[i].Cell == lastCell ? 0 : 1;
            (lastCell, all[i].CellNumber) = (links[i].Cell, cellCount - 1);
            byUser[links[i].User] = default;
            byCell[cellCount - 1] = new Group { Index = lastCell };
        }

        for (int i = 0; i < links.Length; i++)
        {
            byUser[links[i].User].Add(i, links[i].Weight);
            byCell[all[i].CellNumber].Add(i, links[i].Weight);
        }

        for (int i = 0; i < links.Length; i++)
        {
            (all[i].Weight, all[i].User, all[i].Cell) = (links[i].Weight, byUser[links[i].User], byCell[all[i].CellNumber]);
        }

        WriteLoads(table, links, 0, byCell[..cellCount]);
        WriteLoads(table, table.Guards, links.Length, byCell[..cellCount]);
    }

    private void WriteLoads(LinkTable table, ReadOnlySpan<Link> victims, int holder, ReadOnlySpan<Group> sources)
    {
        var (condition, gains, power, rows) = (table.Condition, table.Network.Gains, table.Network.CellPower, loads);
        foreach (ref readonly Link victim in victims)
        {
            for (int i = 0; i < sources.Length; i++)
            {
                int cell = sources[i].Index;
                rows[(i * MostHolders) + holder] = condition.LoadUpTo(victim.Ceiling, power[cell] * gains.Between(victim.User, cell), victim.Budget);
            }

            // A link's own cell is no load on it.
            if (holder < table.LinkCount)
            {
                rows[(entries[holder].CellNumber * MostHolders) + holder] = 0;
            }

            slack[holder++] = victim.Budget;
        }
    }

    private void Extend(int level, uint chosen, uint open, double value)
    {
        if (value > cutoff)
        {
            (best, cutoff) = (chosen, value * (1 + Solver.WeightRounding));
        }

        while (open != 0 && IsWorthMore(open, cutoff - value) && --nodesLeft >= 0)
        {
            int link = BitOperations.TrailingZeroCount(open);
            ref readonly Entry entry = ref entries[link];
            uint alive = Kernels.Subtract(
                slack.AsSpan(level * MostHolders, width), loads.AsSpan(entry.CellNumber * MostHolders, width), slack.AsSpan((level + 1) * MostHolders, width));
            if (((chosen | guards) & ~alive) == 0)
            {
                Extend(level + 1, chosen | (1U << link), open & alive & ~(entry.Cell.Links | entry.User.Links), value + entry.Weight);
            }

            open &= open - 1;
        }
    }

    /// <summary>Each cell and each user takes one link, so either's heaviest links sum to a bound.</summary>
    private bool IsWorthMore(uint open, double needed)
    {
        double byCells = 0, byUsers = 0;
        for (uint rest = open; rest != 0 && byCells <= needed;)
        {
            ref readonly Group cell = ref entries[BitOperations.TrailingZeroCount(rest)].Cell;
            (byCells, rest) = (byCells + cell.Heaviest, rest & ~cell.Links);
        }

        for (uint rest = byCells > needed ? open : 0; rest != 0 && byUsers <= needed;)
        {
            ref readonly Group user = ref entries[BitOperations.TrailingZeroCount(rest)].User;
            (byUsers, rest) = (byUsers + user.Heaviest, rest & ~user.Links);
        }

        return byUsers > needed;
    }

    /// <summary>The links of one cell or of one user.</summary>
    private struct Group
    {
        public double Heaviest;
        public uint Links;
        public int Index;

        public void Add(int link, double weight) => (Links, Heaviest) = (Links | (1U << link), double.MaxNative(Heaviest, weight));
    }

    private struct Entry
    {
        public Group Cell, User;
        public double Weight;
        public int CellNumber;
    }
}
