namespace CellMatch.Plans.Balance;

/// <summary>
/// The optimum for equal weights: a least-cost flow in which a cell's i-th user costs i ln i - (i - 1) ln (i - 1). Users join one by one, each
/// along a shortest path on which others may move. With unequal weights it gives a start that respects the capacities.
/// </summary>
/// <remarks>
/// Each cell has a price between the costs of its last and its next user, and each user is on a cell where log rate less price is highest.
/// Any prices give a bound: the sum of these highest values, plus each cell's most of price times users less crowding. At the end it is met.
/// </remarks>
internal sealed class SeatFlow
{
    private const long StepsEachTask = 2_000_000;

    private readonly BalanceProblem problem;
    private readonly int[] links;
    private readonly List<int>[] members;
    private readonly double[] prices, distances;

    /// <summary>By cell that a search has reached: the user that would move to it, and that user's link to it.</summary>
    private readonly (int User, int Link)[] entering;

    private readonly List<int> reached = [];
    private readonly PriorityQueue<int, double> queue = new();

    /// <summary>The shortest path so far to a cell with room.</summary>
    private (double Length, int Cell) shortest;

    private long steps;

    private SeatFlow(BalanceProblem problem)
    {
        this.problem = problem;
        links = Array.ConvertAll(problem.Users, _ => -1);
        members = Array.ConvertAll(problem.Capacities, _ => new List<int>());
        prices = new double[members.Length];
        distances = Array.ConvertAll(prices, _ => double.PositiveInfinity);
        entering = new (int, int)[members.Length];
    }

    public static Subsolver<BalanceState> Subsolver { get; } = new("flow", Role.Setup, state => new SeatFlow(state.Problem).Run(state.Best));

    private IEnumerable<Turn> Run(BestBalance best)
    {
        for (int user = 0; user < links.Length; user++)
        {
            if (!Admit(user))
            {
                _ = best.Tighten(double.NegativeInfinity);
                yield break;
            }

            if (steps > StepsEachTask)
            {
                yield return steps;
                steps = 0;
            }
        }

        best.Offer(links);
        if (problem.HasEqualWeights)
        {
            best.BoundUtility(DualBound());
        }

        yield return steps + (50L * links.Length);
    }

    private double NextCost(int cell)
    {
        int load = members[cell].Count;
        return load < problem.Capacities[cell] ? BalanceProblem.Crowding(load + 1) - BalanceProblem.Crowding(load) : double.PositiveInfinity;
    }

    private bool Admit(int user)
    {
        shortest = (double.PositiveInfinity, -1);
        Reach(user, 0);
        while (queue.TryDequeue(out int cell, out double distance) && distance < shortest.Length)
        {
            for (int at = 0; distance == distances[cell] && at < members[cell].Count; at++)
            {
                int member = members[cell][at];
                Reach(member, distance + problem.LogRates[member][links[member]] - prices[cell], floor: distance);
            }
        }

        for (int cell = shortest.Cell; cell >= 0;)
        {
            cell = Move(entering[cell].User, entering[cell].Link);
        }

        foreach (int cell in reached)
        {
            prices[cell] += Math.Max(0, shortest.Length - distances[cell]);
            distances[cell] = double.PositiveInfinity;
        }

        reached.Clear();
        queue.Clear();
        return shortest.Cell >= 0;
    }

    /// <summary>Follows a user's links. No price is negative, so after one that is too long without its price all later ones are.</summary>
    /// <param name="user">The user.</param>
    /// <param name="start">The distance at which it stands free.</param>
    /// <param name="floor">That of its cell. Rounding must not lead below it, which could close a cycle.</param>
    private void Reach(int user, double start, double floor = double.NegativeInfinity)
    {
        int[] cells = problem.CellsOf[user];
        double[] logRates = problem.LogRates[user];
        int link = 0;
        for (; link < cells.Length && start - logRates[link] < shortest.Length; link++)
        {
            int cell = cells[link];
            double distance = Math.Max(floor, start - logRates[link] + prices[cell]);
            if (distance >= distances[cell] || distance >= shortest.Length)
            {
                continue;
            }

            if (double.IsInfinity(distances[cell]))
            {
                reached.Add(cell);
            }

            distances[cell] = distance;
            entering[cell] = (user, link);
            queue.Enqueue(cell, distance);
            double length = distance + Math.Max(0, NextCost(cell) - prices[cell]);
            shortest = length < shortest.Length ? (length, cell) : shortest;
            steps += 80;
        }

        steps += 30 + (4 * link);
    }

    /// <summary>Returns the cell that the user leaves, or -1.</summary>
    private int Move(int user, int link)
    {
        int left = links[user] < 0 ? -1 : problem.CellsOf[user][links[user]];
        _ = left >= 0 && members[left].Remove(user);
        links[user] = link;
        members[problem.CellsOf[user][link]].Add(user);
        return left;
    }

    private double DualBound() =>
        problem.CellsOf.Select((cells, user) => cells.Select((cell, link) => problem.LogRates[user][link] - prices[cell]).Max()).Sum()
        + prices.Select(MostOfCell).Sum();

    // Price times users less crowding is concave, and peaks at e^(price - 1).
    private double MostOfCell(double price, int cell)
    {
        double most = Math.Min(problem.Capacities[cell], links.Length), peak = Math.Min(most, Math.Floor(Math.Exp(price - 1))), next = Math.Min(most, peak + 1);
        return Math.Max((price * peak) - BalanceProblem.Crowding(peak), (price * next) - BalanceProblem.Crowding(next));
    }
}
