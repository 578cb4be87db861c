using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Powers;

/// <summary>The links of some cells that a search of their powers needs. Immutable.</summary>
/// <remarks>
/// One link of a cell <i>dominates</i> another if, at any powers, it is worth as much and holds whenever the other does. A link with as many
/// dominators as there are carriers is never needed, since one of their users is free. If a user may be served twice, one dominator is enough.
/// </remarks>
internal sealed class CellOptions
{
    /// <summary>The most carriers times links of one cell that a search takes.</summary>
    private const int MostOptions = 4096;

    private readonly LinkTable table;

    /// <param name="table">The table.</param>
    /// <param name="cells">Cells with links.</param>
    /// <param name="channels">The channels that they use.</param>
    /// <param name="servesUsersOnce">False relaxes the problem, which then gives only a bound.</param>
    public CellOptions(LinkTable table, int[] cells, int channels, bool servesUsersOnce)
    {
        this.table = table;
        Cells = cells;
        Channels = channels;
        ServesUsersOnce = servesUsersOnce;
        Links = Array.ConvertAll(cells, cell => Undominated(table.LinksOf(cell), servesUsersOnce ? cells.Length * channels : 1));
        Layers = Links.Max(links => links.Length);
    }

    public int[] Cells { get; }

    public int Channels { get; }

    public bool ServesUsersOnce { get; }

    /// <summary>By cell.</summary>
    public Link[][] Links { get; }

    /// <summary>The most links of a cell.</summary>
    public int Layers { get; }

    /// <summary>About the work of finding them.</summary>
    public long Steps { get; private set; }

    public bool AreFewEnough => AreFew((long)Cells.Length * Channels, Layers);

    public static bool AreFew(long carriers, int layers) => carriers * layers <= MostOptions;

    private Link[] Undominated(ReadOnlySpan<Link> all, int enough)
    {
        if (all.Length <= enough)
        {
            return [.. all];
        }

        // A dominator is worth at least as much alone, so it comes first.
        List<(Link Link, double[] Profile)> kept = [];
        foreach (Link link in all.ToArray().OrderByDescending(link => link.Weight))
        {
            double[] profile = ProfileOf(link);
            int dominators = 0;
            for (int at = 0; at < kept.Count && dominators < enough; at++)
            {
                dominators += IsAtMost(kept[at].Profile, profile) ? 1 : 0;
                Steps += 8;
            }

            if (dominators < enough)
            {
                kept.Add((link, profile));
            }

            Steps += 150 + (10 * profile.Length);
        }

        return [.. kept.Select(option => option.Link)];
    }

    /// <summary>All that makes a link better the lower it is.</summary>
    private double[] ProfileOf(in Link link)
    {
        const int OwnTerms = 4;
        Network network = table.Network;
        var profile = new double[OwnTerms + Cells.Length];
        profile[0] = -network.WeightOf(link.User, link.Cell);
        profile[1] = network.HandoverCostOf(link.User, link.Cell);
        profile[2] = table.Rules.LeastSinr(network.UserThreshold[link.User]);
        profile[3] = table.Floor(link.User) / link.Signal;
        for (int place = 0; place < Cells.Length; place++)
        {
            profile[OwnTerms + place] = Cells[place] == link.Cell ? 0 : network.Gains.Between(link.User, Cells[place]) / link.Signal;
        }

        return profile;
    }

    private static bool IsAtMost(double[] one, double[] other)
    {
        int at = 0;
        while (at < one.Length && one[at] <= other[at])
        {
            at++;
        }

        return at == one.Length;
    }
}
