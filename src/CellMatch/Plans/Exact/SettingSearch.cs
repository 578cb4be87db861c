using System.Runtime.Intrinsics;
using CellMatch.Plans.Search;

namespace CellMatch.Plans.Exact;

/// <summary>
/// Branch and bound over the settings of some cells, one cell at each depth, under every rule. It can pause between any two nodes.
/// </summary>
/// <remarks>
/// More cells only add interference. So a point can end up covered only if it is covered now, or if the best link among the later cells holds
/// on the quietest channel now; and a cell serves no more than its capacity, and no more than it still covers. Cost and changes only grow.
/// A cell that covers nobody is no better on than off. Of the interchangeable channels that are still empty, only the first is tried.
/// </remarks>
internal sealed class SettingSearch
{
    private const int Off = PlanProblem.Off;

    private readonly PlanProblem problem;
    private readonly Ranking ranking;
    private readonly DenseTable table;
    private readonly Vector256<int>[] weights;
    private readonly Vector256<float>[][] later;

    /// <summary>Each channel's row, and by depth the row that the choice there makes and the one that it replaces.</summary>
    private readonly ChannelRow[] current, made, replaced;

    /// <summary>By channel, the cells on it, and the channel before it that it can trade places with, or -1.</summary>
    private readonly int[] cellsOn, twin;

    /// <summary>By depth, the choices in the order of trying, the next of them, and the one that is taken.</summary>
    private readonly int[][] choices;

    private readonly int[] next, chosen;

    /// <summary>By depth, the least cost and changes of any plan below, and the weight that is not in the table.</summary>
    private readonly Score[] least;

    /// <summary>By depth, the most quanta that its cell's capacity admits; and the most that the always-on cells serve.</summary>
    private readonly long[] mostServed;

    private readonly long mostServedByBackground;
    private int depth;
    private long steps;

    private SettingSearch(PlanState state, DenseTable table, Score outside, int[] classes)
    {
        problem = state.Problem;
        ranking = state.Ranking;
        this.table = table;
        int[] cells = table.Cells;
        weights = GainBlocks.Packed(Array.ConvertAll(table.Points, point => problem.Quanta[point]));
        later = table.LaterBudgets();
        current = [.. classes.Select((_, channel) => new ChannelRow(table).Reset(channel))];
        made = Array.ConvertAll(cells, _ => new ChannelRow(table));
        replaced = new ChannelRow[cells.Length];
        cellsOn = new int[classes.Length];
        twin = [.. classes.Select((first, channel) => first == channel ? -1 : Array.LastIndexOf(classes, first, channel - 1))];
        choices = Array.ConvertAll(cells, cell => problem.KnowsToday
            ? [.. problem.Choices[cell].OrderBy(setting => problem.ChangeOf(cell, setting))] : problem.Choices[cell]);
        next = new int[cells.Length];
        chosen = new int[cells.Length];
        least = new Score[cells.Length + 1];
        least[0] = new Score(outside.Covered, outside.Cost + cells.Sum(LeastCost), outside.Changes + cells.Sum(LeastChange));
        mostServed = problem.HasCapacities ? Array.ConvertAll(cells, MostServed) : [];
        mostServedByBackground = problem.HasCapacities ? Enumerable.Range(0, problem.Costs.Length).Where(cell => problem.Network.IsAlwaysOn[cell]).Sum(MostServed) : 0;
        steps = table.Steps;
    }

    /// <summary>Whether a plan with the same objective as the best may still win the tie.</summary>
    private bool BreaksTies { get; init; }

    /// <summary>The score to beat.</summary>
    private Func<Score?> Best { get; init; } = () => null;

    /// <summary>Judges the settings of the table's cells.</summary>
    private Action<int[]> Try { get; init; } = _ => { };

    /// <summary>The search of a whole problem, whose plans go to the state.</summary>
    public static SettingSearch OfWhole(PlanState state, bool breaksTies)
    {
        PlanProblem problem = state.Problem;
        int[] cells = [.. problem.Switchable.OrderBy(cell => problem.Choices[cell].Length > 1)
            .ThenByDescending(cell => problem.PointsOf[cell].Sum(point => problem.Weights[point]))];
        var table = new DenseTable(problem, [.. Enumerable.Range(0, problem.Users.Length)], cells, problem.NewReception());
        var settings = new int[problem.Costs.Length];
        var outside = new Score(0, 0, Enumerable.Range(0, settings.Length).Except(cells).Sum(cell => problem.ChangeOf(cell, Off)));
        SettingSearch? search = null;
        return search = new SettingSearch(state, table, outside, problem.ChannelClasses(mindsToday: breaksTies || state.Ranking.LimitsChanges))
        {
            BreaksTies = breaksTies,
            Best = () => state.Best.Plan?.Score,
            Try = chosen =>
            {
                Array.ForEach([.. cells.Index()], cell => settings[cell.Item] = chosen[cell.Index]);
                _ = state.Best.Offer(settings);
                search!.steps += state.Best.StepsOfOffer;
            },
        };
    }

    /// <summary>The search of a few cells of a working plan without capacities, which takes every improvement.</summary>
    public static SettingSearch Around(PlanState state, WorkingPlan plan, int[] cells)
    {
        PlanProblem problem = state.Problem;
        cells = [.. cells.OrderByDescending(cell => problem.PointsOf[cell].Length)];
        Reception background = state.Reception;
        Array.ForEach(problem.Switchable, cell => problem.Apply(background, cell, plan.Settings[cell]));
        foreach (int cell in cells)
        {
            problem.Apply(background, cell, Off);
            plan.Put(cell, Off);
        }

        // The other points that hear the cells are not covered now, and cannot become so.
        HashSet<int> linked = [.. cells.SelectMany(cell => problem.PointsOf[cell])];
        int[] points =
        [
            .. cells.SelectMany(cell => problem.Blocks.OfCell[cell].Blocks).Distinct().Order()
                .SelectMany(block => Enumerable.Range(block * GainBlocks.Width, GainBlocks.Width))
                .Where(point => point < problem.Users.Length && (plan.IsCovered(point) || linked.Contains(point))),
        ];
        Score outside = plan.Score with { Covered = plan.Score.Covered - (problem.Quantum * points.Where(plan.IsCovered).Sum(point => problem.Quanta[point])) };
        plan.Undo();
        plan.Count((5L * problem.Switchable.Length) + (50L * points.Length));
        return new SettingSearch(state, new DenseTable(problem, points, cells, background), outside, [.. Enumerable.Range(0, problem.Channels.Length)])
        {
            BreaksTies = true,
            Best = () => plan.Beats(state.Ranking, null) ? plan.Score : null,
            Try = chosen =>
            {
                Score? before = plan.Beats(state.Ranking, null) ? plan.Score : null;
                Array.ForEach([.. cells.Index()], cell => plan.Put(cell.Item, chosen[cell.Index]));
                plan.Settle(isKept: plan.Beats(state.Ranking, before));
            },
        };
    }

    public long TakeSteps()
    {
        long taken = steps;
        steps = 0;
        return taken;
    }

    /// <summary>Searches for about this many steps. True once every better plan has been tried.</summary>
    public bool Advance(long mostSteps)
    {
        Score? best = Best();
        for (long last = steps + mostSteps; depth >= 0 && steps < last;)
        {
            if (depth == choices.Length)
            {
                Try(chosen);
                best = Best();
                steps += 2000;
                Ascend();
            }
            else if (next[depth] == choices[depth].Length)
            {
                next[depth] = 0;
                Ascend();
            }
            else
            {
                Descend(choices[depth][next[depth]++], best);
            }
        }

        return depth < 0;
    }

    private double LeastCost(int cell) => problem.CostOf(cell, problem.Choices[cell][^1]);

    private int LeastChange(int cell) => problem.KnowsToday && !problem.Allows(cell, problem.TodayOf(cell)) ? 1 : 0;

    private long MostServed(int cell) => problem.PointsOf[cell].Select(point => (long)problem.Quanta[point]).OrderDescending().Take(problem.Capacities[cell]).Sum();

    private void Ascend()
    {
        if (--depth >= 0 && chosen[depth] != Off)
        {
            int channel = problem.ChannelOf(chosen[depth]);
            current[channel] = replaced[depth];
            cellsOn[channel]--;
        }
    }

    private void Descend(int setting, in Score? best)
    {
        int cell = table.Cells[depth];
        Score above = least[depth];
        var below = new Score(
            above.Covered,
            above.Cost + (problem.CostOf(cell, setting) - LeastCost(cell)),
            above.Changes + problem.ChangeOf(cell, setting) - LeastChange(cell));
        steps += 20;
        if (!ranking.Beats(below with { Covered = double.MaxValue / 2 }, best, BreaksTies) || (setting != Off && !SwitchOn(cell, setting)))
        {
            return;
        }

        chosen[depth++] = setting;
        least[depth] = below;
        if (!CanBeat(best))
        {
            Ascend();
        }
    }

    private bool SwitchOn(int cell, int setting)
    {
        int channel = problem.ChannelOf(setting), item = ItemAt(depth, setting);
        if (twin[channel] >= 0 && cellsOn[twin[channel]] == 0)
        {
            return false;
        }

        steps += 10 + table.LinkBlocks[item].Length + table.Blocks;
        if ((current[channel].CoveredBy(item, weights) == 0 && IsBetterOff(cell, setting)) || !made[depth].Extend(current[channel], item))
        {
            return false;
        }

        replaced[depth] = current[channel];
        current[channel] = made[depth];
        cellsOn[channel]++;
        return true;
    }

    private int ItemAt(int place, int setting) => (place * table.StepCount) + problem.StepOf(setting);

    /// <summary>Whether a cell that covers nobody loses nothing by being off.</summary>
    private bool IsBetterOff(int cell, int setting) =>
        problem.Choices[cell][^1] == Off && !((BreaksTies || ranking.LimitsChanges) && setting == problem.TodayOf(cell));

    private bool CanBeat(in Score? best)
    {
        double most = problem.Quantum * PossibleQuanta();
        if (!Beats(most, best))
        {
            return false;
        }

        // Quanta that were rounded up would let every tie pass.
        if (!problem.HasExactQuanta && !Beats(most - (problem.Quantum * table.Points.Length), best) && !Beats(PossibleWeight(), best))
        {
            return false;
        }

        return !problem.HasCapacities || (QuantaWithinCapacities() is long quanta && Beats(Math.Min(most, problem.Quantum * quanta), best));
    }

    private bool Beats(double covered, in Score? best) => ranking.Beats(least[depth] with { Covered = least[depth].Covered + covered }, best, BreaksTies);

    private int PossibleQuanta()
    {
        Vector256<int> sum = Vector256<int>.Zero;
        Vector256<float>[] budgets = later[depth];
        Vector256<int>[] all = weights;
        steps += 10 + (all.Length * (1 + current.Length) / 2);
        if (current is [var one, var two, var three])
        {
            Vector256<float>[] slacks1 = one.Slacks, slacks2 = two.Slacks, slacks3 = three.Slacks, totals1 = one.Totals, totals2 = two.Totals, totals3 = three.Totals;
            for (int block = 0; block < all.Length; block++)
            {
                Vector256<float> slack = Vector256.MaxNative(slacks1[block], Vector256.MaxNative(slacks2[block], slacks3[block]));
                Vector256<float> total = Vector256.MinNative(totals1[block], Vector256.MinNative(totals2[block], totals3[block]));
                sum += all[block] & (ChannelRow.AtLeast(slack, Vector256<float>.Zero) | ChannelRow.AtLeast(budgets[block], total));
            }

            return Vector256.Sum(sum);
        }

        steps += all.Length * current.Length / 2;
        for (int block = 0; block < all.Length; block++)
        {
            sum += all[block] & Possible(block, budgets[block]);
        }

        return Vector256.Sum(sum);
    }

    private Vector256<int> Possible(int block, Vector256<float> budget)
    {
        Vector256<int> possible = Vector256<int>.Zero;
        foreach (ChannelRow row in current)
        {
            possible |= ChannelRow.AtLeast(row.Slacks[block], Vector256<float>.Zero) | ChannelRow.AtLeast(budget, row.Totals[block]);
        }

        return possible;
    }

    private double PossibleWeight()
    {
        double sum = 0;
        for (int lane = 0; lane < table.Points.Length; lane++)
        {
            int block = lane / DenseTable.Width;
            sum += Possible(block, later[depth][block])[lane % DenseTable.Width] == 0 ? 0 : problem.Weights[table.Points[lane]];
        }

        steps += 5L * table.Points.Length;
        return sum;
    }

    /// <summary>Null if a cell that is on has lost its last point, and would be better off.</summary>
    private long? QuantaWithinCapacities()
    {
        long sum = mostServedByBackground;
        for (int place = 0; place < choices.Length; place++)
        {
            int covered = 0;
            if (place >= depth)
            {
                foreach (ChannelRow row in current)
                {
                    covered = Math.Max(covered, row.CoveredBy(place * table.StepCount, weights));
                }
            }
            else if (chosen[place] != Off)
            {
                covered = current[problem.ChannelOf(chosen[place])].KeptBy(ItemAt(place, chosen[place]), weights);
                if (covered == 0 && IsBetterOff(table.Cells[place], chosen[place]))
                {
                    return null;
                }
            }

            sum += Math.Min(covered, mostServed[place]);
            steps += current.Length * (4 + table.LinkBlocks[place * table.StepCount].Length);
        }

        return sum;
    }
}
