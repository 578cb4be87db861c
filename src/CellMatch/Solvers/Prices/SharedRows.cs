using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>
/// What clusters and channels share, as rows that sum to at most 1 in any answer, each with a price: a user takes one link in all,
/// and a guard's loads on one channel stay within its budget. A guard whose loads are much alike has a second row, for the most cells
/// that it stands. Rows are the users first, then the guards, then the guards' second rows.
/// </summary>
internal sealed class SharedRows
{
    /// <summary>Leaving a load out of a row only relaxes it.</summary>
    private const double LeastLoad = 1e-4;

    /// <summary>A guard's loads are much alike if the most cells that it stands, each with the largest load, sum to no more than this.</summary>
    private const double MostLoadOfAlike = 1.5;

    private readonly LinkTable table;
    private readonly List<(int Row, double Load)>?[] loadsOfCell;

    public SharedRows(LinkTable table, Remainder remainder)
    {
        Unit = remainder.Weights.Max();
        this.table = table;
        loadsOfCell = new List<(int, double)>?[table.CellCount];
        Count = table.UserCount + (2 * table.Guards.Length);
        Prices = new double[Count];
        Scales = new double[Count];
        var heaviest = new double[table.CellCount];
        foreach (int link in remainder.Cells.SelectMany(remainder.LinksOf))
        {
            double weight = remainder.Weights[link] / Unit;
            Scales[table[link].User] = Math.Max(Scales[table[link].User], weight);
            heaviest[table[link].Cell] = Math.Max(heaviest[table[link].Cell], weight);
        }

        for (int guard = 0; guard < table.Guards.Length; guard++)
        {
            AddGuard(table.UserCount + guard, table.Guards[guard], heaviest);
        }
    }

    /// <summary>The heaviest weight, in which prices are counted so that none is too small or too large to reckon with.</summary>
    public double Unit { get; }

    public int Count { get; }

    /// <summary>The best prices so far, in the unit. Any that are 0 or more give a valid bound.</summary>
    public double[] Prices { get; }

    /// <summary>About how far a row's price must move to change its sum by 1; 0 for a row that cannot bind.</summary>
    public double[] Scales { get; }

    public bool HasGuards { get; private set; }

    /// <summary>The rows of the guards that a cell at full power loads.</summary>
    public ReadOnlySpan<(int Row, double Load)> LoadsOf(int cell) => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(loadsOfCell[cell]);

    /// <summary>The least share of its cell's full power that a link takes.</summary>
    public double LeastShare(int link) => table.Rules.PowerControl ? table.Floor(table[link].User) / table[link].Ceiling : 1;

    /// <summary>What a cell at full power pays the guards.</summary>
    public double CostOf(int cell, ReadOnlySpan<double> prices)
    {
        double cost = 0;
        foreach (var (row, load) in LoadsOf(cell))
        {
            cost += prices[row] * load;
        }

        return cost;
    }

    /// <summary>The sum of the prices over all channels: a guard has its budget on each, and a user one link in all.</summary>
    public double Total(ReadOnlySpan<double> prices) => Sum(prices[..table.UserCount]) + (table.Channels * Sum(prices[table.UserCount..]));

    /// <summary>The guards' best prices for a search of carriers on one channel at full power; null if they are all 0.</summary>
    public CarrierPrices? ForSearch(ReadOnlySpan<Carrier> carriers, double toBeat, WeightGrid grid)
    {
        // The margin covers the rounding of the costs and of the loads.
        const double Margin = 1e-10;
        double total = Sum(Prices.AsSpan(table.UserCount)) * Unit * (1 + Margin);
        if (total == 0 || table.Rules.PowerControl)
        {
            return null;
        }

        var costs = new double[carriers.Length];
        for (int carrier = 0; carrier < costs.Length; carrier++)
        {
            costs[carrier] = CostOf(carriers[carrier].Cell, Prices) * Unit;
        }

        return new CarrierPrices(costs, total, toBeat, grid);
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    private void AddGuard(int row, in Link guard, double[] heaviest)
    {
        ReadOnlySpan<int> heard = table.Network.Gains.HeardCells(guard.User);
        ReadOnlySpan<double> gains = table.Network.Gains.HeardGains(guard.User);
        List<(int Cell, double Load)> loads = [];
        for (int i = 0; i < heard.Length; i++)
        {
            double load = table.Condition.Load(guard.Ceiling, table.Network.CellPower[heard[i]] * gains[i]) / guard.Budget;
            if (heaviest[heard[i]] > 0 && load >= LeastLoad)
            {
                loads.Add((heard[i], Math.Min(load, 1 / LeastLoad)));
            }
        }

        if (loads.Sum(entry => entry.Load) <= 1)
        {
            return;
        }

        HasGuards = true;
        AddRow(row, loads, heaviest);
        int most = CountingBound.MostThatFit(loads.Select(entry => entry.Load).ToArray(), room: 1);
        if (!table.Rules.PowerControl && most > 0 && most * loads.Max(entry => entry.Load) <= MostLoadOfAlike)
        {
            AddRow(row + table.Guards.Length, loads.ConvertAll(entry => (entry.Cell, 1.0 / most)), heaviest);
        }
    }

    private void AddRow(int row, List<(int Cell, double Load)> loads, double[] heaviest)
    {
        // Keeps cells of no weight to speak of from pinning the price.
        const double Lightest = 1e-3;
        Scales[row] = 1 / loads.Sum(entry => Math.Pow(Math.Min(entry.Load, 1), 2) / Math.Max(heaviest[entry.Cell], Lightest));
        foreach (var (cell, load) in loads)
        {
            loadsOfCell[cell] ??= [];
            loadsOfCell[cell]!.Add((row, load));
        }
    }
}
