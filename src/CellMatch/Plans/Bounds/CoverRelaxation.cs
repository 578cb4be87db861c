namespace CellMatch.Plans.Bounds;

/// <summary>The Lagrangian bound on the cost at which a <see cref="CoverProblem"/> covers a weight, by subgradient steps.</summary>
/// <remarks>
/// Each row has a price, which it pays to every column that serves it. A cover then costs at least what its rows pay, less the profit of every
/// column whose rows, up to its capacity, pay more than it costs. For any rate, the rows of a cover pay at least the sum over all rows of the
/// lesser of price and rate times weight, less the rate times the weight that may stay uncovered. At the best prices this is the linear program.
/// </remarks>
internal sealed class CoverRelaxation
{
    /// <summary>The share of the last direction that is kept in the next, and of each choice in the running mean of a column.</summary>
    private const double Momentum = 0.6, ShareOfMean = 0.1;

    private readonly CoverProblem cover;
    private readonly double[] prices, gradient, direction, reduced, scratch;
    private readonly int[] order;
    private readonly double weight;
    private readonly long size;
    private double stepShare;
    private int sinceGain;

    /// <param name="cover">The problem.</param>
    /// <param name="pricesOfPoints">To start from, by point.</param>
    /// <param name="stepShare">The first step, as a share of the one that would close the gap if the bound were linear.</param>
    public CoverRelaxation(CoverProblem cover, Func<int, double> pricesOfPoints, double stepShare)
    {
        this.cover = cover;
        this.stepShare = stepShare;
        prices = [.. cover.Points.Select(pricesOfPoints)];
        BestPrices = [.. prices];
        gradient = new double[prices.Length];
        direction = new double[prices.Length];
        scratch = new double[prices.Length];
        order = [.. Enumerable.Range(0, prices.Length)];
        reduced = new double[cover.Cells.Length];
        ReducedCosts = new double[reduced.Length];
        Means = new double[reduced.Length];
        weight = cover.Weight;
        size = cover.Size;
    }

    /// <summary>No cover of the wanted weight costs less.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>At least what each further unit of wanted weight adds to <see cref="Bound"/>, and at most what each unit less takes from it.</summary>
    public double Rate { get; private set; }

    /// <summary>By row, those of the bound.</summary>
    public double[] BestPrices { get; }

    /// <summary>By column, its cost less what its rows pay at the best prices. Choosing against its sign raises the bound by its size.</summary>
    public double[] ReducedCosts { get; }

    /// <summary>By column, how often it has been chosen of late.</summary>
    public double[] Means { get; }

    public bool HasConverged => stepShare < 1e-3;

    /// <summary>Makes one step, and returns its work.</summary>
    /// <param name="wanted">The weight to cover, with that of the columns that have been taken. It is the same in every step.</param>
    /// <param name="aim">A cost above the bound, which sets the length of the step.</param>
    /// <param name="patience">The steps without a gain after which they become shorter.</param>
    public long Step(double wanted, double aim, int patience)
    {
        double spare = cover.Covered + weight - wanted;
        if (spare < 0)
        {
            Bound = double.PositiveInfinity;
            return 1;
        }

        var (paidByRows, rate) = ChooseRows(spare);
        double profit = ChooseColumns();
        double bound = cover.Paid + paidByRows - profit - (Criterion.SumRounding * (cover.Paid + profit + Math.Abs(paidByRows) + (rate * spare)));
        if (bound > Bound)
        {
            Bound = bound;
            Rate = rate;
            prices.CopyTo(BestPrices, 0);
            reduced.CopyTo(ReducedCosts, 0);
            sinceGain = 0;
        }
        else if (++sinceGain % patience == 0)
        {
            stepShare /= 2;
        }

        Move(Math.Max(aim - bound, 1e-3 * Math.Abs(aim)));
        return size + ((spare > 0 ? 25L : 5L) * prices.Length);
    }

    /// <summary>Leaves out the rows that are dearest for their weight, as far as weight may be spared.</summary>
    private (double Paid, double Rate) ChooseRows(double spare)
    {
        for (int row = 0; row < prices.Length; row++)
        {
            scratch[row] = prices[row] / cover.Weights[row];
        }

        var (rate, shareLeftOut) = CriticalRate(spare);
        double paid = -rate * spare;
        for (int row = 0; row < prices.Length; row++)
        {
            paid += Math.Min(prices[row], rate * cover.Weights[row]);
            gradient[row] = scratch[row] < rate ? 1 : scratch[row] > rate ? 0 : 1 - shareLeftOut;
        }

        return (paid, rate);
    }

    /// <summary>A weighted selection: the rate above which the rows weigh at most the spare, and the share of those at it that still fits.</summary>
    private (double Rate, double ShareLeftOut) CriticalRate(double spare)
    {
        for (Span<int> rows = order; rows.Length > 0;)
        {
            double pivot = scratch[rows[rows.Length / 2]], above = 0, equal = 0;
            int higher = 0, lower = rows.Length;
            for (int at = 0; at < lower;)
            {
                int row = rows[at];
                if (scratch[row] < pivot)
                {
                    rows[at] = rows[--lower];
                    rows[lower] = row;
                }
                else if (scratch[row] > pivot)
                {
                    above += cover.Weights[row];
                    rows[at++] = rows[higher];
                    rows[higher++] = row;
                }
                else
                {
                    equal += cover.Weights[row];
                    at++;
                }
            }

            if (above <= spare && spare < above + equal)
            {
                return (pivot, (spare - above) / equal);
            }

            rows = above > spare ? rows[..higher] : rows[lower..];
            spare -= above > spare ? 0 : above + equal;
        }

        return (0, 1);
    }

    private double ChooseColumns()
    {
        double profit = 0;
        for (int column = 0; column < reduced.Length; column++)
        {
            ReadOnlySpan<int> rows = cover.Capacities[column] == int.MaxValue ? cover.RowsOf[column] : DearestRows(column);
            double paid = 0;
            foreach (int row in rows)
            {
                paid += prices[row];
            }

            reduced[column] = cover.Costs[column] - paid;
            Means[column] += ShareOfMean * ((reduced[column] < 0 ? 1 : 0) - Means[column]);
            if (reduced[column] < 0)
            {
                profit -= reduced[column];
                foreach (int row in rows)
                {
                    gradient[row]--;
                }
            }
        }

        return profit;
    }

    private ReadOnlySpan<int> DearestRows(int column)
    {
        int[] rows = [.. cover.RowsOf[column]];
        for (int at = 0; at < rows.Length; at++)
        {
            scratch[at] = -prices[rows[at]];
        }

        scratch.AsSpan(0, rows.Length).Sort(rows.AsSpan());
        return rows.AsSpan(0, cover.Capacities[column]);
    }

    private void Move(double gap)
    {
        double norm = 0;
        for (int row = 0; row < prices.Length; row++)
        {
            direction[row] = (Momentum * direction[row]) + ((1 - Momentum) * gradient[row]);
            direction[row] = prices[row] == 0 ? Math.Max(0, direction[row]) : direction[row];
            norm += direction[row] * direction[row];
        }

        double step = stepShare * gap / Math.Max(norm, 1);
        for (int row = 0; row < prices.Length; row++)
        {
            prices[row] = Math.Max(0, prices[row] + (step * direction[row]));
        }
    }
}
