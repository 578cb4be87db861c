using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>
/// Applies <see cref="Dominance"/> once across the whole network, so that thousands of patches and clusters need not each meet
/// the same useless links. About one link in ten is left. One instance serves one thread.
/// </summary>
/// <remarks>
/// Where other slots can take a cover's user, on other channels or below 0 dB, a link needs as many covers with different users
/// as there are slots: one of those users is then free in any answer.
/// </remarks>
internal sealed class LinkPruner
{
    private const int CellsEachTask = 32, SpareCovers = 7, MostSlotsToCount = 256;

    /// <summary>Where a link needs many covers, few go and each costs much, so that gets only this part of a work limit.</summary>
    private const int PartWithManyCovers = 4;

    private readonly LinkTable table;
    private readonly int coversNeeded;

    /// <summary>A cell's column, for the cells that the covers' users hear. Other cells load no cover and so do not matter.</summary>
    private readonly int[] columnOf;
    private readonly List<int> columns = [];
    private readonly Cover[] covers;
    private double[] row = [];
    private int coverCount;

    private LinkPruner(LinkTable table, int coversNeeded)
    {
        this.table = table;
        this.coversNeeded = coversNeeded;
        columnOf = new int[table.CellCount];
        covers = [.. Enumerable.Repeat(new Cover(0, 0, 0, [], 0), (2 * coversNeeded) - 1 + SpareCovers)];
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("dominance", Role.Setup, state => [Prune(state.Table, state.Cells, state.Job.Options.Threads, state.Control)])
    {
        Applies = state => state.HasLinkWeights,
    };

    /// <summary>
    /// Sets aside each cell's dominated links, puts the rest in the order of falling budget, and returns the steps that it took. It
    /// leaves the cells that it has no time for, or no share of the work limit, as they are.
    /// </summary>
    public static long Prune(LinkTable table, int[] cells, int threads, RunControl control)
    {
        int coversNeeded = table.HasSharedUsers || table.Channels > 1 ? cells.Length * table.Channels : 1;
        int cellsEachTask = Math.Clamp(cells.Length / CellsEachTask, 1, CellsEachTask);
        int tasks = (cells.Length + cellsEachTask - 1) / cellsEachTask;
        long stepsEachTask = control.StepsLeft / (coversNeeded > 1 ? PartWithManyCovers : 1) / tasks;
        long steps = 0;
        var crew = new Crew<LinkPruner>(threads, () => new LinkPruner(table, Math.Min(coversNeeded, MostSlotsToCount)));
        crew.Run(tasks, 100L * table.LinkCount, (pruner, task) =>
        {
            var pacer = new Pacer(control, stepsEachTask);
            for (int i = task * cellsEachTask; i < Math.Min(cells.Length, (task + 1) * cellsEachTask) && !pacer.Tick(0); i++)
            {
                bool canPrune = coversNeeded <= MostSlotsToCount && table.LinksOf(cells[i]).Length > coversNeeded;
                table.SetEssential(cells[i], canPrune ? pruner.MoveEssentialFirst(cells[i], pacer) : table.LinksOf(cells[i]).Length);
                table.SortEssential(cells[i], pacer);
            }

            _ = Interlocked.Add(ref steps, pacer.Steps);
        });
        return steps;
    }

    /// <summary>Takes the links by falling weight, so that every cover is heavy enough. Returns how many are essential.</summary>
    private int MoveEssentialFirst(int cell, Pacer pacer)
    {
        int first = table.FirstLink(cell);
        int count = table.LinksOf(cell).Length;
        int kept = 0;
        table.SortByWeight(cell, pacer);
        for (int i = 0; i < count; i++)
        {
            Link link = table[first + i];
            bool isOutOfTime = pacer.Tick(50 + (2 * table.Network.Gains.HeardCells(link.User).Length));
            if (!isOutOfTime && IsCovered(link, pacer))
            {
                continue;
            }

            if (!isOutOfTime)
            {
                OfferAsCover(link);
            }

            table.Swap(first + kept, first + i);
            kept++;
        }

        foreach (int other in columns)
        {
            columnOf[other] = 0;
        }

        columns.Clear();
        coverCount = 0;
        return kept;
    }

    private bool IsCovered(in Link link, Pacer pacer)
    {
        if (coverCount < coversNeeded)
        {
            return false;
        }

        ReadOnlySpan<double> loads = Loads(link, ref row);
        double floor = Subproblem.FloorOf(table, link, 0);
        int found = 0;
        for (int i = 0; found < coversNeeded && found + coverCount - i >= coversNeeded; i++)
        {
            ref readonly Cover cover = ref covers[i];
            ReadOnlySpan<double> strong = cover.Loads.AsSpan(0, cover.Length);
            bool isCovered = table.Rules.PowerControl ? Dominance.CoversAtEveryPower(strong, cover.Floor, loads, floor) : Dominance.Covers(strong, loads);
            found += isCovered ? 1 : 0;
            pacer.Count(4 + (cover.Length / 4));
        }

        return found == coversNeeded;
    }

    /// <summary>The covers are the kept links with the largest budgets, one for each user.</summary>
    private void OfferAsCover(in Link link)
    {
        int place = PlaceFor(link.User);
        if (place < coverCount && covers[place].Budget >= link.Budget)
        {
            return;
        }

        foreach (int other in table.Network.Gains.HeardCells(link.User))
        {
            if (columnOf[other] == 0 && other != link.Cell && table.HasLinks(other))
            {
                columns.Add(other);
                columnOf[other] = columns.Count;
            }
        }

        double[] buffer = covers[place].Loads;
        int length = Loads(link, ref buffer).Length;
        covers[place] = new Cover(link.User, link.Budget, Subproblem.FloorOf(table, link, 0), buffer, length);
        coverCount = Math.Max(coverCount, place + 1);
    }

    /// <summary>The place of the user's cover, or else a free place, or else that of the weakest cover.</summary>
    private int PlaceFor(int user)
    {
        int weakest = 0;
        for (int i = 0; i < coverCount; i++)
        {
            if (covers[i].User == user)
            {
                return i;
            }

            weakest = covers[i].Budget < covers[weakest].Budget ? i : weakest;
        }

        return coverCount < covers.Length ? coverCount : weakest;
    }

    private Span<double> Loads(in Link link, ref double[] buffer)
    {
        // Element 0 takes what the cells without a column send, which saves a branch.
        int length = Kernels.Padded(columns.Count + 1);
        Scratch.None.Reserve(ref buffer, length);
        Span<double> all = buffer.AsSpan(0, length);
        all.Clear();
        ReadOnlySpan<double> power = table.Network.CellPower;
        ReadOnlySpan<int> column = columnOf;
        ReadOnlySpan<int> heard = table.Network.Gains.HeardCells(link.User);
        ReadOnlySpan<double> gains = table.Network.Gains.HeardGains(link.User);
        for (int i = 0; i < heard.Length; i++)
        {
            all[column[heard[i]]] = power[heard[i]] * gains[i];
        }

        all[0] = 0;
        Subproblem.ToLoads(table, link.Ceiling, Subproblem.RoomOf(table, link, 0), all, all);
        return all;
    }

    private readonly record struct Cover(int User, double Budget, double Floor, double[] Loads, int Length);
}
