using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary>
/// Finds hubs. A hub is a heavy user's best link that many cells each disturb a little. To hold it is a knapsack problem, of which
/// tails and clusters see nothing, and which prices settle at once if the user is protected.
/// </summary>
internal static class Hubs
{
    /// <summary>Each hub doubles the branches.</summary>
    private const int MostHubs = 6, MostCells = 2000;

    /// <summary>A hub weighs at least this many times what the middle user does.</summary>
    private const double HeavyMultiple = 3;

    /// <summary>A load is small up to this share of the budget.</summary>
    private const double SmallLoad = 0.125;

    /// <summary>A hub's small loads break it, and sum to at least this multiple of its large ones. In a plane the multiple is about a fifth.</summary>
    private const double LeastSmallMultiple = 1.5;

    /// <summary>Not with the pairing by the strongest cell, which would change with the cells that are always on.</summary>
    public static bool MayExistIn(LinkTable table) =>
        table.Rules is { Channels: 1, PowerControl: false, Rate: null, Pairing: not Pairing.Strongest } && table.CellCount <= MostCells;

    /// <summary>The heaviest hub; null if there is none, or there are too many to branch on.</summary>
    public static Link? Heaviest(LinkTable table, Pacer pacer)
    {
        if (!MayExistIn(table))
        {
            return null;
        }

        Link[] best = BestLinks(table);
        Array.Sort(best, (one, other) => (other.Weight, one.User).CompareTo((one.Weight, other.User)));
        pacer.Count(10L * table.LinkCount);
        pacer.CountSort(best.Length);
        double heavy = HeavyMultiple * best[best.Length / 2].Weight;
        Link[] hubs = [.. best.TakeWhile(link => link.Weight >= heavy).Where(link => IsSpread(table, link, pacer)).Take(MostHubs + 1)];
        return hubs.Length is > 0 and <= MostHubs ? hubs[0] : null;
    }

    /// <summary>Each user's link with the largest budget.</summary>
    private static Link[] BestLinks(LinkTable table)
    {
        var best = new Link[table.UserCount];
        foreach (ref readonly Link link in table.Links)
        {
            if (link.Budget > best[link.User].Budget)
            {
                best[link.User] = link;
            }
        }

        return Array.FindAll(best, link => link.Budget > 0);
    }

    private static bool IsSpread(LinkTable table, in Link link, Pacer pacer)
    {
        double small = 0;
        double large = 0;
        foreach (int cell in table.Network.Gains.HeardCells(link.User))
        {
            double load = cell != link.Cell && table.HasLinks(cell) ? link.LoadFromCell(cell, table) / link.Budget : 0;
            small += load <= SmallLoad ? load : 0;
            large += load <= SmallLoad ? 0 : Math.Min(load, 1);
            pacer.Count(10);
        }

        return small > 1 && small >= LeastSmallMultiple * large;
    }
}
