namespace CellMatch.Solvers.Exact;

/// <summary>
/// Branch and bound over sets of slots, as a Russian-doll search. It solves the last item of the order, then the last two,
/// and so on. Switching a slot off harms no link, so whatever the items from some place on add to a set is at most their
/// optimum alone, which an earlier doll has found. It allocates nothing once its buffers have grown.
/// </summary>
internal sealed class DollSearch
{
    private const long StepsBetweenLooks = 100_000;
    private SearchState state = null!;
    private RunControl control = null!;
    private StepBudget budget = null!;
    private double[] tail = [], shares = [], heaviestOfUser = [];
    private int[] options = [];
    private bool[] isInBest = [];
    private Item[] order = [];
    private int count;
    private double cutoff, dollLimit;
    private long nextLook, stepsBefore;
    private bool isCut;

    /// <summary>The value of the best set found.</summary>
    public double Value { get; private set; }

    /// <summary>The best set's option for each group of the subproblem; -1 for a slot that is off.</summary>
    public ReadOnlySpan<int> Options => options;

    /// <summary>The share of its full power that each slot of the best set uses.</summary>
    public ReadOnlySpan<double> Shares => shares;

    /// <summary>The optimum of the last n items of the order alone, for each n up to where the search came.</summary>
    public ReadOnlySpan<double> TailOptima => tail.AsSpan(0, Solved + 1);

    private int Solved { get; set; }

    /// <summary>Searches until the optimum is proved, which it returns as true, or the budget or the run ends.</summary>
    public bool Run(Subproblem problem, ReadOnlySpan<Item> items, SearchState physics, StepBudget limit, long spent, RunControl run)
    {
        (state, budget, stepsBefore, control, count) = (physics, limit, spent, run, items.Length);
        (Value, cutoff, Solved, isCut) = (0, 0, 0, false);
        nextLook = Math.Min(StepsBetweenLooks, budget.Limit - stepsBefore);
        items.CopyTo(Buffers.Fit(ref order, count));
        _ = Buffers.Filled(ref options, problem.GroupCount, -1);
        _ = Buffers.Filled(ref shares, problem.SlotCount, 1);
        _ = Buffers.Filled(ref isInBest, count, false);
        _ = Buffers.Filled(ref tail, count + 1, 0);
        Span<double> heaviest = Buffers.Filled(ref heaviestOfUser, problem.UserCount, 0);
        state.Load(problem, items);
        double usersWorth = 0, beforeUnit = 0;
        for (int place = count - 1; place >= 0; place--)
        {
            ref readonly Item item = ref items[place];
            for (int i = item.FirstOption; i < item.EndOption; i++)
            {
                usersWorth += double.MaxNative(0, problem[i].Weight - heaviest[problem[i].User]);
                heaviest[problem[i].User] = double.MaxNative(heaviest[problem[i].User], problem[i].Weight);
            }

            // A set that beats the last doll has the new item and so no other of its unit. Nor does any user count twice.
            beforeUnit = place + 1 < count && items[place + 1].Unit == item.Unit ? beforeUnit : Value;
            dollLimit = double.MinNative(beforeUnit + problem[item.FirstOption].Weight, usersWorth);
            if (dollLimit > cutoff && Include(0, place) && isCut)
            {
                return false;
            }

            tail[++Solved] = Value;
        }

        return true;
    }

    /// <summary>Searches the sets that add items from a place on. True ends the doll.</summary>
    private bool Extend(int level, int from, double value)
    {
        for (int place = state.NextCandidate(level, from); IsPromising(level, place, value); place = state.NextCandidate(level, place + 1))
        {
            // Following the best set first finds the next better one early, since the two mostly differ near the new item.
            if (!isInBest[place])
            {
                return Extend(level, place + 1, value) || (value + tail[count - place] > cutoff && Include(level, place));
            }

            if (Include(level, place))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsPromising(int level, int place, double value) =>
        place < count && value + tail[count - place] > cutoff && value + state.CandidatesWorth(level, place) > cutoff;

    /// <summary>Searches the sets that add this item next. True ends the doll.</summary>
    private bool Include(int level, int place)
    {
        for (int choice = state.NextChoice(level, place, -1); choice >= 0; choice = state.NextChoice(level, place, choice))
        {
            if (state.Steps >= nextLook && MustStop())
            {
                return true;
            }

            double value = state.TryAdd(level, place, choice);
            if (value > cutoff && (value = state.Confirm(level + 1)) > cutoff)
            {
                Keep(level + 1, value);
                if (cutoff >= dollLimit)
                {
                    return true;
                }
            }

            if (value >= 0 && Extend(level + 1, place + 1, value))
            {
                return true;
            }
        }

        return false;
    }

    private void Keep(int level, double value)
    {
        (Value, cutoff) = (value, value * (1 + Solver.WeightRounding));
        state.Record(level, options, shares);
        for (int place = count - Solved - 1; place < count; place++)
        {
            ref readonly Item item = ref order[place];
            isInBest[place] = (uint)(options[item.Slot] - item.FirstOption) < (uint)(item.EndOption - item.FirstOption);
        }
    }

    private bool MustStop()
    {
        control.Pulse();
        long allowed = budget.Limit - stepsBefore;
        nextLook = Math.Min(state.Steps + StepsBetweenLooks, allowed);
        return isCut = state.Steps >= allowed || control.IsInterrupted;
    }
}
