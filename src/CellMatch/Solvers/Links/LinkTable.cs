using System.Numerics;
using System.Runtime.CompilerServices;

namespace CellMatch.Solvers.Links;

/// <summary>
/// The presolved problem that every algorithm starts from: each switchable cell's usable links, and a guard for each
/// protected user. Noise and always-on cells are folded into the budgets, so from here on only switchable cells load a link.
/// Its size follows the number of gains. It can be rebuilt for another network without allocating.
/// </summary>
internal sealed class LinkTable
{
    /// <summary>Stands in for a budget of 0, so that dividing by a budget is safe.</summary>
    public const double LeastBudget = 1e-300;

    private Link[] links = [], found = [], guards = [];
    private int[] cellStart = [], essentialEnd = [];
    private double[] alwaysOnPower = [], switchablePower = [], usablePower = [], floor = [];
    private UnservedReason[] reasons = [];
    private LinkCondition condition;

    /// <summary>One past the last always-on cell. Macros mostly come first, so few gains need be read to sum their power.</summary>
    private int alwaysOnEnd;

    public Network Network { get; private set; } = null!;

    public Rules Rules { get; private set; } = Rules.Default;

    public LinkCondition Condition => condition;

    public int CellCount { get; private set; }

    public int UserCount { get; private set; }

    public int LinkCount { get; private set; }

    /// <summary>The rules' channels, less those that even one user a channel would leave empty.</summary>
    public int Channels { get; private set; }

    /// <summary>Whether some user could hold its threshold from two cells at once on one channel, which calls for a matching.</summary>
    public bool HasSharedUsers { get; private set; }

    /// <summary>All links, cell after cell.</summary>
    public ReadOnlySpan<Link> Links => links.AsSpan(0, LinkCount);

    /// <summary>The protected users' links, which must hold on every channel.</summary>
    public ReadOnlySpan<Link> Guards => guards.AsSpan(0, Network.ProtectedUsers.Length);

    public ref readonly Link this[int link] => ref links[link];

    /// <summary>Cell n owns the links from <c>FirstLink(n)</c> up to <c>FirstLink(n + 1)</c>.</summary>
    public int FirstLink(int cell) => cellStart[cell];

    public ReadOnlySpan<Link> LinksOf(int cell) => links.AsSpan(cellStart[cell], cellStart[cell + 1] - cellStart[cell]);

    /// <summary>The cell's links from here on are dominated: some optimum does without them.</summary>
    public int EndOfEssential(int cell) => essentialEnd[cell];

    public void SetEssential(int cell, int count) => essentialEnd[cell] = cellStart[cell] + count;

    /// <summary>Exchanges two links of one cell.</summary>
    public void Swap(int one, int other) => (links[one], links[other]) = (links[other], links[one]);

    public bool HasLinks(int cell) => cellStart[cell + 1] > cellStart[cell];

    /// <summary>Noise plus the always-on cells, as a free user receives them.</summary>
    public double Floor(int user) => floor[user];

    /// <summary>A link's budget when its cell uses a share of its full power, which is below 1 only under power control.</summary>
    public double Room(in Link link, double share) => share == 1 ? link.Budget : (link.Ceiling * share) - floor[link.User];

    /// <summary>Why a free user would be unserved, if it is.</summary>
    public UnservedReason ReasonIfUnserved(int user) => reasons[user];

    /// <summary>Finds the links. False if the run was interrupted first, which leaves the table unusable.</summary>
    public bool Build(Network network, Rules rules, RunControl? control)
    {
        (Network, Rules, condition) = (network, rules, new LinkCondition(rules.Reliability));
        (CellCount, UserCount, LinkCount, HasSharedUsers) = (network.CellPower.Length, network.UserNoise.Length, 0, false);
        Span<double> always = Buffers.Fit(ref alwaysOnPower, CellCount), usable = Buffers.Fit(ref usablePower, CellCount);
        for (int cell = 0; cell < always.Length; cell++)
        {
            always[cell] = network.IsAlwaysOn[cell] ? network.CellPower[cell] : 0;
            usable[cell] = network.CellPower[cell] - always[cell];
        }

        usable.CopyTo(Buffers.Fit(ref switchablePower, CellCount));
        alwaysOnEnd = network.IsAlwaysOn.AsSpan().LastIndexOf(true) + 1;
        FindGuards();
        _ = Buffers.Filled(ref cellStart, CellCount + 2, 0);
        _ = Buffers.Fit(ref floor, UserCount);
        _ = Buffers.Filled(ref reasons, UserCount, UnservedReason.OutOfReach);
        var pacer = new Pacer(control);
        int reached = 0;
        for (int user = 0; user < UserCount; user++)
        {
            int before = LinkCount;
            if (network.ServingCell[user] < 0)
            {
                FindLinks(user);
            }

            reached += LinkCount > before ? 1 : 0;
            HasSharedUsers |= LinkCount > before + 1 && CanBeShared(user);
            if (pacer.Tick(8 + (4L * network.Gains.HeardCells(user).Length)))
            {
                return false;
            }
        }

        Channels = Math.Clamp(reached, 1, rules.Channels);
        return GroupByCell(ref pacer);
    }

    /// <summary>Puts each cell's links in the order of falling budget. False if the run was interrupted first.</summary>
    public bool SortByBudget(RunControl control)
    {
        var pacer = new Pacer(control);
        for (int cell = 0; cell < CellCount; cell++)
        {
            int count = cellStart[cell + 1] - cellStart[cell];
            if (count > 1)
            {
                links.AsSpan(cellStart[cell], count).Sort();
                if (pacer.Tick(50L * count))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The index of a pair's link; -1 if it has none.</summary>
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

    /// <summary>The load on a link from the cells that transmit these powers, its own cell left out. Under fading, cells past the last power are silent.</summary>
    public double LoadOn(in Link link, ReadOnlySpan<double> transmit)
    {
        ReadOnlySpan<int> heard = Network.Gains.HeardCells(link.User);
        ReadOnlySpan<double> gains = Network.Gains.HeardGains(link.User);
        if (heard.Length == CellCount && !condition.IsFading)
        {
            return Kernels.Dot(gains[..link.Cell], transmit) + Kernels.Dot(gains[(link.Cell + 1)..], transmit[(link.Cell + 1)..]);
        }

        double load = 0;
        for (int i = 0; i < heard.Length && heard[i] < transmit.Length; i++)
        {
            double power = transmit[heard[i]];
            load += power > 0 && heard[i] != link.Cell ? condition.Load(link.Ceiling, power * gains[i]) : 0;
        }

        return load;
    }

    /// <summary>Also lowers each cell's usable power to what the guards stand from it alone: without power control, all or nothing.</summary>
    private void FindGuards()
    {
        Span<Link> all = Buffers.Fit(ref guards, Network.ProtectedUsers.Length);
        for (int i = 0; i < all.Length; i++)
        {
            int user = Network.ProtectedUsers[i], own = Network.ServingCell[user];
            double signal = Network.CellPower[own] * Network.Gains.Between(user, own);
            var guard = new Link(user, own, signal, LinkCondition.Ceiling(signal, Network.UserThreshold[user]), 0, 0);
            double budget = Math.Max(LeastBudget, condition.Budget(guard.Ceiling, Network.UserNoise[user]) - LoadOn(guard, alwaysOnPower));
            all[i] = guard with { Budget = budget };
            ReadOnlySpan<int> heard = Network.Gains.HeardCells(user);
            ReadOnlySpan<double> gains = Network.Gains.HeardGains(user);
            for (int j = 0; j < heard.Length; j++)
            {
                if (condition.Load(guard.Ceiling, usablePower[heard[j]] * gains[j]) > budget)
                {
                    usablePower[heard[j]] = Rules.PowerControl ? budget / gains[j] : 0;
                }
            }
        }
    }

    private void FindLinks(int user)
    {
        ReadOnlySpan<int> heard = Network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = Network.Gains.HeardGains(user), power = switchablePower;
        double factor = LinkCondition.CeilingFactor(Network.UserThreshold[user]);
        double least = Network.UserNoise[user];

        // A full row's cells are its places, which saves fetching them from memory.
        bool isFull = heard.Length == CellCount;
        for (int i = 0, cell; i < heard.Length && (cell = isFull ? i : heard[i]) < alwaysOnEnd; i++)
        {
            least += alwaysOnPower[cell] * gains[i];
        }

        floor[user] = least;

        // Most pairs fail on the floor alone.
        double needed = condition.LeastCeiling(least);
        for (int first = 0; first < heard.Length; first += 64)
        {
            // Which pairs pass is too random for a branch to predict, so they are gathered in a mask first.
            int count = Math.Min(64, heard.Length - first);
            ulong inReach = isFull ? Kernels.ProductsReaching(gains.Slice(first, count), power[first..], factor, needed) : 0;
            for (int i = first + count - 1; !isFull && i >= first; i--)
            {
                inReach = (inReach << 1) | (power[heard[i]] * gains[i] * factor >= needed ? 1UL : 0);
            }

            for (; inReach != 0; inReach &= inReach - 1)
            {
                int i = first + BitOperations.TrailingZeroCount(inReach), cell = isFull ? i : heard[i];
                double signal = power[cell] * gains[i];
                Consider(new Link(user, cell, signal, signal * factor, 0, Network.UserWeight[user] * Network.CellWeight[cell]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(in Link link)
    {
        double budget = condition.IsFading
            ? condition.Budget(link.Ceiling, Network.UserNoise[link.User]) - LoadOn(link, alwaysOnPower.AsSpan(0, alwaysOnEnd))
            : condition.Budget(link.Ceiling, floor[link.User]);
        if (budget < 0)
        {
            return;
        }

        double usable = usablePower[link.Cell], full = Network.CellPower[link.Cell];
        if (usable < full && link.Ceiling * (usable / full) < floor[link.User])
        {
            reasons[link.User] = reasons[link.User] == UnservedReason.OutOfReach ? UnservedReason.BlockedByProtection : reasons[link.User];
            return;
        }

        reasons[link.User] = UnservedReason.CrowdedOut;
        if (link.Weight > 0)
        {
            Buffers.Reserve(ref found, LinkCount + 1);
            found[LinkCount++] = link with { Budget = Math.Max(LeastBudget, budget) };
            cellStart[link.Cell + 2]++;
        }
    }

    // The best case for two links of one user is two equal signals and no noise.
    private bool CanBeShared(int user)
    {
        double ceiling = LinkCondition.CeilingFactor(Network.UserThreshold[user]);
        return condition.Holds(ceiling, 0, condition.Load(ceiling, 1));
    }

    private bool GroupByCell(ref Pacer pacer)
    {
        for (int cell = 2; cell < CellCount + 2; cell++)
        {
            cellStart[cell] += cellStart[cell - 1];
        }

        Span<Link> grouped = Buffers.Fit(ref links, LinkCount);
        foreach (ref readonly Link link in found.AsSpan(0, LinkCount))
        {
            grouped[cellStart[link.Cell + 1]++] = link;
            if (pacer.Tick(10))
            {
                return false;
            }
        }

        cellStart.AsSpan(1, CellCount).CopyTo(Buffers.Fit(ref essentialEnd, CellCount));
        if (LinkCount > 1 << 16)
        {
            found = [];
        }

        return true;
    }
}
