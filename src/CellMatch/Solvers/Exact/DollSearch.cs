namespace CellMatch.Solvers.Exact;

/// <summary>
/// Branch and bound over sets of slots, as a Russian-doll search. It solves the last slot of the order, then the last two,
/// and so on. Switching a slot off harms no link, so whatever the slots from some place on add to a set is at most their
/// optimum alone, which an earlier doll has found. It allocates nothing once its buffers have grown.
/// </summary>
internal sealed class DollSearch
{
    private const long StepsBetweenLooks = 100_000;
    private SearchState state = null!;
    private RunControl control = null!;
    private StepBudget budget = null!;
    private double[] tail = [], shares = [], heaviestOfUser = [];
    private int[] options = [], order = [];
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

    /// <summary>The optimum of the last n slots of the order alone, for each n up to where the search came.</summary>
    public ReadOnlySpan<double> TailOptima => tail.AsSpan(0, Solved + 1);

    private int Solved { get; set; }

    /// <summary>Searches until the optimum is proved, which it returns as true, or the budget or the run ends.</summary>
    public bool Run(Subproblem problem, ReadOnlySpan<int> slots, SearchState physics, StepBudget limit, long spent, RunControl run)
    {
        (state, budget, stepsBefore, control, count) = (physics, limit, spent, run, slots.Length);
        (Value, cutoff, Solved, isCut) = (0, 0, 0, false);
        nextLook = Math.Min(StepsBetweenLooks, budget.Limit - stepsBefore);
        slots.CopyTo(Buffers.Fit(ref order, count));
        _ = Buffers.Filled(ref options, problem.GroupCount, -1);
        _ = Buffers.Filled(ref shares, problem.SlotCount, 1);
        _ = Buffers.Filled(ref tail, count + 1, 0);
        Span<double> heaviest = Buffers.Filled(ref heaviestOfUser, problem.UserCount, 0);
        state.Load(problem, slots);
        double usersWorth = 0;
        for (int place = count - 1; place >= 0; place--)
        {
            foreach (ref readonly Option option in problem.OptionsOf(slots[place]))
            {
                usersWorth += double.MaxNative(0, option.Weight - heaviest[option.User]);
                heaviest[option.User] = double.MaxNative(heaviest[option.User], option.Weight);
            }

            // A set that beats the last doll has the new slot, and gains at most its heaviest option. No user counts twice.
            dollLimit = Math.Min(Value + problem.HeaviestOption(slots[place]), usersWorth);
            if (dollLimit > cutoff && Include(0, place) && isCut)
            {
                return false;
            }

            tail[++Solved] = Value;
        }

        return true;
    }

    /// <summary>Searches the sets that add slots from a place on. True ends the doll.</summary>
    private bool Extend(int level, int from, double value)
    {
        for (int place = state.NextCandidate(level, from); IsPromising(level, place, value); place = state.NextCandidate(level, place + 1))
        {
            // Following the best set first finds the next better one early, since the two mostly differ near the new slot.
            if (options[order[place]] < 0)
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

    /// <summary>Searches the sets that add this slot next. True ends the doll.</summary>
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
                (Value, cutoff) = (value, value * (1 + Solver.WeightRounding));
                state.Record(level + 1, options, shares);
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

    private bool MustStop()
    {
        control.Pulse();
        long allowed = budget.Limit - stepsBefore;
        nextLook = Math.Min(state.Steps + StepsBetweenLooks, allowed);
        return isCut = state.Steps >= allowed || control.IsInterrupted;
    }
}
