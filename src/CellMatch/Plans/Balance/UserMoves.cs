using static CellMatch.Plans.Balance.BalanceProblem;

namespace CellMatch.Plans.Balance;

/// <summary>Annealing for unequal weights. User after user tries another cell, and a user of that cell may make way by moving on.</summary>
internal sealed class UserMoves
{
    private const int MovesEachTask = 3_000, MostRuns = 14;

    /// <summary>In utility, for users of the mean weight.</summary>
    private const double FirstHeat = 0.05;

    private readonly BalanceProblem problem;
    private readonly int[] links;
    private readonly double[] loads;
    private readonly List<int>[] members;
    private RandomStream random;

    private UserMoves(BalanceState state, int run)
    {
        problem = state.Problem;
        random = new RandomStream(state.Seed, run);
        links = [.. state.Best.Links!];
        loads = problem.LoadsOf(links);
        members = Array.ConvertAll(loads, _ => new List<int>());
        for (int user = 0; user < links.Length; user++)
        {
            members[problem.CellsOf[user][links[user]]].Add(user);
        }
    }

    public static Subsolver<BalanceState> Subsolver { get; } = new("annealing", Role.Search, Run) { Applies = state => state.Best.HasAnswer };

    /// <summary>Each run is twice as long as the last. The first only descends, so that a large network soon has a good answer.</summary>
    private static IEnumerable<Turn> Run(BalanceState state)
    {
        // A large network does not fit the cache.
        long stepsEachMove = Math.Clamp(state.Problem.Users.Length / 100, 120, 700);
        for (int run = 0; run < MostRuns; run++)
        {
            var search = new UserMoves(state, run);
            long moves = (10L << run) * state.Problem.Users.Length;
            for (long move = 0; move < moves; move++)
            {
                search.Try((int)(move % search.links.Length), run == 0 ? 0 : FirstHeat * Math.Max(0, 0.9 - ((double)move / moves)));
                if (move % MovesEachTask == MovesEachTask - 1)
                {
                    yield return MovesEachTask * stepsEachMove;
                }
            }

            state.Best.Offer(search.links);
            yield return (moves % MovesEachTask * stepsEachMove) + (100L * search.links.Length);
        }
    }

    /// <summary>Mostly one of a user's best few links.</summary>
    private int AnyLink(int user)
    {
        int count = problem.CellsOf[user].Length;
        return random.Next(random.Next(8) == 0 ? count : Math.Min(count, 2 + random.Next(5)));
    }

    private void Try(int user, double heat)
    {
        int old = links[user], link = AnyLink(user), cell = problem.CellsOf[user][link];
        if (link == old)
        {
            return;
        }

        double least = -heat * random.NextExponential();
        double gain = Shift(user, old, link);
        if (gain > least && members[cell].Count < problem.Capacities[cell])
        {
            Commit(user, link);
        }
        else if (!TryMakingWay(user, link, least - gain))
        {
            Unshift(user, old, link);
        }
    }

    private bool TryMakingWay(int user, int link, double least)
    {
        int cell = problem.CellsOf[user][link], left = problem.CellsOf[user][links[user]];
        if (members[cell].Count == 0)
        {
            return false;
        }

        int other = members[cell][random.Next(members[cell].Count)], old = links[other];
        int next = random.Next(2) == 0 ? Array.IndexOf(problem.CellsOf[other], left) : AnyLink(other);
        if (next < 0 || next == old || (problem.CellsOf[other][next] is int target && target != left && members[target].Count >= problem.Capacities[target]))
        {
            return false;
        }

        if (Shift(other, old, next) <= least)
        {
            Unshift(other, old, next);
            return false;
        }

        Commit(user, link);
        Commit(other, next);
        return true;
    }

    /// <summary>Moves a user's weight between the cells of two links, and returns the gain in utility.</summary>
    private double Shift(int user, int from, int to)
    {
        ref double left = ref loads[problem.CellsOf[user][from]], joined = ref loads[problem.CellsOf[user][to]];
        double weight = problem.Weights[user], before = Crowding(left) + Crowding(joined);
        left -= weight;
        joined += weight;
        return (weight * (problem.LogRates[user][to] - problem.LogRates[user][from])) + before - Crowding(left) - Crowding(joined);
    }

    private void Unshift(int user, int from, int to)
    {
        loads[problem.CellsOf[user][from]] += problem.Weights[user];
        loads[problem.CellsOf[user][to]] -= problem.Weights[user];
    }

    private void Commit(int user, int link)
    {
        _ = members[problem.CellsOf[user][links[user]]].Remove(user);
        links[user] = link;
        members[problem.CellsOf[user][link]].Add(user);
    }
}
