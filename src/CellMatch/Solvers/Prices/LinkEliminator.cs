using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>
/// Rules out links that no better answer can use, at full power. The weak links that go are what makes a weighted search slow: each
/// looks good to a tail that does not see the cells before it.
/// </summary>
/// <remarks>
/// A <see cref="LagrangianBound"/> bounds an answer block by block. If the answer uses a link, then each block is worth at most
/// its optimum with the link forced, and the bound falls by the difference. That holds for a block without the link's cell too, which must bear
/// the link and spare it. Links that are already ruled out may be left out of those searches, since a better answer does not use them.
/// </remarks>
internal sealed class LinkEliminator
{
    private const int BatchSize = 48;

    /// <summary>The weakest links are tried first, so it ends after this many batches in a row that each ruled out less than one in this many.</summary>
    private const int PoorBatchesAllowed = 2, PoorYield = 8;

    /// <summary>A block tries one order for this many of its links, within these limits, and forces each link along the best.</summary>
    private const int LinksEachOrder = 12, LeastOrders = 2, MostOrders = 40;

    /// <summary>A link with this share of a combination costs the bound next to nothing.</summary>
    private const double InUse = 0.1;

    private readonly SolveState state;
    private readonly Job job;
    private readonly Remainder remainder;
    private readonly LagrangianBound lagrangian;
    private readonly double unit;
    private readonly Block[] blocks;
    private readonly ILookup<int, int> blocksOfCell;
    private readonly int[] candidates;
    private readonly Crew<BlockSearch> crew;
    private readonly Func<Block, Effort> effortFor;
    private Carrier[][] orders = [];

    /// <param name="state">The solve, which has a remainder.</param>
    /// <param name="blocks">The blocks of the Lagrangian bound.</param>
    /// <param name="lagrangian">The bound to rule links out by. Their weights in it are set to 0.</param>
    /// <param name="unit">The weight that the Lagrangian bound counts in.</param>
    /// <param name="effortFor">How hard each block is searched.</param>
    public LinkEliminator(SolveState state, Block[] blocks, LagrangianBound lagrangian, double unit, Func<Block, Effort> effortFor)
    {
        this.state = state;
        this.unit = unit;
        this.effortFor = effortFor;
        job = state.Job;
        remainder = state.Remainder!;
        this.blocks = blocks;
        this.lagrangian = lagrangian;
        blocksOfCell = blocks.Index().SelectMany(block => block.Item.Carriers, (block, carrier) => (carrier.Cell, block.Index)).ToLookup(pair => pair.Cell, pair => pair.Index);
        HashSet<int> inUse = [.. blocks.SelectMany(block => block.Links.Where((_, number) => block.Use[number] > InUse))];
        candidates = [.. remainder.Cells.SelectMany(remainder.LinksOf).Where(link => !inUse.Contains(link)).OrderBy(link => job.Table[link].Budget)];
        crew = new(job.Options.Threads, () => new BlockSearch(job.Table, job.Control));
    }

    /// <summary>Tries the links batch by batch, and yields the steps of each.</summary>
    public IEnumerable<long> Run()
    {
        if (candidates.Length == 0)
        {
            yield break;
        }

        yield return ChooseOrders();
        int poorBatches = 0;
        foreach (int[] batch in candidates.Chunk(BatchSize).TakeWhile(_ => poorBatches < PoorBatchesAllowed))
        {
            double gap = lagrangian.Bound - (state.Grid.Cutoff(state.ToBeat) / unit);
            var trials = new (bool IsNeedless, long Steps)[batch.Length];
            crew.Run(batch.Length, (search, number) => trials[number] = Try(batch[number], gap, search));
            int[] needless = [.. batch.Where((_, number) => trials[number].IsNeedless)];
            poorBatches = PoorYield * needless.Length < batch.Length ? poorBatches + 1 : 0;
            RuleOut(needless);
            yield return trials.Sum(trial => trial.Steps) + (50L * remainder.Cells.Length);
        }
    }

    private void RuleOut(int[] needless)
    {
        remainder.RuleOut(needless, state.ToBeat);
        foreach (int link in needless)
        {
            foreach (int number in blocksOfCell[job.Table[link].Cell])
            {
                lagrangian.Weights[number][blocks[number].NumberOf(link)] = 0;
            }
        }
    }

    /// <summary>One order can be a hundred times quicker than the next, and mostly stays so when a link is forced.</summary>
    private long ChooseOrders()
    {
        int[] blockOfTry = [.. blocks.SelectMany((block, number) => Enumerable.Repeat(number, Math.Clamp(block.Links.Length / LinksEachOrder, LeastOrders, MostOrders)))];
        var tries = new (BlockAnswer Answer, Carrier[] Order)[blockOfTry.Length];
        crew.Run(tries.Length, (search, task) =>
        {
            int number = blockOfTry[task];
            var random = new RandomStream(job.Options.Seed, 7, ((long)remainder.LinkCount * tries.Length) + task);
            tries[task] = search.TryOrder(blocks[number], lagrangian.Weights[number], Affordable(blocks[number], tries.Length), ref random);
        });
        orders = [.. tries.Index().GroupBy(entry => blockOfTry[entry.Index], entry => entry.Item).Select(Quickest)];
        return tries.Sum(entry => entry.Answer.Steps);
    }

    private static Carrier[] Quickest(IEnumerable<(BlockAnswer Answer, Carrier[] Order)> tries) =>
        tries.MinBy(entry => SubproblemSolver.RankOfOrder(entry.Answer.Bound, entry.Answer.Steps)).Order;

    private Effort Affordable(Block block, int searches)
    {
        Effort effort = effortFor(block);
        return effort with { Steps = Math.Min(effort.Steps, job.Control.StepsLeft / searches) };
    }

    /// <summary>A cell's blocks. If it has only one, those of its neighbours follow, since a link at a border may cost only them.</summary>
    private IEnumerable<int> BlocksAround(int cell) => blocksOfCell[cell].Count() > 1
        ? blocksOfCell[cell]
        : blocksOfCell[cell].Union(state.Graph.Of(cell).ToArray().OrderByDescending(edge => edge.Weight).SelectMany(edge => blocksOfCell[edge.Cell]));

    private (bool IsNeedless, long Steps) Try(int link, double gap, BlockSearch search)
    {
        double loss = 0;
        long steps = 0;
        int cell = job.Table[link].Cell;
        foreach (int number in BlocksAround(cell))
        {
            if (loss >= gap || job.Control.IsInterrupted)
            {
                break;
            }

            Block block = blocks[number];
            double[] weights = lagrangian.Weights[number];
            double own = blocksOfCell[cell].Contains(number) ? weights[block.NumberOf(link)] : 0;
            BlockAnswer rest = search.BestBeside(link, block, orders[number], weights, Affordable(block, BatchSize));
            loss += Math.Max(0, lagrangian.BlockBounds[number] - own - rest.Bound);
            steps += rest.Steps + (5 * weights.Length);
        }

        return (loss >= gap, steps);
    }
}
