using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CellMatch.Plans.Exact;
using CellMatch.Plans.Search;

namespace CellMatch.Plans.Bounds;

/// <summary>The prices of a <see cref="GroupRelaxation"/> that outlast its groups.</summary>
internal sealed class SharedPrices(PlanProblem problem)
{
    /// <summary>By point, what a channel earns by covering it: from 0 to its weight.</summary>
    public double[] OfPoints { get; } = Array.ConvertAll(problem.Weights, weight => problem.Channels.Length == 1 ? weight : weight / 2);

    /// <summary>The weight that a unit of cost, and a change, are worth.</summary>
    public double OfCost { get; set; }

    public double OfChange { get; set; }

    /// <summary>Sets to 0 the prices of points that are only the noise of the steps. They gain the bound little, and slow its exact searches greatly.</summary>
    public void DropFaint()
    {
        const double FaintShare = 0.02;
        for (int point = 0; point < OfPoints.Length; point++)
        {
            OfPoints[point] = OfPoints[point] < FaintShare * problem.Weights[point] ? 0 : OfPoints[point];
        }
    }
}

/// <summary>
/// A Lagrangian relaxation in which each group of points has its own copy of the cells, and each channel chooses its cells by itself. What is
/// left are <i>blocks</i>, one for each group and class of interchangeable channels, which <see cref="ChannelSearch"/> solves.
/// </summary>
/// <remarks>
/// For any prices and any plan, the weight served less the prices of its cost and changes is at most the sum of three parts: each point's weight
/// above its price; each block's best worth, once for each of its channels; and for each cell the most that one setting collects from its copies,
/// less that setting's own cost and change. That holds because a served point earns its price on some channel, a group that hears fewer cells
/// only gains, and what the copies of the plan's own settings pay is what its cells collect. Capacities are left out, which only relaxes.
/// </remarks>
internal sealed class GroupRelaxation
{
    /// <summary>A group's weights sum to this as whole numbers. An item that a channel may not use has a price above any sum.</summary>
    private const double FullScale = 1 << 29;

    private const long Barred = 1L << 45;

    /// <summary>The prices of cost and changes move this many times as fast as the others, for the same share of excess.</summary>
    private const double LimitStep = 4;

    private readonly PlanState state;
    private readonly PlanProblem problem;
    private readonly SharedPrices shared;

    /// <summary>By cell, each setting on the first channel of a class, with the copies that pay for it.</summary>
    private readonly CellOption[][] options;

    private readonly double[] timesCovered;
    private readonly double meanCost;
    private RandomStream random;
    private long steps;

    /// <param name="state">The lane.</param>
    /// <param name="tables">One for each group.</param>
    /// <param name="shared">The prices to start from, which it changes.</param>
    public GroupRelaxation(PlanState state, DenseTable[] tables, SharedPrices shared)
    {
        this.state = state;
        this.shared = shared;
        problem = state.Problem;
        random = state.NewRandom();
        timesCovered = new double[problem.Users.Length];
        meanCost = problem.Switchable.Select(cell => problem.Costs[cell]).Where(cost => cost > 0).DefaultIfEmpty(1).Average();
        int[][] classes =
            [.. problem.ChannelClasses(state.Ranking.LimitsChanges).Index().GroupBy(channel => channel.Item, channel => channel.Index).Select(same => same.ToArray())];
        Blocks = [.. tables.SelectMany(table => classes.Select(channels => new Block(table, channels, FullScale / table.Points.Sum(point => problem.Weights[point]))))];
        ILookup<(int Cell, int Setting), (Block, int)> copies = Blocks
            .SelectMany(block => block.Prices.Select((_, item) => (block, item)))
            .ToLookup(copy => (copy.block.CellOf(copy.item), SettingOf(copy.block, copy.item)));
        options = [.. problem.Choices.Select((choices, cell) => choices
            .Where(setting => setting != PlanProblem.Off && Array.Exists(classes, channels => channels[0] == problem.ChannelOf(setting)))
            .Select(setting => new CellOption(setting, [.. copies[(cell, setting)]])).ToArray())];
        for (int cell = 0; cell < options.Length; cell++)
        {
            foreach (CellOption option in options[cell])
            {
                double share = Math.Max(0, -Collected(cell, option)) / Math.Max(1, option.Copies.Length);
                Array.ForEach(option.Copies, copy => copy.Block.Prices[copy.Item] = share);
            }
        }

        steps = tables.Sum(table => table.Steps) + Blocks.Sum(block => 300L * block.Prices.Length);
    }

    public Block[] Blocks { get; }

    /// <summary>The most cost that a plan of interest has; 0 where cost has no limit, and so no price.</summary>
    public double CostLimit => double.IsFinite(state.Best.MostCost) ? state.Best.MostCost : 0;

    public double ChangeLimit => state.Ranking.LimitsChanges ? state.Ranking.MostChanges : 0;

    public SharedPrices Shared => shared;

    public long TakeSteps()
    {
        long taken = steps + Blocks.Sum(block => block.Sets.TakeSteps());
        steps = 0;
        return taken;
    }

    /// <summary>Writes the prices of a block as whole numbers, rounded so that no set loses worth.</summary>
    public void Round(Block block)
    {
        Span<int> weights = MemoryMarshal.Cast<Vector256<int>, int>(block.WholeWeights.AsSpan());
        for (int lane = 0; lane < block.Table.Points.Length; lane++)
        {
            weights[lane] = (int)Math.Ceiling(shared.OfPoints[block.Table.Points[lane]] * block.Scale);
        }

        for (int item = 0; item < block.Prices.Length; item++)
        {
            bool isAllowed = problem.Allows(block.CellOf(item), SettingOf(block, item));
            block.WholePrices[item] = isAllowed ? (long)Math.Floor(Math.Min(block.Prices[item] * block.Scale, Barred)) : Barred;
        }

        steps += 3 * (weights.Length + (3 * block.Prices.Length));
    }

    /// <summary>The sum of the three parts, given each block's best worth as a whole number.</summary>
    public double Total(Func<Block, long> worthOf)
    {
        double total = Blocks.Sum(block => block.Channels.Length * (worthOf(block) / block.Scale));
        total += problem.Weights.Select((weight, point) => weight - shared.OfPoints[point]).Sum();
        total += options.Select((own, cell) => own.Select(option => Collected(cell, option)).Append(OffValue(cell)).Max()).Sum();
        return total + (Criterion.SumRounding * problem.TotalWeight);
    }

    /// <summary>The bound on the objective that a total gives.</summary>
    public double BoundOf(double total)
    {
        double most = total + (shared.OfChange * ChangeLimit);
        return !state.Ranking.SeeksCheapest ? most + (shared.OfCost * CostLimit)
            : shared.OfCost > 0 ? Math.Max(0, (state.Ranking.Target - most) / shared.OfCost * (1 - Criterion.SumRounding))
            : 0;
    }

    /// <summary>The first half of a subgradient step: local search solves a block, and the copies that it uses become dearer.</summary>
    public void Price(Block block, double step, int tries)
    {
        Round(block);
        ChannelSet set = block.Sets.Improve(block.WholeWeights, block.WholePrices, tries, ref random).Set;
        ReadOnlySpan<int> covered = MemoryMarshal.Cast<Vector256<int>, int>(set.Covered.AsSpan());
        for (int lane = 0; lane < block.Table.Points.Length; lane++)
        {
            timesCovered[block.Table.Points[lane]] -= covered[lane] * block.Channels.Length;
        }

        foreach (int item in set.Items)
        {
            block.Prices[item] += step * problem.MeanWeight * block.Channels.Length;
        }

        steps += 2 * covered.Length;
    }

    /// <summary>The second half, after every block: the prices of points, cells, cost and changes move.</summary>
    public void Move(double step)
    {
        for (int point = 0; point < timesCovered.Length && problem.Channels.Length > 1; point++)
        {
            double weight = problem.Weights[point];
            shared.OfPoints[point] = Math.Clamp(shared.OfPoints[point] + (step * weight * (1 - timesCovered[point])), 0, weight);
        }

        Array.Clear(timesCovered);
        double cost = 0, changes = 0;
        for (int cell = 0; cell < options.Length; cell++)
        {
            var (on, kept) = Lower(cell, step * problem.MeanWeight);
            cost += on * problem.Costs[cell];
            changes += 1 - kept;
        }

        if (double.IsFinite(state.Best.MostCost))
        {
            double limit = state.Ranking.SeeksCheapest ? state.Best.Bound : CostLimit;
            shared.OfCost = Math.Max(0, shared.OfCost + (step * LimitStep * problem.MeanWeight / meanCost * Excess(cost, limit)));
        }

        if (state.Ranking.LimitsChanges)
        {
            shared.OfChange = Math.Max(0, shared.OfChange + (step * LimitStep * problem.MeanWeight * Excess(changes, ChangeLimit)));
        }

        steps += 4L * timesCovered.Length;
    }

    /// <summary>Every price in one list, to take means of.</summary>
    public void AddPricesTo(double[] sums, double share) => VisitPrices((ref double price, int place) => sums[place] += share * price);

    public void SetPrices(double[] prices) => VisitPrices((ref double price, int place) => price = prices[place]);

    public int PriceCount => shared.OfPoints.Length + 2 + Blocks.Sum(block => block.Prices.Length);

    public int SettingOf(Block block, int item) => problem.Setting(block.Channels[0], item % problem.StepCount);

    private delegate void PriceVisitor(ref double price, int place);

    private static double Excess(double used, double limit) => used == limit ? 0 : (used - limit) / Math.Max(used, limit);

    private void VisitPrices(PriceVisitor visit)
    {
        int place = 0;
        double[] limits = [shared.OfCost, shared.OfChange];
        foreach (double[] prices in Blocks.Select(block => block.Prices).Append(shared.OfPoints).Append(limits))
        {
            foreach (ref double price in prices.AsSpan())
            {
                visit(ref price, place++);
            }
        }

        shared.OfCost = limits[0];
        shared.OfChange = limits[1];
        steps += 3L * place;
    }

    private double OffValue(int cell) => problem.Choices[cell][^1] == PlanProblem.Off
        ? -shared.OfChange * problem.ChangeOf(cell, PlanProblem.Off) : double.NegativeInfinity;

    private double Collected(int cell, CellOption option)
    {
        double sum = -(shared.OfCost * problem.Costs[cell]) - (shared.OfChange * problem.ChangeOf(cell, option.Setting));
        foreach (var (block, item) in option.Copies)
        {
            sum += block.Prices[item];
        }

        return sum;
    }

    /// <summary>
    /// The proximal step for what a cell collects: its dearest settings are lowered to one level, by the step in all, but not below being off.
    /// Returns the shares of the step that went to being on and to staying as today, which are the cell's fractional choice.
    /// </summary>
    private (double On, double Kept) Lower(int cell, double step)
    {
        CellOption[] own = options[cell];
        double level = OffValue(cell);
        foreach (CellOption option in own)
        {
            option.Collected = Collected(cell, option);
            steps += 15 + (4 * option.Copies.Length);
        }

        for (double higher = LevelAbove(own, level, step); higher > level; higher = LevelAbove(own, level, step))
        {
            level = higher;
        }

        // A negative price keeps a useless cell in every search, and costs far more time than it gains.
        double leastPrice = problem.Choices[cell][^1] == PlanProblem.Off ? 0 : double.MinValue;
        double on = 0, kept = 0;
        foreach (CellOption option in own)
        {
            double cut = option.Copies.Length == 0 ? 0 : Math.Max(0, option.Collected - level) / option.Copies.Length;
            foreach (var (block, item) in option.Copies)
            {
                block.Prices[item] = Math.Max(block.Prices[item] - cut, leastPrice);
            }

            on += cut / step;
            kept += option.Setting == problem.TodayOf(cell) ? cut / step : 0;
        }

        // Without copies, a cell does what costs it least.
        if (own is [] or [{ Copies: [] }, ..])
        {
            CellOption? best = own.MaxBy(option => option.Collected);
            bool isOn = best?.Collected > OffValue(cell);
            return (isOn ? 1 : 0, 1 - problem.ChangeOf(cell, isOn ? best!.Setting : PlanProblem.Off));
        }

        return (on, problem.TodayOf(cell) == PlanProblem.Off ? 1 - on : kept);
    }

    private static double LevelAbove(CellOption[] own, double level, double step)
    {
        double sum = -step, shares = 0;
        foreach (CellOption option in own)
        {
            if (option.Copies.Length > 0 && option.Collected > level)
            {
                sum += option.Collected / option.Copies.Length;
                shares += 1.0 / option.Copies.Length;
            }
        }

        return shares == 0 ? level : sum / shares;
    }

    /// <summary>A group on a class of channels.</summary>
    /// <param name="table">The group.</param>
    /// <param name="channels">The class.</param>
    /// <param name="scale">The whole number that stands for a weight of 1.</param>
    internal sealed class Block(DenseTable table, int[] channels, double scale)
    {
        public DenseTable Table => table;

        public int[] Channels => channels;

        public double Scale => scale;

        /// <summary>By item, what this copy of it pays.</summary>
        public double[] Prices { get; } = new double[table.Received.Length];

        public long[] WholePrices { get; } = new long[table.Received.Length];

        public Vector256<int>[] WholeWeights { get; } = new Vector256<int>[table.PointBlocks];

        public ChannelSets Sets { get; } = new(table, channels[0]);

        public int CellOf(int item) => table.Cells[item / table.StepCount];
    }

    private sealed class CellOption(int setting, (Block Block, int Item)[] copies)
    {
        public int Setting => setting;

        public (Block Block, int Item)[] Copies => copies;

        public double Collected { get; set; }
    }
}
