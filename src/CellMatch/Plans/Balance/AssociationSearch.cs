using static CellMatch.Plans.Balance.BalanceProblem;

namespace CellMatch.Plans.Balance;

/// <summary>
/// Branch and bound over the cells of a few users, the heaviest first. Crowding is convex, so each later user adds at most what it would add to
/// its best cell now.
/// </summary>
internal sealed class AssociationSearch(BalanceState state)
{
    private const int MostUsers = 60;

    private const long StepsEachTask = 500_000;

    private readonly BalanceProblem problem = state.Problem;
    private readonly int[] order = [.. Enumerable.Range(0, state.Problem.Users.Length)
        .OrderBy(user => state.Problem.CellsOf[user].Length > 1).ThenByDescending(user => state.Problem.Weights[user])];
    private readonly int[] links = new int[state.Problem.Users.Length], counts = new int[state.Problem.Capacities.Length];
    private readonly double[] loads = new double[state.Problem.Capacities.Length];
    private long steps;

    public static Subsolver<BalanceState> Subsolver { get; } = new("branch-and-bound", Role.Bound, state => new AssociationSearch(state).Run())
    {
        Applies = state => state.Problem.Users.Length <= MostUsers,
    };

    private IEnumerable<Turn> Run()
    {
        foreach (Turn turn in Branch(depth: 0, utility: 0))
        {
            yield return turn;
        }

        _ = state.Best.Tighten(state.Best.Value);
        yield return steps;
    }

    private IEnumerable<Turn> Branch(int depth, double utility)
    {
        if (depth == order.Length)
        {
            state.Best.Offer(links);
            yield break;
        }

        int user = order[depth];
        for (int link = 0; link < problem.CellsOf[user].Length; link++)
        {
            int cell = problem.CellsOf[user][link];
            double more = utility + Added(user, link), load = loads[cell];
            links[user] = link;
            loads[cell] += problem.Weights[user];
            counts[cell]++;
            foreach (Turn turn in more + MostOfLater(depth + 1) > state.Best.Utility + Criterion.SumRounding ? Branch(depth + 1, more) : [])
            {
                yield return turn;
            }

            loads[cell] = load;
            counts[cell]--;
            if (steps > StepsEachTask)
            {
                yield return steps;
                steps = 0;
            }
        }
    }

    private double MostOfLater(int depth)
    {
        double sum = 0;
        foreach (int user in order.AsSpan(depth))
        {
            double most = double.NegativeInfinity, weight = problem.Weights[user];
            for (int link = 0; link < problem.CellsOf[user].Length && (weight * problem.LogRates[user][link]) - Crowding(weight) > most; link++)
            {
                most = Math.Max(most, Added(user, link));
            }

            sum += most;
        }

        return sum;
    }

    private double Added(int user, int link)
    {
        int cell = problem.CellsOf[user][link];
        double weight = problem.Weights[user];
        steps += 40;
        return counts[cell] < problem.Capacities[cell]
            ? (weight * problem.LogRates[user][link]) - Crowding(loads[cell] + weight) + Crowding(loads[cell])
            : double.NegativeInfinity;
    }
}
