namespace CellMatch.Solvers.Exact;

/// <summary>
/// Sets of links at their least powers. The shares x of full power solve x = floor + F·x, where F holds the loads. Each level
/// keeps (I - F)⁻¹, so adding a link borders that inverse in quadratic time. The links can hold at some powers exactly if
/// the new pivot is positive, and they are feasible if no share exceeds 1 and the requirements hold.
/// </summary>
internal sealed class PowerControlState : SearchState
{
    /// <summary>The inverses take memory with the cube of the slots.</summary>
    public const int MostSlots = 192;

    private Subproblem problem = null!;
    private int count, lanes, words, depth;
    private int[] firstLane = [], optionAt = [], placeAt = [], slotAt = [], added = [];
    private double[] shares = [], inverse = [], valueAt = [], toward = [], from = [], heaviestOfUser = [];

    // A lane's row of compatible lanes is filled when the lane is first added.
    private ulong[] candidates = [], compatible = [];
    private bool[] hasCompatible = [];

    public override void Load(Subproblem subproblem, ReadOnlySpan<Item> items)
    {
        (problem, count, lanes) = (subproblem, items.Length, subproblem.FirstOption(subproblem.SlotCount));
        (words, depth, Steps) = ((lanes + 63) / 64, Math.Min(problem.SlotCount, problem.UserCount), 4L * lanes);
        Span<int> first = Buffers.Fit(ref firstLane, count + 1), option = Buffers.Fit(ref optionAt, lanes);
        Span<int> placeOf = Buffers.Fit(ref placeAt, lanes), slot = Buffers.Fit(ref slotAt, lanes);
        Span<ulong> all = Buffers.Fit(ref candidates, (depth + 1) * words)[..words];
        all.Clear();
        int lane = 0;
        for (int place = 0; place < count; place++)
        {
            first[place] = lane;
            for (int i = items[place].FirstOption; i < items[place].EndOption; i++, lane++)
            {
                (option[lane], placeOf[lane], slot[lane]) = (i, place, items[place].Slot);
                all[lane >> 6] |= 1UL << lane;
            }
        }

        first[count] = lane;
        _ = Buffers.Fit(ref added, depth);
        _ = Buffers.Fit(ref toward, depth);
        _ = Buffers.Fit(ref from, depth);
        _ = Buffers.Fit(ref shares, (depth + 1) * depth);
        _ = Buffers.Fit(ref inverse, InverseStart(depth + 1));
        _ = Buffers.Filled(ref hasCompatible, lanes, false);
        _ = Buffers.Fit(ref compatible, IsPairTableAffordable ? lanes * words : words);
        Buffers.Fit(ref valueAt, depth + 1)[0] = 0;
    }

    private bool IsPairTableAffordable => lanes <= 1 << 13;

    public override int NextCandidate(int level, int from) => Bits.Next(Candidates(level), firstLane[from]) is >= 0 and int lane ? placeAt[lane] : count;

    /// <summary>Each user and each item takes one link, so either's heaviest candidates sum to a bound.</summary>
    public override double CandidatesWorth(int level, int from)
    {
        ReadOnlySpan<ulong> open = Candidates(level);
        Span<double> heaviest = Buffers.Filled(ref heaviestOfUser, problem.UserCount, 0);
        double byUsers = 0, byItems = 0;
        for (int lane = Bits.Next(open, firstLane[from]), place = -1; lane >= 0; lane = Bits.Next(open, lane + 1), Steps += 3)
        {
            ref readonly Option option = ref problem[optionAt[lane]];
            byItems += placeAt[lane] == place ? 0 : option.Weight;
            byUsers += double.MaxNative(0, option.Weight - heaviest[option.User]);
            (place, heaviest[option.User]) = (placeAt[lane], double.MaxNative(heaviest[option.User], option.Weight));
        }

        return Math.Min(byUsers, byItems);
    }

    public override int NextChoice(int level, int place, int previous) =>
        Bits.Next(Candidates(level), Math.Max(firstLane[place], previous + 1)) is int lane && lane < firstLane[place + 1] ? lane : -1;

    public override double TryAdd(int level, int place, int choice)
    {
        ref readonly Option option = ref problem[optionAt[choice]];
        ReadOnlySpan<double> own = problem.Loads(option), before = Shares(level), old = inverse.AsSpan(InverseStart(level), level * level);
        Span<double> rise = toward.AsSpan(0, level), column = from.AsSpan(0, level), after = Shares(level + 1);
        Steps += 20 + (level * (level + 6));

        // rise is how much each share grows for a unit of the new one; what returns of it to the new link lowers the pivot.
        double share = option.Floor, pivot = 1;
        for (int i = 0; i < level; i++)
        {
            share += own[slotAt[added[i]]] * before[i];
            column[i] = problem.Loads(problem[optionAt[added[i]]])[slotAt[choice]];
        }

        for (int i = 0; i < level && share <= 1; i++)
        {
            rise[i] = Kernels.Dot(old.Slice(i * level, level), column);
            pivot -= own[slotAt[added[i]]] * rise[i];
        }

        if (!(share <= pivot))
        {
            return -1;
        }

        (added[level], after[level]) = (choice, share / pivot);
        for (int i = 0; i < level; i++)
        {
            if (!((after[i] = before[i] + (rise[i] * after[level])) <= 1))
            {
                return -1;
            }
        }

        for (int group = problem.SlotCount; group < problem.GroupCount; group++, Steps += 4 + level)
        {
            if (LoadOn(problem.OptionsOf(group)[0], level + 1) > 1)
            {
                return -1;
            }
        }

        Border(level, own, pivot);
        ReadOnlySpan<ulong> open = Candidates(level), partners = CompatibleWith(choice);
        Span<ulong> next = Candidates(level + 1);
        for (int word = 0; word < next.Length; word++)
        {
            next[word] = open[word] & partners[word];
        }

        return valueAt[level + 1] = valueAt[level] + option.Weight;
    }

    /// <summary>Puts the shares back into the conditions, since an inverse close to singular may have lost digits.</summary>
    public override double Confirm(int level)
    {
        for (int i = 0; i < level; i++)
        {
            ref readonly Option option = ref problem[optionAt[added[i]]];
            if (option.Floor + LoadOn(option, level) > Shares(level)[i] * (1 + (Links.LeastPowers.Margin / 2)))
            {
                return -1;
            }
        }

        return valueAt[level];
    }

    public override void Record(int level, Span<int> options, Span<double> shares)
    {
        options[..problem.GroupCount].Fill(-1);
        for (int i = 0; i < level; i++)
        {
            (options[slotAt[added[i]]], shares[slotAt[added[i]]]) = (optionAt[added[i]], Shares(level)[i]);
        }
    }

    /// <summary>The sum of the squares below <paramref name="level"/>.</summary>
    private static int InverseStart(int level) => (level - 1) * level * ((2 * level) - 1) / 6;

    private Span<ulong> Candidates(int level) => candidates.AsSpan(level * words, words);

    private Span<double> Shares(int level) => shares.AsSpan(level * depth, level);

    private double LoadOn(in Option option, int level)
    {
        ReadOnlySpan<double> row = problem.Loads(option), used = Shares(level);
        double load = 0;
        for (int i = 0; i < used.Length; i++)
        {
            load += row[slotAt[added[i]]] * used[i];
        }

        return load;
    }

    private void Border(int level, ReadOnlySpan<double> own, double pivot)
    {
        int size = level + 1;
        ReadOnlySpan<double> old = inverse.AsSpan(InverseStart(level), level * level);
        Span<double> next = inverse.AsSpan(InverseStart(size), size * size), last = next[(level * size)..];
        last.Clear();
        last[level] = 1 / pivot;
        for (int i = 0; i < level; i++)
        {
            double factor = own[slotAt[added[i]]] / pivot;
            for (int j = 0; j < level; j++)
            {
                last[j] += factor * old[(i * level) + j];
            }
        }

        for (int i = 0; i < level; i++)
        {
            for (int j = 0; j < size; j++)
            {
                next[(i * size) + j] = (j < level ? old[(i * level) + j] : 0) + (toward[i] * last[j]);
            }
        }

        Steps += 2 * level * level;
    }

    /// <summary>The later lanes that have another user and can hold beside this one if the two are alone.</summary>
    private ReadOnlySpan<ulong> CompatibleWith(int lane)
    {
        Span<ulong> row = compatible.AsSpan(IsPairTableAffordable ? lane * words : 0, words);
        if (hasCompatible[lane])
        {
            return row;
        }

        hasCompatible[lane] = IsPairTableAffordable;
        row.Clear();
        for (int other = firstLane[placeAt[lane] + 1]; other < lanes; other++, Steps += 5)
        {
            if (problem.CanCoexist(optionAt[lane], slotAt[lane], optionAt[other], slotAt[other]))
            {
                row[other >> 6] |= 1UL << other;
            }
        }

        return row;
    }
}
