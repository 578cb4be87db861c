using System.Runtime.InteropServices;

namespace CellMatch.Solvers.Links;

/// <summary>
/// The presolved problem that every algorithm starts from: each switchable cell's usable links, and a guard for each
/// protected user. Noise and always-on cells are folded into the budgets, so from here on only switchable cells load a link.
/// <see cref="Presolve"/> makes it.
/// </summary>
internal sealed class LinkTable
{
    private const double MiddlingSinr = 10;

    private readonly Link[] links;
    private readonly int[] cellStart, essentialEnd;

    public LinkTable(Network network, Rules rules, LinkCondition condition, Link[] links, int[] cellStart, Scratch scratch)
    {
        Network = network;
        Rules = rules;
        Condition = condition;
        CellCount = network.CellPower.Length;
        UserCount = network.UserNoise.Length;
        LinkCount = cellStart[CellCount];
        this.links = links;
        this.cellStart = cellStart;
        essentialEnd = scratch.Take<int>(CellCount);
        cellStart.AsSpan(1, CellCount).CopyTo(essentialEnd);
    }

    public Network Network { get; }

    public Rules Rules { get; }

    public LinkCondition Condition { get; }

    public bool HasShannonRates => Rules.Rate is { IsShannon: true };

    public int CellCount { get; }

    public int UserCount { get; }

    public int LinkCount { get; }

    /// <summary>The rules' channels, less those that even one user a channel would leave empty.</summary>
    public required int Channels { get; init; }

    /// <summary>Whether some user could hold its threshold from two cells at once on one channel, which calls for a matching.</summary>
    public required bool HasSharedUsers { get; init; }

    /// <summary>See <see cref="Protection.Guards"/>.</summary>
    public required Link[] AllGuards { get; init; }

    /// <summary>Noise plus the always-on cells, as each free user receives them.</summary>
    public required double[] Floors { get; init; }

    /// <summary>All links, cell after cell.</summary>
    public ReadOnlySpan<Link> Links => links.AsSpan(0, LinkCount);

    /// <summary>The protected users' links, which must hold on every channel.</summary>
    public ReadOnlySpan<Link> Guards => AllGuards.AsSpan(0, Network.ProtectedUsers.Length);

    public ref readonly Link this[int link] => ref links[link];

    /// <summary>Cell n owns the links from <c>FirstLink(n)</c> up to <c>FirstLink(n + 1)</c>.</summary>
    public int FirstLink(int cell) => cellStart[cell];

    public ReadOnlySpan<Link> LinksOf(int cell) => links.AsSpan(cellStart[cell], cellStart[cell + 1] - cellStart[cell]);

    public bool HasLinks(int cell) => cellStart[cell + 1] > cellStart[cell];

    /// <summary>The cell's links from here on are dominated: some optimum does without them.</summary>
    public int EndOfEssential(int cell) => essentialEnd[cell];

    public void SetEssential(int cell, int count) => essentialEnd[cell] = cellStart[cell] + count;

    /// <summary>Exchanges two links of one cell.</summary>
    public void Swap(int one, int other) => (links[one], links[other]) = (links[other], links[one]);

    public double Floor(int user) => Floors[user];

    /// <summary>A link's budget when its cell uses a share of its full power, which is below 1 only under power control.</summary>
    public double Room(in Link link, double share) => share == 1 ? link.Budget : (link.Ceiling * share) - Floors[link.User];

    /// <inheritdoc cref="Link.LoadFrom"/>
    public double LoadOn(in Link link, ReadOnlySpan<double> transmit) => link.LoadFrom(transmit, Network.Gains, Condition);

    /// <summary>Puts a cell's essential links in the order of falling budget.</summary>
    public void SortEssential(int cell, Pacer pacer)
    {
        Span<Link> essential = links.AsSpan(cellStart[cell]..essentialEnd[cell]);
        if (essential.Length > 1)
        {
            LinkSorter.SortByBudget(essential);
            pacer.CountSort(essential.Length);
        }
    }

    /// <summary>Puts a cell's links in the order of falling weight, and of falling budget among equals.</summary>
    public void SortByWeight(int cell, Pacer pacer)
    {
        Span<Link> all = links.AsSpan(cellStart[cell]..cellStart[cell + 1]);
        MemoryMarshal.Cast<Link, HeaviestFirst>(all).Sort();
        pacer.CountSort(all.Length);
    }

    /// <summary>The index of each pair's link, for feasible pairs. Under a rate table it is that of the highest step that the pair reaches.</summary>
    public int[] IndicesOf(ReadOnlySpan<Assignment> pairs)
    {
        LinkLevels[]? levels = Rules.Rate is { IsShannon: false } ? new LinkLevels[pairs.Length] : null;
        if (levels is not null)
        {
            Rating.Measure(Network, pairs, levels);
        }

        var indices = new int[pairs.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            indices[i] = levels is null ? IndexOf(pairs[i]) : IndexOfStep(pairs[i], levels[i]);
        }

        return indices;
    }

    /// <summary>The index of a pair's link; -1 if it has none. Under a rate table, where it has several, see <see cref="IndicesOf"/>.</summary>
    public int IndexOf(Assignment pair)
    {
        for (int link = cellStart[pair.Cell]; link < cellStart[pair.Cell + 1]; link++)
        {
            if (links[link].User == pair.User)
            {
                return link;
            }
        }

        return -1;
    }

    /// <summary>The objective of an association.</summary>
    public double WorthOf(ReadOnlySpan<Assignment> pairs) => Rating.WorthOf(Network, pairs, Rules.Rate);

    /// <summary>The load that matters to a link: its budget, or under rates the load that takes it to a middling SINR, if that is less.</summary>
    public double TellingLoad(in Link link) => Rules.Rate is null ? link.Budget : Math.Min(link.Budget, Math.Max(Floors[link.User], link.Signal / MiddlingSinr));

    /// <summary>Under power control, the least share of its full power that a cell uses while it is on.</summary>
    public double LeastShare(int cell) => Network.CellMinPower is { } least ? least[cell] / Network.CellPower[cell] : 0;

    /// <summary>Whether the pairs pass the verifier, and under a rate table each has at least the rate of its target SINR.</summary>
    public bool Confirms(ReadOnlySpan<Assignment> pairs, ReadOnlySpan<double> targets)
    {
        if (!Verifier.Passes(Network, pairs, Rules, out _))
        {
            return false;
        }

        if (Rules.Rate is not { } rate)
        {
            return true;
        }

        double[] rates = Rating.RatesOf(Network, pairs, rate);
        for (int i = 0; i < rates.Length; i++)
        {
            if (rates[i] < rate.RateAt(Ratio.FromLinear(targets[i])))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The same pairs with one link each, which needs the lowest rate and is worth its weights alone. Null if the run was interrupted.</summary>
    public LinkTable? WithoutRates(Scratch scratch, Pacer pacer) =>
        Rules.Rate is null ? this : Presolve.Run(Network.WithLeastSinrs(Rules), Rules with { Rate = null }, scratch, pacer);

    private int IndexOfStep(Assignment pair, in LinkLevels levels)
    {
        int best = -1;
        for (int index = cellStart[pair.Cell]; index < cellStart[pair.Cell + 1]; index++)
        {
            ref readonly Link link = ref links[index];
            bool isHigher = link.User == pair.User && (best < 0 || link.Ceiling < links[best].Ceiling);
            if (isHigher && Condition.Holds(link.Ceiling * (levels.Signal / link.Signal), levels.Noise, levels.Interference))
            {
                best = index;
            }
        }

        return best;
    }

    /// <summary>A link that sorts by weight. Sorting these in place is several times as fast as sorting links by a comparison.</summary>
    private readonly record struct HeaviestFirst(Link Link) : IComparable<HeaviestFirst>
    {
        public int CompareTo(HeaviestFirst other) => Link.Weight == other.Link.Weight ? Link.CompareTo(other.Link) : other.Link.Weight.CompareTo(Link.Weight);
    }
}
