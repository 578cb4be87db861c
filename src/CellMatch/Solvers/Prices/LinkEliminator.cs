using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>
/// Rules out links that no better answer can use, at full power. The weak links that go are what makes a weighted search slow: each
/// looks good to a tail that does not see the cells before it.
/// </summary>
/// <remarks>
/// A <see cref="Quote"/> bounds an answer block by block. If the answer uses a link, then each block with that link's
/// cell is worth at most its optimum with the link forced, and the bound falls by the difference. Links that are already ruled out
/// may be left out of those searches, since a better answer does not use them.
/// </remarks>
internal sealed class LinkEliminator
{
    private const int BatchSize = 48;

    /// <summary>The weakest links are tried first, so it ends after this many batches in a row that each ruled out less than one in this many.</summary>
    private const int PoorBatchesAllowed = 2, PoorYield = 8;

    /// <summary>A block tries one order for this many of its links, within these limits, and forces each link along the best.</summary>
    private const int LinksEachOrder = 12, LeastOrders = 2, MostOrders = 40;

    /// <summary>A link with this share of a mixture costs the bound next to nothing.</summary>
    private const double InUse = 0.1;

    private readonly Job job;
    private readonly Remainder remainder;
    private readonly Quote quote;
    private readonly Block[] blocks;
    private readonly ILookup<int, int> blocksOfCell;
    private readonly int[] candidates;
    private readonly Crew<BlockSearch> crew;
    private readonly Func<Block, Effort> effortFor;
    private Slot[][]? orders;
    private int tried, poorBatches;

    public LinkEliminator(Job job, Remainder remainder, Block[] blocks, Quote quote, Func<Block, Effort> effortFor)
    {
        this.effortFor = effortFor;
        this.job = job;
        this.remainder = remainder;
        this.blocks = blocks;
        this.quote = quote;
        blocksOfCell = blocks.Index().SelectMany(block => block.Item.Slots, (block, slot) => (slot.Cell, block.Index)).ToLookup(pair => pair.Cell, pair => pair.Index);
        HashSet<int> inUse = [.. blocks.SelectMany(block => block.Links.Where((_, number) => block.Use[number] > InUse))];
        candidates = [.. remainder.Cells.SelectMany(remainder.LinksOf).Where(link => !inUse.Contains(link)).OrderBy(link => job.Table[link].Budget)];
        crew = new(job.Options.Threads, () => new BlockSearch(job.Table, job.Control));
    }

    public bool HasEliminated { get; private set; }

    public bool IsDone => tried == candidates.Length || poorBatches == PoorBatchesAllowed;

    /// <summary>Tries a batch of links, and returns the steps that it took.</summary>
    /// <param name="cutoff">In the quote's unit, a value that every answer of interest exceeds.</param>
    /// <param name="toBeat">The most that an answer can be worth without exceeding the cutoff.</param>
    public long Step(double cutoff, double toBeat)
    {
        if (orders is null)
        {
            return ChooseOrders();
        }

        var trials = new (bool IsNeedless, long Steps)[Math.Min(BatchSize, candidates.Length - tried)];
        crew.Run(trials.Length, (search, number) => trials[number] = Try(candidates[tried + number], quote.Bound - cutoff, search));
        List<int> needless = [.. Enumerable.Range(0, trials.Length).Where(number => trials[number].IsNeedless).Select(number => candidates[tried + number])];
        tried += trials.Length;
        poorBatches = PoorYield * needless.Count < trials.Length ? poorBatches + 1 : 0;
        HasEliminated |= needless.Count > 0;
        remainder.RuleOut(needless, toBeat);
        foreach (int link in needless)
        {
            foreach (int number in blocksOfCell[job.Table[link].Cell])
            {
                quote.Weights[number][blocks[number].NumberOf(link)] = 0;
            }
        }

        return trials.Sum(trial => trial.Steps) + (50L * remainder.Cells.Length);
    }

    /// <summary>One order can be a hundred times quicker than the next, and mostly stays so when a link is forced.</summary>
    private long ChooseOrders()
    {
        int[] blockOfTry = [.. blocks.SelectMany((block, number) => Enumerable.Repeat(number, Math.Clamp(block.Links.Length / LinksEachOrder, LeastOrders, MostOrders)))];
        var tries = new (BlockAnswer Answer, Slot[] Order)[blockOfTry.Length];
        crew.Run(tries.Length, (search, task) =>
        {
            int number = blockOfTry[task];
            var random = new RandomStream(job.Options.Seed, 7, ((long)remainder.LinkCount * tries.Length) + task);
            tries[task] = search.TryOrder(blocks[number], quote.Weights[number], Affordable(blocks[number], tries.Length), ref random);
        });
        orders = [.. tries.Index().GroupBy(entry => blockOfTry[entry.Index], entry => entry.Item).Select(Quickest)];
        return tries.Sum(entry => entry.Answer.Steps);
    }

    private static Slot[] Quickest(IEnumerable<(BlockAnswer Answer, Slot[] Order)> tries) => tries.MinBy(entry => ((float)entry.Answer.Bound, entry.Answer.Steps)).Order;

    private Effort Affordable(Block block, int searches)
    {
        Effort effort = effortFor(block);
        return effort with { Steps = Math.Min(effort.Steps, job.Control.StepsLeft / searches) };
    }

    private (bool IsNeedless, long Steps) Try(int link, double gap, BlockSearch search)
    {
        double loss = 0;
        long steps = 0;
        foreach (int number in blocksOfCell[job.Table[link].Cell])
        {
            if (loss >= gap || job.Control.IsInterrupted)
            {
                break;
            }

            Block block = blocks[number];
            double[] weights = quote.Weights[number];
            BlockAnswer rest = search.BestBeside(link, block, orders![number], weights, Affordable(block, BatchSize));
            loss += Math.Max(0, quote.BlockBounds[number] - weights[block.NumberOf(link)] - rest.Bound);
            steps += rest.Steps + (5 * weights.Length);
        }

        return (loss >= gap, steps);
    }
}
