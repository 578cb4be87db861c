using CellMatch.Frames.Slots;
using CellMatch.Solvers.Links;

namespace CellMatch.Frames;

/// <summary>
/// What one pass over the links shows, without keeping them. It is enough for a first frame and its bound, and for the verifier, and on a large
/// network it takes a fraction of the time and memory of a <see cref="LinkTable"/>. Immutable.
/// </summary>
internal sealed class LinkSurvey
{
    /// <summary>Under rates a first frame gives each user at least this share of its best rate.</summary>
    private const double GoodShare = 0.5;

    private readonly Network network;

    /// <param name="network">With weights of 1 for all that are to be served, so that a link's weight is its rate, up to any cap.</param>
    /// <param name="rules">The rules.</param>
    public LinkSurvey(Network network, Rules rules)
    {
        this.network = network;
        var finder = LinkFinder.Of(network, rules, Scratch.None, out Protection protection);
        Guards = protection.Guards;
        UsablePower = [.. protection.UsablePower.ToArray().Zip(network.CellPower, (usable, full) => usable < full ? OpenChannel.Usable * usable : full)];
        Reasons = finder.Reasons;
        BestRates = new double[network.Users.Length];
        FirstLinks = new Link[network.Users.Length];
        var bestOfCell = new double[network.Cells.Length];
        var linksOfCell = new int[network.Cells.Length];
        for (int user = 0; user < BestRates.Length; user++)
        {
            finder.Forget();
            if (network.ServingCell[user] >= 0 || finder.Visit(user) == 0)
            {
                continue;
            }

            foreach (ref readonly Link link in finder.Found)
            {
                BestRates[user] = double.MaxNative(BestRates[user], link.Weight);
                bestOfCell[link.Cell] = double.MaxNative(bestOfCell[link.Cell], link.Weight);
                linksOfCell[link.Cell] = Math.Min(rules.Channels, linksOfCell[link.Cell] + 1);
            }

            LinkCount += finder.Found.Length;
            FirstLinks[user] = FirstLink(finder.Found, finder.Floors[user], rules.Rate);
        }

        MostLinksEachSlot = linksOfCell.Sum(count => (double)count);
        MostRateEachSlot = Kernels.Dot(bestOfCell, Array.ConvertAll(linksOfCell, count => (double)count));
    }

    /// <summary>See <see cref="Protection.Guards"/>.</summary>
    public Link[] Guards { get; }

    /// <summary>See <see cref="Protection.UsablePower"/>. Where a guard limits it, it stays clear of the guard's last digits.</summary>
    public double[] UsablePower { get; }

    /// <summary>Why each free user without a link has none.</summary>
    public UnservedReason[] Reasons { get; }

    /// <summary>The most that any slot gives each user; 0 for one without a link.</summary>
    public double[] BestRates { get; }

    /// <summary>By user: the link that stands the most interference at its <see cref="GoodRate"/> or more, with its cell at its usable power.</summary>
    public Link[] FirstLinks { get; }

    public long LinkCount { get; }

    /// <summary>No slot has more links, since a cell serves one user on each channel.</summary>
    public double MostLinksEachSlot { get; }

    /// <summary>No slot has a greater sum of rates, for the same reason.</summary>
    public double MostRateEachSlot { get; }

    /// <summary>
    /// The rate that a first frame asks for. The lowest would crowd everybody into a few long slots. In whole slots a rate that just meets the
    /// demand, which is then the cap, is worth twice one that just misses it.
    /// </summary>
    public double GoodRate(int user) => BestRates[user] * (BestRates[user] >= network.RateCaps?[user] ? 1 : GoodShare);

    private Link FirstLink(ReadOnlySpan<Link> links, double floor, RateModel? rate)
    {
        double good = GoodRate(links[0].User);
        Link first = default;
        foreach (ref readonly Link link in links)
        {
            first = link.Weight >= good && link.Budget > first.Budget ? link : first;
        }

        double share = UsablePower[first.Cell] / network.CellPower[first.Cell];
        first = share == 1 ? first : first.At(share) with { Budget = (share * first.Ceiling) - floor };
        if (rate?.Gap is Ratio gap)
        {
            // Shannon's formula, solved for the SINR. The second term keeps a rate so small that the first rounds to 0.
            double sinr = gap.Linear * Math.Max(Math.Pow(2, good) - 1, good * Math.Log(2));
            double ceiling = Math.Min(first.Ceiling, first.Signal / sinr);
            return first with { Ceiling = ceiling, Budget = ceiling - floor, Weight = good };
        }

        return first;
    }
}
