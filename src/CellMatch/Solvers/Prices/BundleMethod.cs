using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Prices;

/// <summary>
/// Finds good prices, and good splits of each link's weight among the blocks, by a proximal bundle method. Each block holds a combination
/// of its known answers. Where the combinations disagree on a link its weight shifts to the blocks that use it less, and where they
/// overuse a row its price rises, both from a centre and in proportion to a step size. The combinations then follow the weights, by pairwise
/// Frank-Wolfe steps. Nothing here needs to be right for the bound to be valid.
/// </summary>
internal sealed class BundleMethod
{
    /// <summary>The step sizes of a user's price and of a guard's, as multiples of that of a link's weight.</summary>
    private const double UserStepSize = 0.5, GuardStepSize = 10;

    private readonly LinkTable table;
    private readonly SharedRows rows;
    private readonly Block[] blocks;

    // By link of the table: its weight in the rows' unit, the blocks that have it, and the mean of their uses.
    private readonly double[] worth, copies, meanUse;

    // By row: what the links' mean uses take of it, and what a step would add to that.
    private readonly double[] rowUse, rowChange;
    private readonly List<int> changedRows = [];
    private readonly List<(int Number, int Sign)> swap = [];

    /// <summary>By the number of a link in the block in hand: its weight there.</summary>
    private readonly double[] pricedWeights;
    private readonly double overlap;

    /// <summary>Starts from the blocks' centres, with empty combinations.</summary>
    public BundleMethod(LinkTable table, SharedRows rows, Block[] blocks)
    {
        this.table = table;
        this.rows = rows;
        this.blocks = blocks;
        worth = new double[table.LinkCount];
        copies = new double[table.LinkCount];
        foreach (Block block in blocks)
        {
            for (int i = 0; i < block.Links.Length; i++)
            {
                worth[block.Links[i]] += block.Centre[i];
                copies[block.Links[i]]++;
            }
        }

        overlap = copies.Where(count => count > 0).Average();
        meanUse = new double[table.LinkCount];
        pricedWeights = new double[blocks.Max(block => block.Links.Length)];
        rowUse = new double[rows.Count];
        rowChange = new double[rows.Count];
    }

    /// <summary>How far weights and prices may move from the centre, as a share of their scale.</summary>
    public double StepSize { get; set; }

    public long Steps { get; private set; }

    /// <summary>The price that the present combinations lead to.</summary>
    public double PriceOf(int row)
    {
        double price = rows.Prices[row] + (RowStepSize(row) * (rowUse[row] - 1));
        return double.MaxNative(0, price);
    }

    public double CopiesOf(int link) => copies[link];

    /// <summary>The part of a link's weight that the present combinations give a block, before the rows' prices.</summary>
    public double PartOf(Block block, int number)
    {
        int link = block.Links[number];
        return block.Centre[number] - (StepSize * worth[link] * (block.Use[number] - meanUse[link]));
    }

    /// <summary>Makes the present weights and prices the centre.</summary>
    public void Recentre()
    {
        foreach (Block block in blocks)
        {
            for (int i = 0; i < block.Links.Length; i++)
            {
                block.Centre[i] = PartOf(block, i);
            }

            Steps += 4 * block.Links.Length;
        }

        for (int row = 0; row < rows.Count; row++)
        {
            rows.Prices[row] = PriceOf(row);
        }

        Steps += 2 * rows.Count;
    }

    /// <summary>Moves share from the block's worst solution in use to its best. Returns by how much the best beat the combination.</summary>
    public double Improve(Block block, bool addsSolution)
    {
        PriceLinks(block);
        Steps += addsSolution ? block.Combination.AddBestSolution(pricedWeights) : 0;
        BlockSolution best = block.Combination.Solutions[0];
        BlockSolution? worst = null;
        double most = 0;
        double least = double.PositiveInfinity;
        double mixed = 0;
        foreach (BlockSolution solution in block.Combination.Solutions)
        {
            double value = 0;
            foreach (int link in solution.Links)
            {
                value += pricedWeights[link];
            }

            Steps += 4 + solution.Links.Length;
            mixed += solution.Share * value;
            if (value > most)
            {
                best = solution;
                most = value;
            }

            if (solution.Share > 0 && value < least)
            {
                worst = solution;
                least = value;
            }
        }

        if (worst is not null && most > least)
        {
            Shift(block, worst, best, most - least);
        }

        return most - mixed;
    }

    private double RowStepSize(int row) => StepSize * overlap * rows.Scales[row] * (row < table.UserCount ? UserStepSize : GuardStepSize);

    private void PriceLinks(Block block)
    {
        int cell = -1;
        double cellCost = 0;
        foreach (int number in block.Combination.Support)
        {
            int link = block.Links[number];
            if (rows.HasGuards && table[link].Cell != cell)
            {
                cell = table[link].Cell;
                cellCost = 0;
                foreach (var (row, load) in rows.LoadsOf(cell))
                {
                    cellCost += load * PriceOf(row);
                }

                Steps += 3 * rows.LoadsOf(cell).Length;
            }

            double cost = PriceOf(table[link].User) + (cellCost == 0 ? 0 : cellCost * rows.LeastShare(link));
            pricedWeights[number] = PartOf(block, number) - (cost / copies[link]);
        }

        Steps += 20 + (5 * block.Combination.Support.Length);
    }

    /// <summary>Moves as much share as keeps the gain from turning into a loss, judged as if every row that it touches had a price.</summary>
    private void Shift(Block block, BlockSolution from, BlockSolution to, double slope)
    {
        ListDifferences(from.Links, to.Links);
        double curvature = NoteSwap(block);
        double moved = slope < curvature * from.Share ? slope / curvature : from.Share;
        from.Share -= moved;
        to.Share += moved;
        Apply(block, moved);
    }

    /// <summary>Sums what the swap does to the rows, and returns how quickly its gain falls with the share moved.</summary>
    private double NoteSwap(Block block)
    {
        double curvature = 0;
        foreach (var (number, sign) in swap)
        {
            int link = block.Links[number];
            curvature += StepSize * worth[link] * (copies[link] - 1) / copies[link];
            NoteChange(table[link].User, (double)sign * table.Channels / copies[link]);
            foreach (var (row, load) in rows.LoadsOf(table[link].Cell))
            {
                NoteChange(row, sign * load * rows.LeastShare(link) / copies[link]);
            }
        }

        foreach (int row in changedRows)
        {
            curvature += RowStepSize(row) * rowChange[row] * rowChange[row] / (row < table.UserCount ? table.Channels : 1);
        }

        return curvature;
    }

    private void Apply(Block block, double moved)
    {
        foreach (var (number, sign) in swap)
        {
            int link = block.Links[number];
            block.Use[number] += sign * moved;
            meanUse[link] += sign * moved / copies[link];
        }

        foreach (int row in changedRows)
        {
            rowUse[row] += moved * rowChange[row];
            rowChange[row] = 0;
        }

        Steps += 20 + (10 * (swap.Count + changedRows.Count));
        changedRows.Clear();
    }

    private void NoteChange(int row, double change)
    {
        if (rowChange[row] == 0)
        {
            changedRows.Add(row);
        }

        rowChange[row] += change;
    }

    private void ListDifferences(int[] leaving, int[] entering)
    {
        swap.Clear();
        for (int i = 0, j = 0; i < leaving.Length || j < entering.Length;)
        {
            int left = i < leaving.Length ? leaving[i] : int.MaxValue;
            int entered = j < entering.Length ? entering[j] : int.MaxValue;
            if (left != entered)
            {
                swap.Add(left < entered ? (left, -1) : (entered, 1));
            }

            i += left <= entered ? 1 : 0;
            j += entered <= left ? 1 : 0;
        }
    }
}
