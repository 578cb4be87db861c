namespace CellMatch.Plans;

/// <summary>How the users and cells of a plan fare, worked out from its settings and assignments.</summary>
internal sealed class PlanAccount
{
    private readonly CellPlan plan;
    private readonly Network network;
    private readonly Reception reception;
    private readonly int[] cellOf, counts;
    private readonly double[] loads;

    public PlanAccount(CellPlan plan)
    {
        this.plan = plan;
        network = plan.Network;
        reception = Reception.Of(network, plan.Options, plan.Settings);
        cellOf = [.. network.ServingCell];
        counts = new int[network.Cells.Length];
        loads = new double[network.Cells.Length];
        foreach (var (user, cell) in plan.Assignments)
        {
            cellOf[user] = cell;
            counts[cell]++;
            loads[cell] += network.UserWeight[user];
        }

        CellSetting?[] settings = CellSetting.ByCell(network, plan.Settings);
        ILookup<int, int> usersOf = plan.Assignments.OrderByDescending(pair => network.UserWeight[pair.User]).ToLookup(pair => pair.Cell, pair => pair.User);
        Users = plan.HasPlan ? [.. network.Users.Select((_, user) => Describe(user))] : [];
        Cells = plan.HasPlan
            ? [.. settings.Select((setting, cell) => new PlannedCell(cell, setting, counts[cell], loads[cell], LostWithout(cell, usersOf[cell])))] : [];
    }

    public IReadOnlyList<PlannedUser> Users { get; }

    public IReadOnlyList<PlannedCell> Cells { get; }

    private PlannedUser Describe(int user)
    {
        bool isProtected = network.ServingCell[user] >= 0, isServed = cellOf[user] >= 0 && !isProtected;
        HeardCell? own = isProtected ? reception.OfProtected(user) : null;
        ReadOnlySpan<HeardCell> heard = reception.At(user);
        own ??= Best(user, heard, link => !isServed || link.Cell == cellOf[user]);
        HeardCell? second = isProtected ? null : Best(user, heard, link => link.Cell != own?.Cell);
        double rate = isServed ? RateOf(own!.Value.Levels) : 0;
        return new PlannedUser
        {
            User = user,
            Hole = cellOf[user] >= 0 ? null : ReasonOf(user, heard),
            Cell = own?.Cell,
            Channel = own is { } link ? reception.Channels[link.Channel] : null,
            Signal = Power.FromMilliwatts(own?.Levels.Signal ?? 0),
            Interference = Power.FromMilliwatts(own?.Levels.Interference ?? 0),
            Sinr = Ratio.FromLinear(own?.Levels.Sinr ?? 0),
            Interferer = own is { } served ? StrongestBeside(served, heard) : null,
            SecondCell = second?.Cell,
            SecondSinr = Ratio.FromLinear(second?.Levels.Sinr ?? 0),
            Rate = rate,
            Throughput = isServed ? rate * network.UserWeight[user] / loads[cellOf[user]] : 0,
        };
    }

    private static int? StrongestBeside(HeardCell own, ReadOnlySpan<HeardCell> heard)
    {
        HeardCell? strongest = null;
        foreach (HeardCell other in heard)
        {
            strongest = other.Channel == own.Channel && other.Cell != own.Cell && !(other.Levels.Signal <= strongest?.Levels.Signal) ? other : strongest;
        }

        return strongest?.Cell;
    }

    /// <summary>Among the cells that may serve a user, those with enough signal come first, and then the best SINR.</summary>
    private HeardCell? Best(int user, ReadOnlySpan<HeardCell> heard, Func<HeardCell, bool> counts)
    {
        HeardCell? best = null;
        (bool, double) most = (false, -1);
        foreach (HeardCell link in heard)
        {
            (bool, double) rank = (Serves(user, link.Cell, link.Levels with { Interference = 0 }), link.Levels.Sinr);
            if (rank.CompareTo(most) > 0 && counts(link) && reception.MayServe(user, link.Cell))
            {
                best = link;
                most = rank;
            }
        }

        return best;
    }

    private HoleReason ReasonOf(int user, ReadOnlySpan<HeardCell> heard)
    {
        if (network.UserWeight[user] == 0)
        {
            return HoleReason.NoWeight;
        }

        bool isCovered = false, hasRoom = false, hasSignal = false;
        foreach (var (cell, _, levels) in heard)
        {
            bool covers = Serves(user, cell, levels);
            isCovered |= covers;
            hasRoom |= covers && !(counts[cell] >= network.Cells[cell].MaxUsers);
            hasSignal |= Serves(user, cell, levels with { Interference = 0 });
        }

        return hasRoom ? HoleReason.LeftOut
            : isCovered ? HoleReason.CellFull
            : hasSignal ? HoleReason.Interference
            : plan.Reach.CellsOf[user].Length > 0 ? HoleReason.TooWeak
            : HoleReason.OutOfReach;
    }

    /// <summary>The cell's users, the heaviest first, each take the best other cell that covers them without it and has room.</summary>
    private double LostWithout(int failed, IEnumerable<int> users)
    {
        double lost = 0;
        List<int> joined = [];
        foreach (int user in users)
        {
            HeardCell? best = null;
            foreach (HeardCell link in reception.At(user, without: failed))
            {
                bool isOpen = Serves(user, link.Cell, link.Levels) && !(counts[link.Cell] >= network.Cells[link.Cell].MaxUsers);
                best = isOpen && !(link.Levels.Sinr <= best?.Levels.Sinr) ? link : best;
            }

            lost += best is null ? network.UserWeight[user] : 0;
            if (best?.Cell is int cell)
            {
                joined.Add(cell);
                counts[cell]++;
            }
        }

        joined.ForEach(cell => counts[cell]--);
        return lost;
    }

    private bool Serves(int user, int cell, in LinkLevels levels) =>
        reception.Covers(user, cell, levels) && (plan.Options.Solve.Rules.Rate is not { IsShannon: false } table || table.Of(levels) > 0);

    private double RateOf(in LinkLevels levels) => plan.Options.Solve.Rules.Rate?.Of(levels) ?? 1;
}
