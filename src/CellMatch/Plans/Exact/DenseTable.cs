using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CellMatch.Plans.Search;

namespace CellMatch.Plans.Exact;

/// <summary>
/// Some points and some cells in full rows of single precision, as multiples of each point's noise. An <i>item</i> is a cell at a power step.
/// The rows end with the protected users that hear any of the cells. Each link is granted a margin far above the rounding, so whatever truly
/// holds does so here: the table gives valid bounds, and its plans must be checked. Immutable.
/// </summary>
internal sealed class DenseTable
{
    public const int Width = GainBlocks.Width;

    private const double Margin = 1e-4;

    /// <summary>Interference is cut at the first. A link that stands more gets the second, which no sum reaches.</summary>
    private const float MostReceived = 1e30f, Unlimited = 1e38f;

    /// <param name="problem">The problem.</param>
    /// <param name="points">The points.</param>
    /// <param name="cells">The cells, which are off in the background.</param>
    /// <param name="background">The other cells.</param>
    public DenseTable(PlanProblem problem, int[] points, int[] cells, Reception background)
    {
        Points = points;
        Cells = cells;
        StepCount = problem.StepCount;
        Dictionary<int, int> placeOf = cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        Network network = problem.Network;
        int[] guarded = Array.FindAll(network.ProtectedUsers, user => Array.Exists(cells, cell => network.Gains.Between(user, cell) > 0));
        PointBlocks = (points.Length + Width - 1) / Width;
        Blocks = PointBlocks + ((guarded.Length + Width - 1) / Width);
        Received = Rows(cells.Length * StepCount, 0, 0);
        Budgets = Rows(cells.Length * StepCount, -Unlimited, -Unlimited);
        Totals = Rows(problem.Channels.Length, 0, 0);
        Slacks = Rows(problem.Channels.Length, -Unlimited, Unlimited);
        for (int lane = 0; lane < points.Length; lane++)
        {
            Fill(problem, background, placeOf, problem.Users[points[lane]], lane);
        }

        for (int place = 0; place < guarded.Length; place++)
        {
            Fill(problem, background, placeOf, guarded[place], (PointBlocks * Width) + place);
        }

        LinkBlocks = Array.ConvertAll(
            Budgets, row => Enumerable.Range(0, PointBlocks).Where(block => Vector256.GreaterThanOrEqualAny(row[block], Vector256<float>.Zero)).ToArray());
        Steps += 4L * Received.Length * Blocks;
    }

    public int[] Points { get; }

    public int[] Cells { get; }

    /// <summary>The item of the cell at a place and a step is the place times this, plus the step.</summary>
    public int StepCount { get; }

    public int PointBlocks { get; }

    /// <summary>Those of the points and of the protected users.</summary>
    public int Blocks { get; }

    /// <summary>By item.</summary>
    public Vector256<float>[][] Received { get; }

    /// <summary>By item, the interference that its link stands; negative without a link.</summary>
    public Vector256<float>[][] Budgets { get; }

    /// <summary>By item, the blocks in which it has links.</summary>
    public int[][] LinkBlocks { get; }

    /// <summary>By channel, all that is received from the background.</summary>
    public Vector256<float>[][] Totals { get; }

    /// <summary>By channel, the further interference that the best link from the background stands; negative without one.</summary>
    public Vector256<float>[][] Slacks { get; }

    /// <summary>The work of making it.</summary>
    public long Steps { get; private set; }

    /// <summary>For each place of a cell, and one beyond the last, the largest budget of that cell and the later ones.</summary>
    public Vector256<float>[][] LaterBudgets()
    {
        Vector256<float>[][] later = Rows(Cells.Length + 1, -Unlimited, -Unlimited);
        for (int place = Cells.Length - 1; place >= 0; place--)
        {
            for (int block = 0; block < PointBlocks; block++)
            {
                later[place][block] = Vector256.MaxNative(later[place + 1][block], Budgets[place * StepCount][block]);
            }
        }

        return later;
    }

    /// <summary>The same for the most that is received from them all.</summary>
    public Vector256<float>[][] LaterReceived()
    {
        Vector256<float>[][] later = Rows(Cells.Length + 1, 0, 0);
        for (int place = Cells.Length - 1; place >= 0; place--)
        {
            for (int block = 0; block < PointBlocks; block++)
            {
                later[place][block] = later[place + 1][block] + Received[place * StepCount][block];
            }
        }

        return later;
    }

    private static ref float Lane(Vector256<float>[] row, int lane) => ref MemoryMarshal.Cast<Vector256<float>, float>(row.AsSpan())[lane];

    private Vector256<float>[][] Rows(int count, float ofPoints, float ofProtected)
    {
        var rows = new Vector256<float>[count][];
        foreach (ref Vector256<float>[] row in rows.AsSpan())
        {
            row = new Vector256<float>[Blocks];
            row.AsSpan(0, PointBlocks).Fill(Vector256.Create(ofPoints));
            row.AsSpan(PointBlocks).Fill(Vector256.Create(ofProtected));
        }

        return rows;
    }

    private void Fill(PlanProblem problem, Reception background, Dictionary<int, int> placeOf, int user, int lane)
    {
        Network network = problem.Network;
        double noise = network.UserNoise[user];
        int protector = network.ServingCell[user];
        foreach (var (cell, channel, levels) in background.At(user))
        {
            Lane(Totals[channel], lane) = Cut(background.Total(channel));
            if (cell == protector || IsLink(cell, levels.Signal))
            {
                float slack = Slack(levels.Signal, levels.Interference);
                Lane(Slacks[channel], lane) = cell == protector ? slack : Math.Max(slack, Lane(Slacks[channel], lane));
            }
        }

        ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
        for (int i = 0; i < heard.Length; i++)
        {
            for (int step = 0; step < StepCount && placeOf.TryGetValue(heard[i], out int place); step++)
            {
                double signal = problem.PowerOf(heard[i], step) * network.Gains.HeardGains(user)[i];
                Lane(Received[(place * StepCount) + step], lane) = Cut(signal);
                Lane(Budgets[(place * StepCount) + step], lane) = IsLink(heard[i], signal) ? Slack(signal, 0) : -Unlimited;
            }
        }

        Steps += 100 + (25 * heard.Length);

        bool IsLink(int cell, double signal) =>
            protector < 0 && network.Cells[cell].MaxUsers != 0 && background.Covers(user, cell, new LinkLevels(signal, 0, noise));

        float Cut(double received) => (float)Math.Min(received / noise, MostReceived);

        float Slack(double signal, double interference) =>
            (background.BudgetOf(user, signal * (1 + Margin)) - interference) / noise is var slack && slack >= MostReceived
                ? Unlimited : (float)Math.Max(slack, -Unlimited);
    }
}
