using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Slots;

/// <summary>
/// One channel of a slot that is being changed: its links, and the slack of each link and guard. A frame has many of these, so the
/// memory of one follows its seats and not the size of the network. It admits whatever it is told to; <see cref="Inserter"/> decides.
/// </summary>
internal sealed class OpenChannel
{
    /// <summary>
    /// The share of each budget that is used. Every load in a kept slack is below the budget, so the rest covers the drift of
    /// billions of changes, and it is far too little to lose a tie.
    /// </summary>
    public const double Usable = 1 - 1e-11;

    /// <summary>Seats are indexed by user and by cell once that costs at most this many entries for each.</summary>
    private const int MostEntriesEachSeat = 256;

    private readonly Coupling coupling;
    private readonly LinkTable table;
    private readonly double[] guardSlack;
    private Seat[] seats = new Seat[4];

    /// <summary>One more than the seat, so that 0 means none.</summary>
    private int[]? seatOfUser, seatOfCell;

    public OpenChannel(Coupling coupling)
    {
        this.coupling = coupling;
        table = coupling.Table;
        guardSlack = new double[table.Guards.Length];
        Clear();
    }

    public int Count { get; private set; }

    public ReadOnlySpan<Seat> Seats => seats.AsSpan(0, Count);

    public double GuardSlack(int guard) => guardSlack[guard];

    /// <summary>The seat of a user; -1 if it has none.</summary>
    public int SeatOf(int user)
    {
        if (seatOfUser is not null)
        {
            return seatOfUser[user] - 1;
        }

        int at = Count - 1;
        while (at >= 0 && seats[at].User != user)
        {
            at--;
        }

        return at;
    }

    /// <summary>The seats whose cells a user hears.</summary>
    public Span<Neighbour> HeardBy(int user, Notepad pad)
    {
        ReadOnlySpan<int> cells = table.Network.Gains.HeardCells(user);
        if (seatOfCell is not null && cells.Length < Count * coupling.LookupSteps)
        {
            return Among(seatOfCell, cells, table.Network.Gains.HeardGains(user), pad);
        }

        Span<Neighbour> found = pad.Neighbours(Count);
        int count = 0;
        for (int seat = 0; seat < found.Length; seat++)
        {
            double gain = coupling.Gain(user, seats[seat].Cell);
            found[count] = new Neighbour(seat, gain);
            count += gain > 0 ? 1 : 0;
        }

        pad.Steps += 2 * Count * coupling.LookupSteps;
        return found[..count];
    }

    /// <summary>The seats whose users hear a cell.</summary>
    public Span<Neighbour> Hearing(int cell, Notepad pad)
    {
        ReadOnlySpan<int> users = coupling.Audience.Users(cell);
        ReadOnlySpan<double> gains = coupling.Audience.Gains(cell);
        if (seatOfUser is not null && users.Length < Count * coupling.LookupSteps)
        {
            return Among(seatOfUser, users, gains, pad);
        }

        Span<Neighbour> found = pad.Neighbours(Count);
        bool allHear = users.Length == table.UserCount;
        int count = 0;
        for (int seat = 0; seat < found.Length; seat++)
        {
            double gain = allHear ? gains[seats[seat].User] : coupling.Gain(seats[seat].User, cell);
            found[count] = new Neighbour(seat, gain);
            count += gain > 0 ? 1 : 0;
        }

        pad.Steps += 2 * Count * coupling.LookupSteps;
        return found[..count];
    }

    /// <summary>Switches on a link whose cell is silent here, at a share of the cell's power.</summary>
    public void Add(in Link link, double share, Notepad pad)
    {
        var seat = new Seat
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
            seat.Slack -= table.Condition.Load(seat.Ceiling, seats[other].Power * gain);
        }

        Charge(seat, 1, pad);
        Scratch.None.Reserve(ref seats, Count + 1);
        seats[Count] = seat;
        Count++;
        Index(seat, Count);
        if (seatOfUser is null && (long)Count * MostEntriesEachSeat >= table.UserCount + table.CellCount)
        {
            BuildIndex();
        }
    }

    /// <summary>Switches a link off. The last seat takes its place.</summary>
    public void RemoveAt(int at, Notepad pad)
    {
        Seat seat = seats[at];
        Count--;
        seats[at] = seats[Count];
        Index(seats[at], at + 1);
        Index(seat, 0);
        Charge(seat, -1, pad);
    }

    public void Clear()
    {
        foreach (ref readonly Seat seat in Seats)
        {
            Index(seat, 0);
        }

        Count = 0;
        for (int guard = 0; guard < guardSlack.Length; guard++)
        {
            guardSlack[guard] = Usable * table.Guards[guard].Budget;
        }
    }

    private static Span<Neighbour> Among(int[] seatOf, ReadOnlySpan<int> keys, ReadOnlySpan<double> gains, Notepad pad)
    {
        Span<Neighbour> found = pad.Neighbours(keys.Length);
        int count = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            // Whether a key has a seat is too random for a branch to predict.
            int seat = seatOf[keys[i]];
            found[count] = new Neighbour(seat - 1, gains[i]);
            count += Math.Sign(seat);
        }

        pad.Steps += 2 * keys.Length;
        return found[..count];
    }

    /// <summary>Takes the load of a seat's cell from the slack of all who hear it, or with a sign of -1 gives it back.</summary>
    private void Charge(in Seat source, int sign, Notepad pad)
    {
        LinkCondition condition = table.Condition;
        foreach (var (seat, gain) in Hearing(source.Cell, pad))
        {
            seats[seat].Slack -= sign * condition.Load(seats[seat].Ceiling, source.Power * gain);
        }

        foreach (var (guard, gain) in coupling.GuardsOf(source.Cell))
        {
            guardSlack[guard] -= sign * condition.Load(table.Guards[guard].Ceiling, source.Power * gain);
        }
    }

    private void Index(in Seat seat, int number)
    {
        if (seatOfUser is not null && seatOfCell is not null)
        {
            seatOfUser[seat.User] = number;
            seatOfCell[seat.Cell] = number;
        }
    }

    private void BuildIndex()
    {
        seatOfUser = new int[table.UserCount];
        seatOfCell = new int[table.CellCount];
        for (int at = 0; at < Count; at++)
        {
            Index(seats[at], at + 1);
        }
    }
}
