using CellMatch.Plans.Search;

namespace CellMatch.Plans.Bounds;

/// <summary>
/// Local search for cheap covers, with interference left out. It keeps a set that is cheaper than the best plan, swaps columns to cover a
/// random open row, and makes the rows that stay open count more each time. Its covers are plans where interference does not bind, and it
/// gives up after a few that are not.
/// </summary>
internal sealed class CoverWeighting
{
    private const long StepsEachTask = 1_000_000, StepsBeforeStalled = 20_000_000_000;

    private const int MostFailures = 3, TabuMoves = 3;

    private readonly CoverProblem cover;
    private readonly int[][] columnsOf;

    /// <summary>By column, the urgency of the open rows that it would cover; if it is chosen, of the rows that it alone covers.</summary>
    private readonly long[] scores;

    private readonly long[] urgency, movedAt;
    private readonly bool[] isChosen;

    /// <summary>By row, how many chosen columns cover it, the sum of their numbers, and its place among the open rows.</summary>
    private readonly int[] counts, sums, placeOf;

    private readonly List<int> chosen = [], open = [];
    private double cost, covered;
    private long moves, steps;

    private CoverWeighting(CoverProblem cover)
    {
        this.cover = cover;
        columnsOf = PlanProblem.Transposed(cover.RowsOf, cover.Points.Length);
        scores = Array.ConvertAll(cover.RowsOf, rows => (long)rows.Length);
        urgency = Array.ConvertAll(cover.Points, _ => 1L);
        movedAt = Array.ConvertAll(cover.Cells, _ => (long)-TabuMoves - 1);
        isChosen = new bool[scores.Length];
        counts = new int[urgency.Length];
        sums = new int[urgency.Length];
        placeOf = [.. Enumerable.Range(0, urgency.Length)];
        open.AddRange(placeOf);
        cost = cover.Paid;
        covered = cover.Covered;
    }

    public static Subsolver<PlanState> Subsolver { get; } = new("cover-weighting", Role.Search, state => new CoverWeighting(CoverProblem.Of(state.Problem)).Run(state))
    {
        Applies = state => state.Ranking.SeeksCheapest && !state.Problem.HasCapacities && !state.Ranking.LimitsChanges,
    };

    private IEnumerable<Turn> Run(PlanState state)
    {
        RandomStream random = state.NewRandom();
        var plan = new WorkingPlan(state.Problem);
        long sinceGain = 0;
        for (int failures = 0; failures < MostFailures;)
        {
            double most = state.Best.MostCost;
            for (steps = 0; steps < StepsEachTask && open.Count > 0 && (covered < state.Ranking.Target || cost > most);)
            {
                Swap(open[random.Next(open.Count)], most);
            }

            if (open.Count == 0 || (covered >= state.Ranking.Target && cost <= most))
            {
                DropSpare(state.Ranking.Target);
                bool isPlan = GreedyPlans.OfferCells(state, plan, chosen.Select(column => cover.Cells[column]));
                failures = isPlan ? 0 : failures + (cost <= most || chosen.Count == 0 ? 1 : 0);
                sinceGain = isPlan ? 0 : sinceGain;
                Drop(below: Math.Min(cost * (1 - PlanGoals.Tolerance), state.Best.MostCost), spared: -1);
            }

            sinceGain += steps;
            yield return new Turn(steps + plan.TakeSteps()) { Share = 4, IsStalled = sinceGain > StepsBeforeStalled };
        }
    }

    private void Swap(int row, double most)
    {
        moves++;
        int best = -1;
        foreach (int column in columnsOf[row])
        {
            best = moves - movedAt[column] > TabuMoves && (best < 0 || Precedes(column, best, sign: 1)) ? column : best;
        }

        best = best < 0 ? columnsOf[row].MinBy(column => movedAt[column]) : best;
        Flip(best);
        Drop(most, spared: best);
        foreach (int waiting in open)
        {
            urgency[waiting]++;
            AddToScores(waiting, 1);
        }

        steps += 50 + (4 * columnsOf[row].Length);
    }

    /// <summary>Whether a column has the higher score for its cost, or with a sign of -1 the lower. The one that moved longer ago wins a tie.</summary>
    private bool Precedes(int column, int other, int sign)
    {
        double lead = sign * ((scores[column] * cover.Costs[other]) - (scores[other] * cover.Costs[column]));
        return lead != 0 ? lead > 0 : movedAt[column] < movedAt[other];
    }

    /// <summary>Drops the columns that lose least until the cost is at most this, the spared one last.</summary>
    private void Drop(double below, int spared)
    {
        while (cost > below && chosen.Count > 0)
        {
            int least = -1;
            foreach (int column in chosen)
            {
                least = column != spared && (least < 0 || Precedes(column, least, sign: -1)) ? column : least;
            }

            steps += 4 * chosen.Count;
            Flip(least < 0 ? spared : least);
        }
    }

    /// <summary>Drops each column that the target does not need, the dearest first.</summary>
    private void DropSpare(double target)
    {
        foreach (int column in chosen.OrderByDescending(column => cover.Costs[column]).ToArray())
        {
            if (covered - cover.RowsOf[column].Where(row => counts[row] == 1).Sum(row => cover.Weights[row]) >= target)
            {
                Flip(column);
            }
        }
    }

    private void Flip(int column)
    {
        int sign = isChosen[column] ? -1 : 1;
        isChosen[column] = sign > 0;
        movedAt[column] = moves;
        cost += sign * cover.Costs[column];
        if (sign > 0)
        {
            chosen.Add(column);
        }
        else
        {
            _ = chosen.Remove(column);
        }

        // What it would gain is what it now would lose, and the other way round.
        long score = scores[column];
        foreach (int row in cover.RowsOf[column])
        {
            int others = sign > 0 ? counts[row] : counts[row] - 1, other = sign > 0 ? sums[row] : sums[row] - column;
            counts[row] += sign;
            sums[row] += sign * column;
            if (others == 1)
            {
                scores[other] -= sign * urgency[row];
            }
            else if (others == 0)
            {
                AddToScores(row, -sign * urgency[row]);
                covered += sign * cover.Weights[row];
                SetOpen(row, sign < 0);
            }
        }

        scores[column] = score;
        steps += 20 + (5 * cover.RowsOf[column].Length);
    }

    private void AddToScores(int row, long amount)
    {
        foreach (int column in columnsOf[row])
        {
            scores[column] += amount;
        }

        steps += 5 + columnsOf[row].Length;
    }

    private void SetOpen(int row, bool isOpen)
    {
        if (isOpen)
        {
            placeOf[row] = open.Count;
            open.Add(row);
            return;
        }

        open[placeOf[row]] = open[^1];
        placeOf[open[^1]] = placeOf[row];
        open.RemoveAt(open.Count - 1);
    }
}
