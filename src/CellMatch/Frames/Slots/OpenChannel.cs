using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Slots;

/// <summary>
/// One channel of a slot that is being changed: its links, and the slack of each link and guard. A frame has many of these, so the
/// memory of one follows its active links and not the size of the network. It admits whatever it is told to; <see cref="Inserter"/> decides.
/// </summary>
internal sealed class OpenChannel
{
    /// <summary>
    /// The share of each budget that is used. Every load in a kept slack is below the budget, so the rest covers the drift of
    /// billions of changes, and it is far too little to lose a tie.
    /// </summary>
    public const double Usable = 1 - 1e-11;

    /// <summary>Links are indexed by user and by cell once that costs at most this many entries for each.</summary>
    private const int MostEntriesEachActiveLink = 256;

    private readonly Coupling coupling;
    private readonly LinkTable table;
    private readonly double[] guardSlack;
    private ActiveLink[] activeLinks = new ActiveLink[4];

    /// <summary>One more than the active link, so that 0 means none.</summary>
    private int[]? activeLinkOfUser, activeLinkOfCell;

    public OpenChannel(Coupling coupling)
    {
        this.coupling = coupling;
        table = coupling.Table;
        guardSlack = new double[table.Guards.Length];
        Clear();
    }

    public int Count { get; private set; }

    public ReadOnlySpan<ActiveLink> ActiveLinks => activeLinks.AsSpan(0, Count);

    public double GuardSlack(int guard) => guardSlack[guard];

    /// <summary>The active link of a user; -1 if it has none.</summary>
    public int ActiveLinkOf(int user)
    {
        if (activeLinkOfUser is not null)
        {
            return activeLinkOfUser[user] - 1;
        }

        int at = Count - 1;
        while (at >= 0 && activeLinks[at].User != user)
        {
            at--;
        }

        return at;
    }

    /// <summary>The active links whose cells a user hears.</summary>
    public Span<Neighbour> HeardBy(int user, NeighbourBuffer pad)
    {
        ReadOnlySpan<int> cells = table.Network.Gains.HeardCells(user);
        if (activeLinkOfCell is not null && cells.Length < Count * coupling.LookupSteps)
        {
            return Among(activeLinkOfCell, cells, table.Network.Gains.HeardGains(user), pad);
        }

        Span<Neighbour> found = pad.Neighbours(Count);
        int count = 0;
        for (int activeLink = 0; activeLink < found.Length; activeLink++)
        {
            double gain = coupling.Gain(user, activeLinks[activeLink].Cell);
            found[count] = new Neighbour(activeLink, gain);
            count += gain > 0 ? 1 : 0;
        }

        pad.Steps += 2 * Count * coupling.LookupSteps;
        return found[..count];
    }

    /// <summary>The active links whose users hear a cell.</summary>
    public Span<Neighbour> Hearing(int cell, NeighbourBuffer pad)
    {
        ReadOnlySpan<int> users = coupling.GainsByCell.Users(cell);
        ReadOnlySpan<double> gains = coupling.GainsByCell.Gains(cell);
        if (activeLinkOfUser is not null && users.Length < Count * coupling.LookupSteps)
        {
            return Among(activeLinkOfUser, users, gains, pad);
        }

        Span<Neighbour> found = pad.Neighbours(Count);
        bool allHear = users.Length == table.UserCount;
        int count = 0;
        for (int activeLink = 0; activeLink < found.Length; activeLink++)
        {
            double gain = allHear ? gains[activeLinks[activeLink].User] : coupling.Gain(activeLinks[activeLink].User, cell);
            found[count] = new Neighbour(activeLink, gain);
            count += gain > 0 ? 1 : 0;
        }

        pad.Steps += 2 * Count * coupling.LookupSteps;
        return found[..count];
    }

    /// <summary>Switches on a link whose cell is silent here, at a share of the cell's power.</summary>
    public void Add(in Link link, double share, NeighbourBuffer pad)
    {
        var activeLink = new ActiveLink
        {
            User = link.User,
            Cell = link.Cell,
            Power = share * table.Network.CellPower[link.Cell],
            Ceiling = share * link.Ceiling,
            Slack = Usable * table.Room(link, share),
            Rate = link.Weight,
        };
        foreach (var (other, gain) in HeardBy(link.User, pad))
        {
            activeLink.Slack -= table.Condition.Load(activeLink.Ceiling, activeLinks[other].Power * gain);
        }

        Charge(activeLink, 1, pad);
        Scratch.None.Reserve(ref activeLinks, Count + 1);
        activeLinks[Count] = activeLink;
        Count++;
        Index(activeLink, Count);
        if (activeLinkOfUser is null && (long)Count * MostEntriesEachActiveLink >= table.UserCount + table.CellCount)
        {
            BuildIndex();
        }
    }

    /// <summary>Switches a link off. The last active link takes its place.</summary>
    public void RemoveAt(int at, NeighbourBuffer pad)
    {
        ActiveLink activeLink = activeLinks[at];
        Count--;
        activeLinks[at] = activeLinks[Count];
        Index(activeLinks[at], at + 1);
        Index(activeLink, 0);
        Charge(activeLink, -1, pad);
    }

    public void Clear()
    {
        foreach (ref readonly ActiveLink activeLink in ActiveLinks)
        {
            Index(activeLink, 0);
        }

        Count = 0;
        for (int guard = 0; guard < guardSlack.Length; guard++)
        {
            guardSlack[guard] = Usable * table.Guards[guard].Budget;
        }
    }

    private static Span<Neighbour> Among(int[] activeLinkOf, ReadOnlySpan<int> keys, ReadOnlySpan<double> gains, NeighbourBuffer pad)
    {
        Span<Neighbour> found = pad.Neighbours(keys.Length);
        int count = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            // Whether a key has an active link is too random for a branch to predict.
            int activeLink = activeLinkOf[keys[i]];
            found[count] = new Neighbour(activeLink - 1, gains[i]);
            count += Math.Sign(activeLink);
        }

        pad.Steps += 2 * keys.Length;
        return found[..count];
    }

    /// <summary>Takes the load of an active link's cell from the slack of all who hear it, or with a sign of -1 gives it back.</summary>
    private void Charge(in ActiveLink source, int sign, NeighbourBuffer pad)
    {
        LinkCondition condition = table.Condition;
        foreach (var (activeLink, gain) in Hearing(source.Cell, pad))
        {
            activeLinks[activeLink].Slack -= sign * condition.Load(activeLinks[activeLink].Ceiling, source.Power * gain);
        }

        foreach (var (guard, gain) in coupling.GuardsOf(source.Cell))
        {
            guardSlack[guard] -= sign * condition.Load(table.Guards[guard].Ceiling, source.Power * gain);
        }
    }

    private void Index(in ActiveLink activeLink, int number)
    {
        if (activeLinkOfUser is not null && activeLinkOfCell is not null)
        {
            activeLinkOfUser[activeLink.User] = number;
            activeLinkOfCell[activeLink.Cell] = number;
        }
    }

    private void BuildIndex()
    {
        activeLinkOfUser = new int[table.UserCount];
        activeLinkOfCell = new int[table.CellCount];
        for (int at = 0; at < Count; at++)
        {
            Index(activeLinks[at], at + 1);
        }
    }
}
