using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>A bound from prices on what is shared, and from blocks of cells that overlap, so that one's border is another's middle.</summary>
/// <remarks>
/// Take any prices of 0 or more on the <see cref="SharedRows"/>, take them off each link's weight, and split what is left in any way
/// among the blocks that have the link's cell. An answer uses at most the whole of each row, so it is worth at most the prices' sum
/// plus what its links weigh in all blocks. Its part in one block on one channel stays feasible when all else falls silent, so it
/// weighs at most that block's optimum. The prices' sum plus the blocks' optima on every channel therefore bounds it. The
/// <see cref="BundleMethod"/> only makes the prices and the split good.
/// </remarks>
internal sealed class Decomposition
{
    /// <summary>The share of the bound that covers the rounding of the weights, of the rows' loads and of the searches.</summary>
    private const double Margin = 1e-10;

    /// <summary>The bundle method's step size at first, its limits, and what multiplies it after a round that lowered the bound and one that did not.</summary>
    private const double FirstStepSize = 0.2, LeastStepSize = 0.01, MostStepSize = 10, Widening = 1.2, Narrowing = 0.7;

    /// <summary>Over the heuristic rounds, the step size falls from the first to this.</summary>
    private const double StepSizeAfterHeuristicRounds = 0.02;

    /// <summary>After searches the combinations settle to within this share of the gap, in at most this many passes.</summary>
    private const double Tolerance = 0.03;
    private const int MostPasses = 100, PassesEachNewSolution = 4, StartsEachHeuristicRound = 2;

    private readonly Job job;
    private readonly Remainder remainder;
    private readonly SharedRows rows;
    private readonly BundleMethod bundle;
    private readonly Crew<BlockSearch> crew;
    private CellTabuSearch[]? tabuSearches;
    private int heuristicRounds;
    private int rounds;

    public Decomposition(Job job, Remainder remainder, SharedRows rows, List<Region> regions)
    {
        this.job = job;
        this.remainder = remainder;
        this.rows = rows;
        Blocks = [.. regions.Select(region => new Block(region.Cells, remainder))];
        SplitByDepth(regions);
        bundle = new BundleMethod(job.Table, rows, Blocks);
        crew = new Crew<BlockSearch>(job.Options.Threads, () => new BlockSearch(job.Table, job.Control));
    }

    public Block[] Blocks { get; }

    /// <summary>The least bound so far, with its prices; null before the first round.</summary>
    public LagrangianBound? Best { get; private set; }

    /// <summary>Searches every block at the present prices, then moves the prices on. Returns the steps that it took.</summary>
    /// <param name="stepsEachSearch">The most that one block's search may take.</param>
    /// <param name="goal">A value in the rows' unit that the bound is not expected to fall below.</param>
    public long Round(long stepsEachSearch, double goal)
    {
        long steps = (2L * job.Table.LinkCount) - bundle.Steps;
        double[] prices = [.. Enumerable.Range(0, rows.Count).Select(bundle.PriceOf)];
        double[][] weights = SplitWeights(prices);
        BlockAnswer[] answers = SearchBlocks(weights, stepsEachSearch);
        double[] bounds = Array.ConvertAll(answers, answer => answer.Bound);
        var lagrangian = new LagrangianBound(weights, bounds, (rows.Total(prices) + (job.Table.Channels * bounds.Sum())) * (1 + Margin));
        bool isBetter = Best is null || lagrangian.Bound < Best.Bound;
        if (isBetter)
        {
            Best = lagrangian;
            bundle.Recentre();
        }

        bundle.StepSize = bundle.StepSize == 0 ? FirstStepSize : Math.Clamp(bundle.StepSize * (isBetter ? Widening : Narrowing), LeastStepSize, MostStepSize);
        rounds++;
        foreach (var (block, answer) in Blocks.Zip(answers))
        {
            block.Combination.Learn(answer.Links);
            block.SearchSteps = answer.Steps;
            steps += answer.Steps + 500 + (30 * block.Links.Length);
        }

        Settle(MostPasses, Tolerance * (Best!.Bound - goal) / job.Table.Channels);
        return steps + bundle.Steps;
    }

    /// <summary>Moves the prices on from what <see cref="CellTabuSearch"/> finds, which proves nothing. Returns the steps that it took.</summary>
    /// <param name="progress">How far the heuristic rounds have come, from 0 to 1.</param>
    public long HeuristicRound(double progress)
    {
        long steps = (2L * job.Table.LinkCount) - bundle.Steps;
        tabuSearches ??= Array.ConvertAll(Blocks, block => new CellTabuSearch(job.Table, block.Links, StartsEachHeuristicRound));
        double[][] weights = SplitWeights([.. Enumerable.Range(0, rows.Count).Select(bundle.PriceOf)]);
        long searching = tabuSearches.Sum(search => search.Steps) + Blocks.Sum(block => 30L * block.Links.Length);
        crew.Run(Blocks.Length, searching, (_, number) =>
        {
            var random = new RandomStream(job.Options.Seed, 9, ((long)heuristicRounds * Blocks.Length) + number);
            Blocks[number].Combination.Learn(tabuSearches[number].Run(weights[number], ref random));
        });
        heuristicRounds++;
        bundle.Recentre();
        bundle.StepSize = FirstStepSize * Math.Pow(StepSizeAfterHeuristicRounds / FirstStepSize, progress);
        Settle(PassesEachNewSolution, 0);
        return steps + searching + bundle.Steps;
    }

    /// <summary>A block starts with more of a cell's weights the more of the cell's interference it sees.</summary>
    private void SplitByDepth(List<Region> regions)
    {
        const double LeastShare = 1e-3;
        var totals = new double[job.Table.CellCount];
        foreach (var (cell, share) in regions.SelectMany(region => region.Cells.Zip(region.InsideShares)))
        {
            totals[cell] += LeastShare + share;
        }

        foreach (var (block, region) in Blocks.Zip(regions))
        {
            for (int i = 0; i < block.Links.Length; i++)
            {
                int carrier = block.CarrierOfLink[i];
                double share = (LeastShare + region.InsideShares[carrier]) / totals[region.Cells[carrier]];
                block.Centre[i] = remainder.Weights[block.Links[i]] / rows.Unit * share;
            }
        }
    }

    /// <summary>The bundle method's parts of a link are each moved by the same amount, so that they sum to what the prices leave of it, whatever the method has done.</summary>
    private double[][] SplitWeights(double[] prices)
    {
        LinkTable table = job.Table;
        var missing = new double[table.LinkCount];
        foreach (int cell in remainder.Cells)
        {
            double cellCost = rows.CostOf(cell, prices);
            for (int link = table.FirstLink(cell); link < table.EndOfEssential(cell); link++)
            {
                missing[link] = (remainder.Weights[link] / rows.Unit) - prices[table[link].User] - (cellCost * rows.LeastShare(link));
            }
        }

        double[][] weights = Array.ConvertAll(Blocks, block => new double[block.Links.Length]);
        foreach (var (block, parts) in Blocks.Zip(weights))
        {
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i] = bundle.PartOf(block, i);
                missing[block.Links[i]] -= parts[i];
            }
        }

        foreach (var (block, parts) in Blocks.Zip(weights))
        {
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i] += missing[block.Links[i]] / bundle.CopiesOf(block.Links[i]);
            }
        }

        return weights;
    }

    private BlockAnswer[] SearchBlocks(double[][] weights, long stepsEachSearch)
    {
        var answers = new BlockAnswer[Blocks.Length];
        long expected = rounds == 0 ? Blocks.Sum(block => 100L * block.Links.Length) : Blocks.Sum(block => block.SearchSteps);

        // The longest go first, so that no thread is left with one at the end.
        int[] order = [.. Enumerable.Range(0, Blocks.Length).OrderByDescending(number => Blocks[number].SearchSteps)];
        crew.Run(Blocks.Length, expected, (search, task) =>
        {
            int number = order[task];
            var random = new RandomStream(job.Options.Seed, 6, ((long)rounds * Blocks.Length) + number);
            answers[number] = search.Widen(Blocks[number], search.Best(Blocks[number], weights[number], stepsEachSearch, ref random));
        });
        return answers;
    }

    /// <summary>Lets the combinations follow the weights until together they could gain no more than this.</summary>
    private void Settle(int mostPasses, double tolerance)
    {
        long lastStep = bundle.Steps + job.Control.StepsLeft;
        double gain = double.PositiveInfinity;
        for (int pass = 0; pass < mostPasses && gain > tolerance && bundle.Steps < lastStep && !job.Control.IsInterrupted; pass++)
        {
            gain = 0;
            foreach (Block block in Blocks)
            {
                gain += bundle.Improve(block, addsSolution: pass % PassesEachNewSolution == 0);
            }
        }
    }
}
