using System.Runtime.InteropServices;
using static CellMatch.Plans.Balance.BalanceProblem;

namespace CellMatch.Plans.Balance;

/// <summary>The Lagrangian bound for unequal weights, in which each cell chooses whole users by itself and pays each a price.</summary>
/// <remarks>
/// An association serves each user once, so at any prices its utility is their sum plus, for each cell, its users' weighted log rates less their
/// prices and its crowding. The most that a cell can make of this is a knapsack problem with a convex cost, which a short branch and bound
/// solves. That is tighter than letting users split among cells. Subgradient steps move the prices.
/// </remarks>
internal sealed class CellKnapsacks
{
    private const int MostNodes = 2000, Patience = 6, LinksEachTask = 200_000;

    private readonly BalanceProblem problem;
    private readonly double[] prices, direction;
    private readonly int[] timesChosen;

    /// <summary>By cell, the users that gain it more than they would cost it alone.</summary>
    private readonly List<Item>[] itemsOf;

    private readonly List<int> taken = [], bestTaken = [];
    private double best, unexplored;
    private int nodesLeft, capacity;
    private long steps;

    private CellKnapsacks(BalanceProblem problem)
    {
        this.problem = problem;
        prices = new double[problem.Users.Length];
        direction = new double[prices.Length];
        timesChosen = new int[prices.Length];
        itemsOf = Array.ConvertAll(problem.Capacities, _ => new List<Item>());
    }

    public static Subsolver<BalanceState> Subsolver { get; } = new("knapsacks", Role.Bound, state => new CellKnapsacks(state.Problem).Run(state.Best))
    {
        Applies = state => state.Best.HasAnswer,
    };

    private IEnumerable<Turn> Run(BestBalance known)
    {
        StartFrom(known.Links!);
        double lowest = double.PositiveInfinity, stepShare = 1;
        for (int sinceGain = 0; stepShare > 1e-4;)
        {
            ListItems();
            Array.Clear(timesChosen);
            double bound = prices.Sum();
            for (int cell = 0; cell < itemsOf.Length; cell++)
            {
                bound += Choose(cell);
                if (steps > 10 * LinksEachTask)
                {
                    yield return steps;
                    steps = 0;
                }
            }

            known.BoundUtility(bound + (Criterion.SumRounding * prices.Length));
            sinceGain = bound < lowest ? 0 : sinceGain + 1;
            lowest = Math.Min(lowest, bound);
            stepShare *= sinceGain > 0 && sinceGain % Patience == 0 ? 0.6 : 1;
            Move(stepShare * Math.Max(0, bound - known.Utility));
            yield return steps + (20L * prices.Length);
            steps = 0;
        }
    }

    /// <summary>Halfway between what a user adds to its own cell and to the next best, no cell wants to gain or lose a single user.</summary>
    private void StartFrom(int[] links)
    {
        double[] loads = problem.LoadsOf(links);
        for (int user = 0; user < prices.Length; user++)
        {
            int[] cells = problem.CellsOf[user];
            double weight = problem.Weights[user];
            double own = Added(links[user], Math.Max(0, loads[cells[links[user]]] - weight)), other = own - (2 * weight);
            for (int link = 0; link < Math.Min(cells.Length, 12); link++)
            {
                other = link == links[user] ? other : Math.Max(other, Added(link, loads[cells[link]]));
            }

            prices[user] = (own + other) / 2;

            double Added(int link, double load) => (weight * problem.LogRates[user][link]) - Crowding(load + weight) + Crowding(load);
        }

        steps += 400L * prices.Length;
    }

    // Crowding is convex, so a user costs a cell at least what it would cost there alone.
    private void ListItems()
    {
        Array.ForEach(itemsOf, items => items.Clear());
        for (int user = 0; user < prices.Length; user++)
        {
            double weight = problem.Weights[user], alone = Crowding(weight);
            double[] logRates = problem.LogRates[user];
            for (int link = 0; link < logRates.Length && (weight * logRates[link]) - prices[user] is var gain && gain > alone; link++)
            {
                itemsOf[problem.CellsOf[user][link]].Add(new Item(gain / weight, weight, user));
                steps += 60;
            }
        }
    }

    /// <summary>At least the most that a cell can make.</summary>
    private double Choose(int cell)
    {
        Span<Item> items = CollectionsMarshal.AsSpan(itemsOf[cell]);
        items.Sort(static (one, other) => one.Density != other.Density ? other.Density.CompareTo(one.Density) : one.User - other.User);
        best = 0;
        unexplored = 0;
        nodesLeft = MostNodes;
        capacity = problem.Capacities[cell];
        bestTaken.Clear();
        Branch(items, gain: 0, load: 0);
        bestTaken.ForEach(user => timesChosen[user]++);
        return Math.Max(best, unexplored);
    }

    private void Branch(ReadOnlySpan<Item> items, double gain, double load)
    {
        if (gain - Crowding(load) > best)
        {
            best = gain - Crowding(load);
            bestTaken.Clear();
            bestTaken.AddRange(taken);
        }

        for (; !items.IsEmpty && taken.Count < capacity && Divisible(items, gain, load) is var bound && bound > best; items = items[1..])
        {
            if (--nodesLeft < 0)
            {
                unexplored = Math.Max(unexplored, bound);
                return;
            }

            taken.Add(items[0].User);
            Branch(items[1..], gain + (items[0].Density * items[0].Weight), load + items[0].Weight);
            taken.RemoveAt(taken.Count - 1);
        }
    }

    /// <summary>The most if these items could be taken in part: each as far as its density is above the slope of the crowding, 1 + ln W.</summary>
    private double Divisible(ReadOnlySpan<Item> items, double gain, double load)
    {
        foreach (ref readonly Item item in items)
        {
            double part = Math.Clamp(item.BestLoad - load, 0, item.Weight);
            gain += item.Density * part;
            load += part;
            steps += 4;
            if (part < item.Weight)
            {
                break;
            }
        }

        steps += 40;
        return gain - Crowding(load);
    }

    private void Move(double gap)
    {
        double norm = 0;
        for (int user = 0; user < prices.Length; user++)
        {
            direction[user] = (direction[user] + timesChosen[user] - 1) / 2;
            norm += direction[user] * direction[user] * Math.Min(1, problem.Weights[user]);
        }

        for (int user = 0; user < prices.Length; user++)
        {
            prices[user] += gap / Math.Max(norm, 1) * direction[user] * Math.Min(1, problem.Weights[user]);
        }
    }

    /// <summary>A user as a cell sees it. Its density is what it gains the cell for each unit of its weight.</summary>
    private readonly record struct Item(double Density, double Weight, int User)
    {
        /// <summary>The load at which the slope of the crowding reaches the density.</summary>
        public double BestLoad { get; } = Math.Exp(Density - 1);
    }
}
