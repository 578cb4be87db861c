using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Locality;

/// <summary>
/// Applies <see cref="Dominance"/> once across the whole network, so that thousands of neighbourhoods and clusters need not each meet
/// the same useless links. About one link in ten is left. One instance serves one thread.
/// </summary>
/// <remarks>
/// Where other carriers can take a dominator's user, on other channels or below 0 dB, a link needs as many dominators with different users
/// as there are carriers: one of those users is then free in any answer.
/// </remarks>
internal sealed class LinkPruner
{
    private const int CellsEachTask = 32, SpareDominators = 7, MostCarriersToCount = 256;

    /// <summary>Where a link needs many dominators, few go and each costs much, so that gets only this part of a work limit.</summary>
    private const int PartWithManyDominators = 4;

    private readonly LinkTable table;
    private readonly int dominatorsNeeded;

    /// <summary>A cell's column, for the cells that the dominators' users hear. Other cells load no dominator and so do not matter.</summary>
    private readonly int[] columnOf;
    private readonly List<int> columns = [];
    private readonly Dominator[] dominators;
    private double[] row = [];
    private int dominatorCount;

    private LinkPruner(LinkTable table, int dominatorsNeeded)
    {
        this.table = table;
        this.dominatorsNeeded = dominatorsNeeded;
        columnOf = new int[table.CellCount];
        dominators = [.. Enumerable.Repeat(new Dominator(0, 0, 0, [], 0), (2 * dominatorsNeeded) - 1 + SpareDominators)];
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
        int dominatorsNeeded = table.HasSharedUsers || table.Channels > 1 ? cells.Length * table.Channels : 1;
        int cellsEachTask = Math.Clamp(cells.Length / CellsEachTask, 1, CellsEachTask);
        int tasks = (cells.Length + cellsEachTask - 1) / cellsEachTask;
        long stepsEachTask = control.StepsLeft / (dominatorsNeeded > 1 ? PartWithManyDominators : 1) / tasks;
        long steps = 0;
        var crew = new Crew<LinkPruner>(threads, () => new LinkPruner(table, Math.Min(dominatorsNeeded, MostCarriersToCount)));
        crew.Run(tasks, 100L * table.LinkCount, (pruner, task) =>
        {
            var pacer = new Pacer(control, stepsEachTask);
            for (int i = task * cellsEachTask; i < Math.Min(cells.Length, (task + 1) * cellsEachTask) && !pacer.Tick(0) && !control.IsInterrupted; i++)
            {
                bool canPrune = dominatorsNeeded <= MostCarriersToCount && table.LinksOf(cells[i]).Length > dominatorsNeeded;
                table.SetEssential(cells[i], canPrune ? pruner.MoveEssentialFirst(cells[i], pacer) : table.LinksOf(cells[i]).Length);
                table.SortEssential(cells[i], pacer);
            }

            _ = Interlocked.Add(ref steps, pacer.Steps);
        });
        return steps;
    }

    /// <summary>Takes the links by falling weight, so that every dominator is heavy enough. Returns how many are essential.</summary>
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
            if (!isOutOfTime && IsDominated(link, pacer))
            {
                continue;
            }

            if (!isOutOfTime)
            {
                OfferAsDominator(link);
            }

            table.Swap(first + kept, first + i);
            kept++;
        }

        foreach (int other in columns)
        {
            columnOf[other] = 0;
        }

        columns.Clear();
        dominatorCount = 0;
        return kept;
    }

    private bool IsDominated(in Link link, Pacer pacer)
    {
        if (dominatorCount < dominatorsNeeded)
        {
            return false;
        }

        ReadOnlySpan<double> loads = Loads(link, ref row);
        double floor = Subproblem.FloorOf(table, link, 0);
        int found = 0;
        for (int i = 0; found < dominatorsNeeded && found + dominatorCount - i >= dominatorsNeeded; i++)
        {
            ref readonly Dominator dominator = ref dominators[i];
            ReadOnlySpan<double> strong = dominator.Loads.AsSpan(0, dominator.Length);
            bool isDominated = table.Rules.PowerControl ? Dominance.DominatesAtEveryPower(strong, dominator.Floor, loads, floor) : Dominance.Dominates(strong, loads);
            found += isDominated ? 1 : 0;
            pacer.Count(4 + (dominator.Length / 4));
        }

        return found == dominatorsNeeded;
    }

    /// <summary>The dominators are the kept links with the largest budgets, one for each user.</summary>
    private void OfferAsDominator(in Link link)
    {
        int place = PlaceFor(link.User);
        if (place < dominatorCount && dominators[place].Budget >= link.Budget)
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

        double[] buffer = dominators[place].Loads;
        int length = Loads(link, ref buffer).Length;
        dominators[place] = new Dominator(link.User, link.Budget, Subproblem.FloorOf(table, link, 0), buffer, length);
        dominatorCount = Math.Max(dominatorCount, place + 1);
    }

    /// <summary>The place of the user's dominator, or else a free place, or else that of the weakest dominator.</summary>
    private int PlaceFor(int user)
    {
        int weakest = 0;
        for (int i = 0; i < dominatorCount; i++)
        {
            if (dominators[i].User == user)
            {
                return i;
            }

            weakest = dominators[i].Budget < dominators[weakest].Budget ? i : weakest;
        }

        return dominatorCount < dominators.Length ? dominatorCount : weakest;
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

    private readonly record struct Dominator(int User, double Budget, double Floor, double[] Loads, int Length);
}
