using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Slots;

/// <summary>
/// Local search for Σ weight · log throughput over slots of fixed lengths, with a floor under each user's throughput.
/// It improves proportional frames, and hands out the room that a max-min frame leaves.
/// </summary>
internal sealed class SharingSearch : Valuation
{
    /// <summary>A loss may not take a user below this share of its throughput, which rounding could not tell from nothing.</summary>
    private const double LeastKept = 1e-6;

    private const int UsersEachTurn = 256, SortingStepsEachUser = 150;

    private readonly FrameProblem problem;
    private readonly Inserter inserter;
    private readonly OpenSlot slot;
    private readonly double[] weights, floors;
    private double[] got;
    private Column[] columns;
    private double[] lengths;
    private double[]? cellsInTheWay;

    /// <summary>The length of the slot at hand.</summary>
    private double length;
    private bool mayEvict;

    public SharingSearch(FrameProblem problem, Draft draft, double[] weights, double[] floors)
    {
        this.problem = problem;
        this.weights = weights;
        this.floors = floors;
        inserter = new Inserter(problem);
        slot = new OpenSlot(problem.Coupling);
        columns = [.. draft.Columns];
        lengths = draft.Lengths;
        got = draft.Throughputs(problem.UserCount);
    }

    public Draft Draft => new(columns, lengths);

    public int SlotCount => columns.Length;

    public long ActiveLinks => columns.Sum(column => (long)column.Users.Length);

    public override double Gain(int user, double rate) => weights[user] * Math.Log(1 + (length * rate / got[user]));

    public override double Loss(int user, double rate)
    {
        double kept = got[user] - (length * rate);
        bool mayLeave = mayEvict && kept >= Math.Max(floors[user], LeastKept * got[user]);
        return mayLeave ? weights[user] * Math.Log(got[user] / kept) : double.PositiveInfinity;
    }

    public override void Note(int user, double rate) => got[user] += length * rate;

    /// <summary>Offers each slot to every user. Without evictions it leaves no slot with room for another user.</summary>
    public IEnumerable<long> Pass(bool mayEvict) => Enumerable.Range(0, columns.Length).SelectMany(at => Offer(at, mayEvict));

    /// <summary>Offers a slot to every user, the worst served first. Yields the steps of each turn.</summary>
    public IEnumerable<long> Offer(int at, bool mayEvict)
    {
        const double LeastNetShare = 1e-9;
        this.mayEvict = mayEvict;
        length = lengths[at];
        Open(columns[at]);
        foreach (int[] turn in InTurns(user => got[user] / weights[user]))
        {
            foreach (int user in turn)
            {
                _ = inserter.TryInsert(slot, user, this, LeastNetShare * Gain(user, 1));
            }

            yield return inserter.TakeSteps() + (SortingStepsEachUser * turn.Length);
        }

        columns[at] = Close();
    }

    /// <summary>
    /// Empties a slot of all who have another, fills it by falling gain for each cell in the way, and offers it to everybody. It keeps the
    /// result if that is better. Moves of one user cannot do this: they never trade a badly placed user for two well placed ones.
    /// </summary>
    public IEnumerable<long> Rebuild(int at)
    {
        double[] before = got;
        Column old = columns[at];
        got = Without(at);
        length = lengths[at];
        mayEvict = false;
        Column staying = problem.ColumnOf(Array.FindAll(old.Pairs, pair => got[pair.User] == 0));
        staying.AddTo(got, length);
        Open(staying);
        cellsInTheWay ??= problem.ByUser(CellsInTheWay);
        foreach (int[] turn in InTurns(user => -Gain(user, problem.BestRates[user]) / cellsInTheWay[user]))
        {
            foreach (int user in turn.Where(user => slot.ChannelOf(user) is null))
            {
                inserter.Begin(user, this, 0);
                inserter.Consider(slot, problem.Coupling.LinksOf(user)[..1]);
                _ = inserter.Apply();
            }

            yield return inserter.TakeSteps() + (SortingStepsEachUser * turn.Length);
        }

        columns[at] = Close();
        foreach (long steps in Offer(at, mayEvict: true))
        {
            yield return steps;
        }

        if (problem.Users.Sum(user => weights[user] * Math.Log(got[user] / before[user])) < 0)
        {
            columns[at] = old;
            got = before;
        }
    }

    public void Halve()
    {
        double[] halves = Array.ConvertAll(lengths, whole => whole / 2);
        columns = [.. columns, .. columns];
        lengths = [.. halves, .. halves];
    }

    /// <summary>While a slot is open its users count at the rates of their active links, which may be lower than those of its column.</summary>
    private void Open(Column column)
    {
        inserter.Load(slot, column.Pairs);
        if (problem.Rules.Rate is not null)
        {
            slot.AddTo(got, length);
            column.AddTo(got, -length);
        }
    }

    private Column Close()
    {
        Column column = slot.ToColumn();
        if (problem.Rules.Rate is not null)
        {
            column.AddTo(got, length);
            slot.AddTo(got, -length);
        }

        return column;
    }

    /// <summary>The users by a rising key.</summary>
    private IEnumerable<int[]> InTurns(Func<int, double> key)
    {
        int[] users = [.. problem.Users];
        Array.Sort(Array.ConvertAll(users, user => key(user)), users);
        return users.Chunk(UsersEachTurn);
    }

    /// <summary>About how many cells a user's best link takes up or silences.</summary>
    private double CellsInTheWay(int user)
    {
        Link best = problem.Coupling.Table[problem.Coupling.LinksOf(user)[0]];
        ReadOnlySpan<int> cells = problem.Network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = problem.Network.Gains.HeardGains(user);
        double count = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            double load = problem.Table.HasLinks(cells[i]) ? problem.Table.Condition.Load(best.Ceiling, problem.Network.CellPower[cells[i]] * gains[i]) : 0;
            count += cells[i] == best.Cell ? 1 : Math.Min(1, load / best.Budget);
        }

        return count;
    }

    /// <summary>The throughputs without a slot.</summary>
    private double[] Without(int at)
    {
        double[] rest = [.. got];
        columns[at].AddTo(rest, -lengths[at]);
        foreach (int user in columns[at].Users)
        {
            rest[user] = rest[user] < LeastKept * got[user] ? 0 : rest[user];
        }

        return rest;
    }
}
