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
        int rows = 0;
        for (int i = 0; i < links.Length; i++)
        {
            ref readonly Link link = ref links[i];
            rows += i > 0 && links[i - 1].Cell == link.Cell ? 0 : 1;
            var entry = new Entry { Weight = link.Weight, Row = (rows - 1) * MostHolders };
            for (int other = links.Length - 1; other >= 0; other--)
            {
                entry.SameCell = (entry.SameCell << 1) | (links[other].Cell == link.Cell ? 1U : 0);
                entry.SameUser = (entry.SameUser << 1) | (links[other].User == link.User ? 1U : 0);
            }

            (entry.HeaviestOfCell, entry.HeaviestOfUser) = (Heaviest(links, entry.SameCell), Heaviest(links, entry.SameUser));
            all[i] = entry;
        }

        LinkCondition condition = table.Condition;
        for (int holder = 0; holder < links.Length + table.Guards.Length; holder++)
        {
            ref readonly Link victim = ref holder < links.Length ? ref links[holder] : ref table.Guards[holder - links.Length];
            slack[holder] = victim.Budget;
            for (uint rest = (1U << links.Length) - 1; rest != 0;)
            {
                int first = BitOperations.TrailingZeroCount(rest), cell = links[first].Cell;
                double received = cell == victim.Cell ? 0 : table.Network.CellPower[cell] * table.Network.Gains.Between(victim.User, cell);
                loads[all[first].Row + holder] = condition.LoadUpTo(victim.Ceiling, received, victim.Budget);
                rest &= ~all[first].SameCell;
            }
        }
    }

    private static double Heaviest(ReadOnlySpan<Link> links, uint among)
    {
        double heaviest = 0;
        for (; among != 0; among &= among - 1)
        {
            heaviest = double.MaxNative(heaviest, links[BitOperations.TrailingZeroCount(among)].Weight);
        }

        return heaviest;
    }

    private void Extend(int level, uint chosen, uint open, double value)
    {
        if (value > cutoff)
        {
            (best, cutoff) = (chosen, value * (1 + Solver.WeightRounding));
        }

        while (open != 0 && value + Worth(open) > cutoff && --nodesLeft >= 0)
        {
            int link = BitOperations.TrailingZeroCount(open);
            ref readonly Entry entry = ref entries[link];
            uint alive = Kernels.Subtract(slack.AsSpan(level * MostHolders, width), loads.AsSpan(entry.Row, width), slack.AsSpan((level + 1) * MostHolders, width));
            if (((chosen | guards) & ~alive) == 0)
            {
                Extend(level + 1, chosen | (1U << link), open & alive & ~(entry.SameCell | entry.SameUser), value + entry.Weight);
            }

            open &= open - 1;
        }
    }

    /// <summary>Each cell and each user takes one link, so either's heaviest links sum to a bound.</summary>
    private double Worth(uint open)
    {
        double byCells = 0, byUsers = 0;
        for (uint rest = open; rest != 0;)
        {
            ref readonly Entry entry = ref entries[BitOperations.TrailingZeroCount(rest)];
            (byCells, rest) = (byCells + entry.HeaviestOfCell, rest & ~entry.SameCell);
        }

        for (uint rest = open; rest != 0;)
        {
            ref readonly Entry entry = ref entries[BitOperations.TrailingZeroCount(rest)];
            (byUsers, rest) = (byUsers + entry.HeaviestOfUser, rest & ~entry.SameUser);
        }

        return double.MinNative(byCells, byUsers);
    }

    private struct Entry
    {
        public double Weight, HeaviestOfCell, HeaviestOfUser;
        public uint SameCell, SameUser;
        public int Row;
    }
}
