using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CellMatch.Plans.Search;

/// <summary>
/// The received powers as whole numbers, for each cell in sparse blocks of eight points. Sums of whole numbers can be undone exactly. Each point
/// has its own scale, on which interference is rounded up and what a link stands is rounded down, so a link that holds here truly holds.
/// A link holds while all that its point receives on the channel is at most the link's <i>limit</i>. Immutable.
/// </summary>
internal sealed class GainBlocks
{
    public const int Width = 8;

    /// <summary>The limit of a cell that cannot cover a point.</summary>
    public const int NoLink = -1;

    private const double FullScale = 1 << 30;

    public GainBlocks(PlanProblem problem)
    {
        int steps = problem.StepCount;
        Count = (problem.Users.Length + Width - 1) / Width;
        OfCell = Lay(problem);
        LinkLimits = Array.ConvertAll(problem.CellsOf, cells => new int[cells.Length * steps]);

        // The points come in rising order, and so do each cell's blocks with links and its other blocks.
        int[] nextWithLinks = new int[OfCell.Length], nextOther = Array.ConvertAll(OfCell, blocks => blocks.WithLinks);
        Reception alone = problem.NewReception();
        var linkOf = new int[OfCell.Length];
        for (int point = 0; point < problem.Users.Length; point++)
        {
            int user = problem.Users[point];
            Array.ForEach([.. problem.CellsOf[point].Index()], link => linkOf[link.Item] = link.Index + 1);
            var (scale, most) = ScaleOf(problem, alone, point);
            ReadOnlySpan<int> cells = problem.Network.Gains.HeardCells(user);
            ReadOnlySpan<double> gains = problem.Network.Gains.HeardGains(user);
            for (int i = 0; i < cells.Length; i++)
            {
                int cell = cells[i];
                int place = OfCell[cell].Find(point / Width, ref nextWithLinks[cell], ref nextOther[cell]);
                for (int step = 0; step < steps; step++)
                {
                    double signal = problem.PowerOf(cell, step) * gains[i], budget = alone.BudgetOf(user, signal);
                    int received = 1 + (int)(Math.Min(signal, most) * scale);
                    Lane(OfCell[cell].Received[step], place, point) = received;
                    if (linkOf[cell] > 0)
                    {
                        int limit = budget >= 0 && alone.IsStrongEnough(signal) ? received + (int)(budget * scale) : NoLink;
                        Lane(OfCell[cell].Limits[step], place, point) = limit;
                        LinkLimits[point][((linkOf[cell] - 1) * steps) + step] = limit;
                    }
                }
            }

            Array.ForEach(problem.CellsOf[point], cell => linkOf[cell] = 0);
        }
    }

    /// <summary>The number of blocks that the points fill.</summary>
    public int Count { get; }

    public CellBlocks[] OfCell { get; }

    /// <summary>By point, the limit of each of its links at each step.</summary>
    public int[][] LinkLimits { get; }

    /// <summary>Numbers in blocks, with zeros after the last.</summary>
    public static Vector256<int>[] Packed(ReadOnlySpan<int> numbers)
    {
        var blocks = new Vector256<int>[(numbers.Length + Width - 1) / Width];
        numbers.CopyTo(MemoryMarshal.Cast<Vector256<int>, int>(blocks.AsSpan()));
        return blocks;
    }

    private static ref int Lane(Vector256<int>[] blocks, int place, int point) =>
        ref MemoryMarshal.Cast<Vector256<int>, int>(blocks.AsSpan())[(place * Width) + (point % Width)];

    /// <summary>Interference above the most that any link of the point stands breaks them all, so it is cut there, and no sum overflows.</summary>
    private static (double Scale, double Most) ScaleOf(PlanProblem problem, Reception alone, int point)
    {
        int user = problem.Users[point], best = problem.CellsOf[point][0];
        GainMatrix gains = problem.Network.Gains;
        double most = Math.Max(alone.BudgetOf(user, problem.PowerOf(best, 0) * gains.Between(user, best)), 1e-12 * problem.Network.UserNoise[user]);
        double sum = most;
        for (int i = 0; i < gains.HeardCells(user).Length; i++)
        {
            sum += Math.Min(most, problem.PowerOf(gains.HeardCells(user)[i], 0) * gains.HeardGains(user)[i]);
        }

        return (FullScale / sum, most);
    }

    private static CellBlocks[] Lay(PlanProblem problem)
    {
        List<int>[] heard = [.. problem.PointsOf.Select(_ => new List<int>())];
        for (int point = 0; point < problem.Users.Length; point++)
        {
            foreach (int cell in problem.Network.Gains.HeardCells(problem.Users[point]))
            {
                if (heard[cell] is not [.., int last] || last != point / Width)
                {
                    heard[cell].Add(point / Width);
                }
            }
        }

        return [.. problem.PointsOf.Select((points, cell) => new CellBlocks([.. points.Select(point => point / Width).Distinct()], heard[cell], problem.StepCount))];
    }

    /// <summary>The blocks in which a cell is heard.</summary>
    internal sealed class CellBlocks
    {
        public CellBlocks(int[] withLinks, List<int> heard, int steps)
        {
            Blocks = [.. withLinks, .. heard.Where(block => Array.BinarySearch(withLinks, block) < 0)];
            WithLinks = withLinks.Length;
            Received = [.. Enumerable.Range(0, steps).Select(_ => new Vector256<int>[Blocks.Length])];
            Limits = [.. Enumerable.Range(0, steps).Select(_ => Enumerable.Repeat(Vector256.Create(NoLink), WithLinks).ToArray())];
        }

        /// <summary>Those in which it has links come first.</summary>
        public int[] Blocks { get; }

        public int WithLinks { get; }

        /// <summary>By step, and then in the order of <see cref="Blocks"/>.</summary>
        public Vector256<int>[][] Received { get; }

        /// <summary>The same for the blocks with links.</summary>
        public Vector256<int>[][] Limits { get; }

        /// <summary>The place of a block, where the blocks are asked for in rising order.</summary>
        public int Find(int block, ref int nextWithLinks, ref int nextOther)
        {
            nextWithLinks += nextWithLinks < WithLinks && Blocks[nextWithLinks] < block ? 1 : 0;
            nextOther += nextOther < Blocks.Length && Blocks[nextOther] < block ? 1 : 0;
            return nextWithLinks < WithLinks && Blocks[nextWithLinks] == block ? nextWithLinks : nextOther;
        }
    }
}
