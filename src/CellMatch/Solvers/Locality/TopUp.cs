using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>
/// Adds every link that fits beside an answer as it stands. A search that is cut short may have left one out, and so may a proof,
/// if the link is too light to change the sum of the weights.
/// </summary>
internal static class TopUp
{
    /// <summary>The share of an answer's value below which a link may be lost in rounding.</summary>
    private const double Negligible = 10 * Solver.WeightRounding;

    /// <summary>A proved answer, with the negligible links that fit.</summary>
    public static Assignment[] OfProved(LinkTable table, Assignment[] pairs)
    {
        double noticeable = Negligible * table.WorthOf(pairs);
        foreach (ref readonly Link link in table.Links)
        {
            if (link.Weight < noticeable)
            {
                return Of(table, pairs);
            }
        }

        return pairs;
    }

    /// <summary>Any answer, with the links that fit.</summary>
    public static Assignment[] Of(LinkTable table, Assignment[] pairs)
    {
        var incumbent = new Incumbent(table, GainsByCell.Of(table, new Pacer(null))!, pairs);
        Run(table, incumbent);
        Assignment[] fuller = incumbent.Assignments();
        return fuller.Length > pairs.Length ? fuller : pairs;
    }

    public static void Run(LinkTable table, Incumbent incumbent)
    {
        for (int channel = 0; channel < table.Channels; channel++)
        {
            for (int cell = 0; cell < table.CellCount; cell++)
            {
                var carrier = new Carrier(cell, channel);
                if (incumbent[carrier].Link < 0 && HeaviestHolding(table, incumbent, carrier) is { } choice)
                {
                    _ = incumbent.TryApply([choice]);
                }
            }
        }
    }

    /// <summary>At full power, what a carrier does to the others does not depend on its link. Under power control the least power is tried.</summary>
    private static Choice? HeaviestHolding(LinkTable table, Incumbent incumbent, Carrier carrier)
    {
        Choice? best = null;
        double bestRank = 0;
        for (int index = table.FirstLink(carrier.Cell); index < table.EndOfEssential(carrier.Cell); index++)
        {
            ref readonly Link link = ref table[index];
            double load = incumbent.ServerOf(link.User) is null ? table.LoadOn(link, incumbent.Transmit(carrier.Channel)) : double.PositiveInfinity;
            if (load > link.Budget)
            {
                continue;
            }

            double share = table.Rules.PowerControl ? Math.Clamp(Subproblem.FloorOf(table, link, load), table.LeastShare(carrier.Cell), 1) : 1;
            double rank = table.Rules.PowerControl ? 1 / share : link.Weight;
            if (rank > bestRank)
            {
                best = new Choice(carrier, index, share);
                bestRank = rank;
            }
        }

        return best;
    }
}
