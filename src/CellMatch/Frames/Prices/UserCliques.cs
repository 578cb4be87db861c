using CellMatch.Frames.Slots;
using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Prices;

/// <summary>
/// Seeks a heavy set of users of which no two can share a channel at full power. It only suggests where to put prices: the bound
/// comes from pricing that set, so nothing here need be exact.
/// </summary>
internal sealed class UserCliques
{
    /// <summary>No user keeps more rivals than this.</summary>
    private const int MostRivals = 2048;

    private const int MovesEachSearch = 400, TabuMoves = 7;

    private readonly FrameProblem problem;
    private readonly Coupling coupling;
    private readonly double[] weights;
    private readonly ILookup<int, int> usersByBestCell;
    private readonly Dictionary<int, int[]> rivals = [];

    /// <summary>By user: the summed weight of the members that it is a rival of, and the move at which it may join again.</summary>
    private readonly double[] support;
    private readonly long[] tabuUntil;
    private RandomStream random;
    private long steps, moves;

    public UserCliques(FrameProblem problem, double[] weights, RandomStream random)
    {
        this.problem = problem;
        this.weights = weights;
        this.random = random;
        coupling = problem.Coupling;
        usersByBestCell = problem.Users.ToLookup(BestCell);
        support = new double[problem.UserCount];
        tabuUntil = new long[problem.UserCount];
    }

    public int[] Best { get; private set; } = [];

    public double BestWeight { get; private set; }

    /// <summary>A tabu search among the cliques that hold a given user. Yields the steps of each turn.</summary>
    public IEnumerable<long> SearchAround(int seed)
    {
        int[] candidates = RivalsOf(seed);
        List<int> members = [];
        double weight = 0;
        bool mayWin = weights[seed] + candidates.Sum(user => weights[user]) > BestWeight;
        for (int move = 0; mayWin && move < MovesEachSearch + (2 * members.Count); move++)
        {
            if (weights[seed] + weight > BestWeight)
            {
                Best = [seed, .. members];
                BestWeight = weights[seed] + weight;
            }

            int joining = BestToJoin(candidates);
            if (joining < 0)
            {
                break;
            }

            int[] kept = RivalsOf(joining);
            foreach (int member in members.FindAll(member => Array.BinarySearch(kept, member) < 0))
            {
                _ = members.Remove(member);
                weight -= Support(member, -1);
                tabuUntil[member] = moves + TabuMoves + random.Next(TabuMoves);
            }

            members.Add(joining);
            weight += Support(joining, 1);
            tabuUntil[joining] = long.MaxValue;
            moves++;
            yield return TakeSteps();
        }

        foreach (int member in members)
        {
            _ = Support(member, -1);
            tabuUntil[member] = 0;
        }

        yield return TakeSteps();
    }

    private long TakeSteps()
    {
        long taken = steps + 100;
        steps = 0;
        return taken;
    }

    /// <summary>The user whose joining leaves the heaviest clique, with ties broken by chance; -1 if none may join.</summary>
    private int BestToJoin(int[] candidates)
    {
        int chosen = -1, first = random.Next(candidates.Length);
        double most = double.NegativeInfinity;
        for (int i = 0; i < candidates.Length; i++)
        {
            int user = candidates[(first + i) % candidates.Length];
            if (tabuUntil[user] <= moves && weights[user] + support[user] > most)
            {
                chosen = user;
                most = weights[user] + support[user];
            }
        }

        steps += 5 * candidates.Length;
        return chosen;
    }

    /// <summary>Counts a member in or out, and returns its weight.</summary>
    private double Support(int member, int sign)
    {
        int[] others = RivalsOf(member);
        foreach (int user in others)
        {
            support[user] += sign * weights[member];
        }

        steps += 2 * others.Length;
        return weights[member];
    }

    private int BestCell(int user) => coupling.Table[coupling.LinksOf(user)[0]].Cell;

    /// <summary>In rising order. Two rivals fail on their best links too, so one of them hears the other's best cell.</summary>
    private int[] RivalsOf(int user)
    {
        if (!rivals.TryGetValue(user, out int[]? found))
        {
            IEnumerable<int> heard = problem.Network.Gains.HeardCells(user).ToArray().SelectMany(cell => usersByBestCell[cell]);
            IEnumerable<int> near = usersByBestCell[BestCell(user)].Concat(heard).Concat(coupling.GainsByCell.Users(BestCell(user)).ToArray());
            found = [.. near.Distinct().Where(other => other != user && weights[other] > 0 && !CanShare(user, other)).Take(MostRivals).Order()];
            rivals[user] = found;
        }

        return found;
    }

    private bool CanShare(int one, int other)
    {
        steps += 60;
        foreach (int first in coupling.LinksOf(one))
        {
            foreach (int second in coupling.LinksOf(other))
            {
                ref readonly Link left = ref coupling.Table[first], right = ref coupling.Table[second];
                steps += 4 * coupling.LookupSteps;
                if (left.Cell != right.Cell && Stands(left, right.Cell) && Stands(right, left.Cell))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool Stands(in Link link, int cell) =>
        coupling.Table.Condition.LoadUpTo(link.Ceiling, problem.Network.CellPower[cell] * coupling.Gain(link.User, cell), link.Budget) <= link.Budget;
}
