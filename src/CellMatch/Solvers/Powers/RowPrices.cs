using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>
/// Prices on the linear rows that the shares must keep: the guards, and the thresholds of the options that are taken. Where a row binds at the
/// optimum, a bound without its price would err by the size of a box, and not by its square.
/// </summary>
internal sealed class RowPrices(BoxLevels levels)
{
    /// <summary>A price is sought in at most this many tries, until it is known to this factor.</summary>
    private const int MostTries = 16;
    private const double Precision = 1.02;

    private readonly PowerProblem problem = levels.Problem;
    private readonly Doubles[] thresholdRow = new Doubles[levels.Problem.Blocks];

    /// <summary>By carrier, those of its option with the best rate: the weight, the offset and the least share.</summary>
    private readonly (Doubles Weight, Doubles Offset, Doubles Least)[] leaders = new (Doubles, Doubles, Doubles)[levels.Problem.Blocks];

    private readonly List<int> priced = [];

    /// <summary>By carrier, what the guards charge for its full power.</summary>
    public Doubles[] OfGuards { get; } = new Doubles[levels.Problem.Blocks];

    /// <summary>The passes over a row so far.</summary>
    public long Passes { get; private set; }

    /// <summary>Sets each row's price in turn, given the others', and adds it to the carriers' prices. Returns what the rows add to the bound.</summary>
    public double AddTo(Doubles[] prices, PowerBox box)
    {
        FindLeaders(box);
        ListRows();
        Array.Clear(OfGuards);
        foreach (int row in priced)
        {
            Charge(prices, Row(row).Factors, box.RowPrices[row]);
        }

        double sum = 0;
        foreach (int row in priced)
        {
            var (factors, most) = Row(row);
            double old = box.RowPrices[row];
            double price = PriceOf(factors, most, old, prices, box);
            box.RowPrices[row] = price;
            Charge(prices, factors, price - old);
            Charge(OfGuards, factors, row < problem.Guards.Length ? price : 0);
            sum += price * (most - Dot(factors, box.Low));
            sum += (price + old) * Rounding(factors, most, box);
        }

        return sum;
    }

    private static double Rounding(Doubles[] factors, double most, PowerBox box)
    {
        Doubles size = Doubles.Zero;
        for (int block = 0; block < factors.Length; block++)
        {
            size += Vector256.Abs(factors[block]) * box.High[block];
        }

        return (Up - 1) * (Math.Abs(most) + Kernels.Sum(size));
    }

    private void Charge(Doubles[] prices, Doubles[] factors, double price)
    {
        for (int block = 0; block < prices.Length && price != 0; block++)
        {
            prices[block] += factors[block] * price;
        }

        Passes++;
    }

    private void ListRows()
    {
        priced.Clear();
        for (int guard = 0; guard < problem.Guards.Length; guard++)
        {
            priced.Add(guard);
        }

        for (int at = 0; at < problem.OptionBlocks; at++)
        {
            Doubles hasRow = levels.IsTaken[at] & Positive(problem.Thresholds[at]);
            for (uint lanes = hasRow.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                priced.Add(problem.Guards.Length + (at * Width) + (int)uint.TrailingZeroCount(lanes));
            }
        }
    }

    /// <summary>The sum of the factors times the shares is at most the second. The factors are good until the next call.</summary>
    private (Doubles[] Factors, double Most) Row(int row)
    {
        if (row < problem.Guards.Length)
        {
            return (problem.Guards[row], 1);
        }

        int option = row - problem.Guards.Length;
        double scale = Numbers(problem.Thresholds)[option] * Numbers(problem.InverseSignals)[option];
        ReadOnlySpan<Doubles> heard = problem.HeardBy(option);
        for (int block = 0; block < thresholdRow.Length; block++)
        {
            thresholdRow[block] = heard[block] * scale;
        }

        Numbers(thresholdRow)[problem.CarrierOf(option)] = -1;
        return (thresholdRow, -scale);
    }

    private void FindLeaders(PowerBox box)
    {
        for (int block = 0; block < leaders.Length; block++)
        {
            Doubles weight = Doubles.Zero, offset = Doubles.One, most = Doubles.Zero, least = Doubles.Zero;
            for (int at = block; at < problem.OptionBlocks; at += leaders.Length)
            {
                Doubles worth = problem.Weights[at] * Nats(box.High[block], levels.Offsets[at]);
                Doubles leads = levels.IsOpen[at] & Vector256.GreaterThan(worth, most);
                most = Vector256.ConditionalSelect(leads, worth, most);
                weight = Vector256.ConditionalSelect(leads, problem.Weights[at], weight);
                offset = Vector256.ConditionalSelect(leads, levels.Offsets[at], offset);
                least = Vector256.ConditionalSelect(leads, levels.LeastShares[at], least);
            }

            leaders[block] = (weight, offset, least & levels.IsOn[block]);
        }
    }

    /// <summary>About the least price at which the carriers' choices keep a row. The carriers' prices hold the old one.</summary>
    private double PriceOf(Doubles[] factors, double most, double old, Doubles[] prices, PowerBox box)
    {
        if (Use(factors, -old, prices, box) <= most)
        {
            return 0;
        }

        // A price beyond this would take a carrier's whole worth for no more than rounding.
        double dearest = 1 / Rounding(factors, most, box);
        double below = 0, above = double.PositiveInfinity;
        double price = old > 0 ? old : dearest * (Up - 1), factor = old > 0 ? 1.1 : 4;
        for (int tries = 0; tries < MostTries && above > Precision * below && price < dearest; tries++)
        {
            bool isKept = Use(factors, price - old, prices, box) <= most;
            below = isKept ? below : price;
            above = isKept ? price : above;
            price = double.IsInfinity(above) ? price * factor : below == 0 ? price / factor : Math.Sqrt(below * above);
            factor = Math.Min(factor * factor, 100);
        }

        // Where no price helps, the choices are too rough a guide to move it far.
        return double.IsInfinity(above) ? old : above;
    }

    /// <summary>A row's sum at the shares that the carriers choose, once its price has changed by this much.</summary>
    private double Use(Doubles[] factors, double change, Doubles[] prices, PowerBox box)
    {
        Doubles sum = Doubles.Zero;
        for (int block = 0; block < leaders.Length; block++)
        {
            var (weight, offset, least) = leaders[block];
            Doubles wanted = (weight * Inverse(prices[block] + (factors[block] * change))) - offset;
            sum += factors[block] * Min(box.High[block], Max(least, wanted));
        }

        Passes++;
        return Kernels.Sum(sum);
    }
}
