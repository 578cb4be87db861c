using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Slots;

/// <summary>
/// The one move of every local search over slots: a user joins a slot, and those in its way leave. It weighs the user's links in
/// each slot that it is shown, and makes the best of these moves. One thread uses one inserter.
/// </summary>
internal sealed class Inserter(FrameProblem problem)
{
    /// <summary>Under power control a link is tried at these multiples of the power that it needs at present, and at its most.</summary>
    private static readonly double[] Headrooms = [1.3, 4];

    private readonly Coupling coupling = problem.Coupling;
    private readonly LinkTable table = problem.Coupling.Table;
    private readonly LinkCondition condition = problem.Table.Condition;
    private readonly List<int> leaving = [], bestLeaving = [];

    /// <summary>One for the cells that the user hears, which all of its links share, and one for everything else.</summary>
    private readonly NeighbourBuffer heardPad = new(), pad = new();
    private double[] loads = [];
    private long[] leavesIn = [];
    private long steps, trial;
    private (OpenSlot Slot, OpenChannel Channel, int Link, double Share)? best;
    private Valuation valuation = Valuation.KeepAll;
    private int user, ownActiveLink;

    /// <summary>The gain less the losses of the best move, and the losses of the move on trial.</summary>
    private double bestNet, lost;

    /// <summary>The gain of the user's best rate, which no move can beat.</summary>
    private double mostGain;

    /// <summary>Whether the best move so far costs nothing, so that looking on is pointless.</summary>
    public bool IsUnbeatable => bestNet >= mostGain;

    /// <summary>Whether the best move so far costs more than it gains.</summary>
    public bool WouldLose => best is not null && bestNet < 0;

    /// <summary>The work since this was last asked.</summary>
    public long TakeSteps()
    {
        long taken = steps + heardPad.Steps + pad.Steps;
        steps = heardPad.Steps = pad.Steps = 0;
        return taken;
    }

    /// <summary>Starts to look for a move for a user whose gain less its losses is above <paramref name="leastNet"/>.</summary>
    public void Begin(int user, Valuation valuation, double leastNet)
    {
        this.user = user;
        this.valuation = valuation;
        best = null;
        bestNet = leastNet;
        mostGain = valuation.Gain(user, problem.BestRates[user]);
        steps += 20;
    }

    /// <summary>Weighs the user's links in a slot that does not serve it.</summary>
    public void Consider(OpenSlot slot)
    {
        steps += 10;
        if (slot.ChannelOf(user) is null)
        {
            Consider(slot, coupling.LinksOf(user));
        }
    }

    /// <summary>Weighs some of the user's links, by falling budget. If the slot serves the user already, that is a change of cell or power.</summary>
    public void Consider(OpenSlot slot, ReadOnlySpan<int> links)
    {
        if (slot.ChannelOf(user) is { } own)
        {
            Consider(slot, own, links);
            return;
        }

        foreach (OpenChannel channel in slot.Channels)
        {
            Consider(slot, channel, links);
        }
    }

    /// <summary>Makes the best move since <see cref="Begin"/>. False if there is none.</summary>
    public bool Apply()
    {
        if (best is not var (slot, channel, link, share))
        {
            return false;
        }

        // From the last active link down, so that the places of the others hold.
        bestLeaving.Sort();
        for (int i = bestLeaving.Count - 1; i >= 0; i--)
        {
            ActiveLink activeLink = channel.ActiveLinks[bestLeaving[i]];
            channel.RemoveAt(bestLeaving[i], pad);
            valuation.Note(activeLink.User, -activeLink.Rate);
        }

        channel.Add(table[link], share, pad);
        slot.OpenSpareChannel();
        valuation.Note(user, table[link].Weight);
        steps += 100;
        return true;
    }

    /// <summary>Makes the best move of a user into one slot, if its gain less its losses is above <paramref name="leastNet"/>.</summary>
    public bool TryInsert(OpenSlot slot, int user, Valuation valuation, double leastNet = 0)
    {
        Begin(user, valuation, leastNet);
        Consider(slot);
        return Apply();
    }

    /// <summary>A slot that holds a column.</summary>
    public OpenSlot Open(Column column)
    {
        var slot = new OpenSlot(coupling);
        Load(slot, column.Pairs);
        return slot;
    }

    /// <summary>Makes a slot hold these pairs, which are feasible together. Least powers leave no slack, so they are all raised alike.</summary>
    public void Load(OpenSlot slot, Assignment[] pairs)
    {
        slot.Clear();
        double boost = table.Rules.PowerControl ? coupling.Headroom(pairs) : 1;
        foreach (var (pair, link) in pairs.Zip(coupling.LinksOf(pairs)))
        {
            while (slot.Channels.Count <= pair.Channel)
            {
                slot.Channels.Add(new OpenChannel(coupling));
            }

            // The verifier grants a last digit that the table does not, so a verified pair may have no link.
            if (link >= 0)
            {
                double share = pair.Power is Power power ? boost * power.Milliwatts / table.Network.CellPower[pair.Cell] : 1;
                slot.Channels[pair.Channel].Add(table[link], share, pad);
            }

            steps += 100;
        }

        slot.OpenSpareChannel();
    }

    private void Consider(OpenSlot slot, OpenChannel channel, ReadOnlySpan<int> links)
    {
        if (IsUnbeatable)
        {
            return;
        }

        ReadOnlySpan<Neighbour> heard = channel.HeardBy(user, heardPad);
        Scratch.None.Reserve(ref loads, channel.Count);
        if (leavesIn.Length < channel.Count)
        {
            leavesIn = new long[2 * channel.Count];
        }

        ownActiveLink = channel.ActiveLinkOf(user);
        foreach (int link in links)
        {
            double most = coupling.UsableShare(table[link].Cell);
            double needed = table.Rules.PowerControl ? ShareNeeded(channel, heard, table[link]) : most;
            foreach (double headroom in Headrooms)
            {
                double share = Math.Max(needed * headroom, table.LeastShare(table[link].Cell));
                if (share < most)
                {
                    _ = Try(slot, channel, heard, link, share);
                }
            }

            bool weakerMayDo = Try(slot, channel, heard, link, most) || most < 1;
            if (!weakerMayDo || IsUnbeatable)
            {
                return;
            }
        }
    }

    private double ShareNeeded(OpenChannel channel, ReadOnlySpan<Neighbour> heard, in Link link)
    {
        double floor = table.Floor(user);
        foreach (var (at, gain) in heard)
        {
            ref readonly ActiveLink activeLink = ref channel.ActiveLinks[at];
            floor += activeLink.Cell == link.Cell || at == ownActiveLink ? 0 : activeLink.Power * gain;
        }

        return floor / link.Ceiling;
    }

    /// <summary>Weighs one link at one power. False if the cells that break it alone cost too much, as they then do for every weaker link.</summary>
    private bool Try(OpenSlot slot, OpenChannel channel, ReadOnlySpan<Neighbour> heard, int index, double share)
    {
        ref readonly Link link = ref table[index];
        ReadOnlySpan<ActiveLink> activeLinks = channel.ActiveLinks;
        double ceiling = share * link.Ceiling, room = OpenChannel.Usable * table.Room(link, share), load = 0;
        int occupant = -1;
        leaving.Clear();
        trial++;
        lost = 0;
        steps += 15 + (3 * heard.Length);
        if (ownActiveLink >= 0 && !Evict(activeLinks, ownActiveLink, mostGain))
        {
            return false;
        }

        for (int i = 0; i < heard.Length; i++)
        {
            int at = heard[i].ActiveLink;
            loads[i] = condition.LoadUpTo(ceiling, activeLinks[at].Power * heard[i].Gain, room);
            occupant = activeLinks[at].Cell == link.Cell ? at : occupant;
            if (loads[i] > room && !Evict(activeLinks, at, mostGain))
            {
                return false;
            }

            load += loads[i] > room || at == occupant ? 0 : loads[i];
        }

        double gain = valuation.Gain(user, link.Weight), power = share * table.Network.CellPower[link.Cell];
        bool fits = (occupant < 0 || Evict(activeLinks, occupant, gain))
            && (load <= room || Shed(activeLinks, heard, room, gain))
            && SpareOthers(channel, link.Cell, power, gain)
            && SpareGuards(channel, link.Cell, power, gain);
        if (fits && gain - lost > bestNet)
        {
            best = (slot, channel, index, share);
            bestNet = gain - lost;
            bestLeaving.Clear();
            bestLeaving.AddRange(leaving);
        }

        return true;
    }

    private bool Leaves(int activeLink) => leavesIn[activeLink] == trial;

    /// <summary>Sends an active link away. False once a move with this gain can no longer be the best.</summary>
    private bool Evict(ReadOnlySpan<ActiveLink> activeLinks, int at, double gain)
    {
        if (!Leaves(at))
        {
            leavesIn[at] = trial;
            leaving.Add(at);
            lost += valuation.Loss(activeLinks[at].User, activeLinks[at].Rate);
            steps += 15;
        }

        return gain - lost > bestNet;
    }

    /// <summary>Evicts the active links that shed the most load for their loss, until the <see cref="loads"/> of the rest fit the room.</summary>
    private bool Shed(ReadOnlySpan<ActiveLink> activeLinks, ReadOnlySpan<Neighbour> sources, double room, double gain)
    {
        const double LeastHelp = 0.02;
        while (true)
        {
            double excess = -room, largest = 0;
            for (int i = 0; i < sources.Length; i++)
            {
                double load = Leaves(sources[i].ActiveLink) ? 0 : loads[i];
                excess += load;
                largest = double.MaxNative(largest, load);
            }

            // With nobody left to evict, the link is alone as far as it matters, and the table has allowed that.
            if (excess <= 0 || largest == 0)
            {
                return true;
            }

            double cheapest = double.PositiveInfinity, worthwhile = LeastHelp * Math.Min(excess, largest);
            int chosen = -1;
            for (int i = 0; i < sources.Length; i++)
            {
                int at = sources[i].ActiveLink;
                if (loads[i] > worthwhile && !Leaves(at))
                {
                    double cost = valuation.Loss(activeLinks[at].User, activeLinks[at].Rate) / Math.Min(loads[i], excess);
                    chosen = cost < cheapest ? at : chosen;
                    cheapest = Math.Min(cheapest, cost);
                }
            }

            steps += 20 + (5 * sources.Length);
            if (chosen < 0 || !Evict(activeLinks, chosen, gain))
            {
                return false;
            }
        }
    }

    /// <summary>Evicts the active links that the cell would break.</summary>
    private bool SpareOthers(OpenChannel channel, int cell, double power, double gain)
    {
        ReadOnlySpan<ActiveLink> activeLinks = channel.ActiveLinks;
        ReadOnlySpan<Neighbour> hearing = channel.Hearing(cell, pad);
        steps += 3 * hearing.Length;
        foreach (var (at, coupled) in hearing)
        {
            ref readonly ActiveLink activeLink = ref activeLinks[at];
            double load = condition.Load(activeLink.Ceiling, power * coupled);
            bool breaks = load > activeLink.Slack && !Leaves(at) && load > activeLink.Slack + Relief(activeLinks, activeLink.User, activeLink.Ceiling);
            if (breaks && !Evict(activeLinks, at, gain))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Evicts active links until every guard that hears the cell stands it.</summary>
    private bool SpareGuards(OpenChannel channel, int cell, double power, double gain)
    {
        ReadOnlySpan<ActiveLink> activeLinks = channel.ActiveLinks;
        foreach (var (index, coupled) in coupling.GuardsOf(cell))
        {
            ref readonly Link guard = ref table.Guards[index];
            double load = condition.Load(guard.Ceiling, power * coupled);
            steps += 3;
            if (load <= channel.GuardSlack(index))
            {
                continue;
            }

            ReadOnlySpan<Neighbour> sources = channel.HeardBy(guard.User, pad);
            for (int i = 0; i < sources.Length; i++)
            {
                loads[i] = condition.Load(guard.Ceiling, activeLinks[sources[i].ActiveLink].Power * sources[i].Gain);
            }

            if (!Shed(activeLinks, sources, (OpenChannel.Usable * guard.Budget) - load, gain))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The load that the leaving active links take off a link.</summary>
    private double Relief(ReadOnlySpan<ActiveLink> activeLinks, int listener, double ceiling)
    {
        double relief = 0;
        foreach (int at in leaving)
        {
            relief += condition.Load(ceiling, activeLinks[at].Power * coupling.Gain(listener, activeLinks[at].Cell));
        }

        steps += 3 * leaving.Count * coupling.LookupSteps;
        return relief;
    }
}
