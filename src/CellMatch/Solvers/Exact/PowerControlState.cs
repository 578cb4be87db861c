using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Sets of links at their least powers. The shares x of full power solve x = floor + F·x, where F holds the loads. Each level
/// keeps (I - F)⁻¹, so adding a link borders that inverse in quadratic time. The links can hold at some powers exactly if
/// the new pivot is positive, and they are feasible if no share exceeds 1 and the requirements hold. A cell that needs less
/// than its least power is held there, with a row of zeros in F, until a later link makes it need more.
/// </summary>
internal struct PowerControlState : ISearchState
{
    /// <summary>The inverses take memory with the cube of the carriers.</summary>
    public const int MostCarriers = 192;

    /// <summary>Beyond this many lanes, which pairs are compatible is worked out again instead of kept.</summary>
    private const int MostLanesToTabulate = 1 << 13;

    private readonly Subproblem problem;
    private readonly Lanes lanes;
    private readonly int laneCount, words, depth;

    // By level: the lane added, and its carrier.
    private readonly int[] added, addedCarrier;
    private readonly double[] shares, inverse, valueAt, toward, from, heaviestOfUser;
    private readonly ulong[] candidates;

    /// <summary>By level and then link: whether its cell is held at its least power. Null if no cell has one.</summary>
    private readonly bool[]? isHeld;
    private readonly double[] noLoads;

    // A lane's row of compatible lanes is filled when the lane is first added.
    private readonly ulong[] compatible;
    private readonly bool[] hasCompatible;

    public PowerControlState(Subproblem problem, ReadOnlySpan<Item> items, Scratch scratch)
    {
        this.problem = problem;
        lanes = new Lanes(problem, items, scratch);
        laneCount = lanes.First[items.Length];
        words = (laneCount + Lanes.PerWord - 1) / Lanes.PerWord;
        depth = Math.Min(problem.CarrierCount, problem.UserCount);
        added = scratch.Take<int>(depth);
        addedCarrier = scratch.Take<int>(depth);
        shares = scratch.Take<double>((depth + 1) * depth);
        inverse = scratch.Take<double>(InverseStart(depth + 1));
        valueAt = scratch.Filled(depth + 1, 0.0);
        toward = scratch.Take<double>(depth);
        from = scratch.Take<double>(depth);
        heaviestOfUser = scratch.Take<double>(problem.UserCount);
        candidates = scratch.Filled((depth + 1) * words, 0UL);
        isHeld = problem.Table.Network.CellMinPower is null ? null : scratch.Take<bool>((depth + 1) * depth);
        noLoads = isHeld is null ? [] : scratch.Filled(problem.Stride, 0.0);
        compatible = scratch.Take<ulong>(TabulatesPairs ? laneCount * words : words);
        hasCompatible = scratch.Filled(laneCount, false);
        for (int lane = 0; lane < laneCount; lane++)
        {
            Bits.Set(candidates, lane);
        }

        Steps = 4L * laneCount;
    }

    public long Steps { get; private set; }

    private readonly bool TabulatesPairs => laneCount <= MostLanesToTabulate;

    public int NextCandidate(int level, int from)
    {
        int lane = Bits.Next(Candidates(level), lanes.First[from]);
        return lane < 0 ? lanes.ItemCount : lanes.Place[lane];
    }

    /// <summary>Each user and each item takes one link, so either's heaviest candidates sum to a bound.</summary>
    public double CandidatesWorth(int level, int from)
    {
        ReadOnlySpan<ulong> open = Candidates(level);
        Span<double> heaviest = heaviestOfUser.AsSpan(0, problem.UserCount);
        heaviest.Clear();
        double byUsers = 0;
        double byItems = 0;
        int place = -1;
        for (int lane = Bits.Next(open, lanes.First[from]); lane >= 0; lane = Bits.Next(open, lane + 1))
        {
            double weight = lanes.Weight[lane];
            ref double ofUser = ref heaviest[lanes.User[lane]];
            byItems += lanes.Place[lane] == place ? 0 : weight;
            byUsers += double.MaxNative(0, weight - ofUser);
            ofUser = double.MaxNative(ofUser, weight);
            place = lanes.Place[lane];
            Steps += 3;
        }

        return Math.Min(byUsers, byItems);
    }

    public readonly double CandidateWorth(int level, int place) => lanes.Weight[Bits.Next(Candidates(level), lanes.First[place])];

    public int NextChoice(int level, int place, int previous)
    {
        int lane = Bits.Next(Candidates(level), Math.Max(lanes.First[place], previous + 1));
        return lane < lanes.First[place + 1] ? lane : -1;
    }

    public double TryAdd(int level, int place, int choice)
    {
        ref readonly Option option = ref OptionAt(choice);
        ReadOnlySpan<double> own = problem.Loads(option);
        ReadOnlySpan<double> before = Shares(level);
        ReadOnlySpan<double> old = Inverse(level);
        Span<double> rise = toward.AsSpan(0, level);
        Span<double> column = from.AsSpan(0, level);
        int carrier = lanes.GroupAt[place];
        Steps += 20 + (level * (level + 6));

        // rise is how much each share grows for a unit of the new one; what returns of it to the new link lowers the pivot.
        double share = option.Floor;
        double pivot = 1;
        for (int i = 0; i < level; i++)
        {
            share += own[addedCarrier[i]] * before[i];
            column[i] = isHeld?[(level * depth) + i] == true ? 0 : problem.Loads(OptionAt(added[i]))[carrier];
        }

        for (int i = 0; i < level && share <= 1; i++)
        {
            rise[i] = Kernels.Dot(old.Slice(i * level, level), column);
            pivot -= own[addedCarrier[i]] * rise[i];
        }

        if (!(share <= pivot))
        {
            return -1;
        }

        added[level] = choice;
        addedCarrier[level] = carrier;
        if (!(isHeld is null ? TryJoin(level, own, share, pivot) : TryJoinAboveLeast(level, own, share, pivot)))
        {
            return -1;
        }

        NarrowCandidates(level, choice);
        valueAt[level + 1] = valueAt[level] + option.Weight;
        return valueAt[level + 1];
    }

    /// <summary>Puts the shares back into the conditions, since an inverse close to singular may have lost digits.</summary>
    public double Confirm(int level)
    {
        for (int i = 0; i < level; i++)
        {
            ref readonly Option option = ref OptionAt(added[i]);
            if (option.Floor + LoadOn(option, level) > Shares(level)[i] * (1 + (LeastPowers.Margin / 2)))
            {
                return -1;
            }
        }

        return valueAt[level];
    }

    public void Record(int level, Span<int> options, Span<double> shares)
    {
        options[..problem.GroupCount].Fill(-1);
        for (int i = 0; i < level; i++)
        {
            options[addedCarrier[i]] = lanes.Option[added[i]];
            shares[addedCarrier[i]] = Shares(level)[i];
        }
    }

    /// <summary>The sum of the squares below <paramref name="level"/>.</summary>
    private static int InverseStart(int level) => (level - 1) * level * ((2 * level) - 1) / 6;

    private ref readonly Option OptionAt(int lane) => ref problem[lanes.Option[lane]];

    private int CarrierOf(int lane) => lanes.GroupAt[lanes.Place[lane]];

    private readonly Span<ulong> Candidates(int level) => candidates.AsSpan(level * words, words);

    private Span<double> Shares(int level) => shares.AsSpan(level * depth, level);

    private Span<double> Inverse(int level) => inverse.AsSpan(InverseStart(level), level * level);

    private bool TryJoin(int level, ReadOnlySpan<double> own, double share, double pivot)
    {
        if (!RaiseShares(level, share / pivot) || !RequirementsHold(level + 1))
        {
            return false;
        }

        Border(level, own, pivot);
        return true;
    }

    private bool TryJoinAboveLeast(int level, ReadOnlySpan<double> own, double share, double pivot)
    {
        double least = problem.Table.LeastShare(problem.Carriers[addedCarrier[level]].Cell);
        Span<bool> held = isHeld.AsSpan((level + 1) * depth, level + 1);
        isHeld.AsSpan(level * depth, level).CopyTo(held);
        held[level] = share < least * pivot;
        if (!(held[level] ? TryJoin(level, noLoads, least, 1) : TryJoin(level, own, share, pivot)))
        {
            return false;
        }

        for (int link = FirstShort(held); link >= 0; link = FirstShort(held))
        {
            held[link] = false;
            if (!TryRelease(level + 1, link))
            {
                return false;
            }
        }

        return RequirementsHold(level + 1);
    }

    /// <summary>The first held link that needs more than it has; -1 if there is none.</summary>
    private int FirstShort(ReadOnlySpan<bool> held)
    {
        for (int link = 0; link < held.Length; link++)
        {
            Steps += held[link] ? 3 + held.Length : 0;
            if (held[link] && ShortfallOf(link, held.Length) > 0)
            {
                return link;
            }
        }

        return -1;
    }

    private double ShortfallOf(int link, int level) => OptionAt(added[link]).Floor + LoadOn(OptionAt(added[link]), level) - Shares(level)[link];

    /// <summary>Gives a link its row of F, which changes the inverse by a matrix of rank one. False if a share then exceeds the full power.</summary>
    private bool TryRelease(int level, int link)
    {
        ReadOnlySpan<double> own = problem.Loads(OptionAt(added[link]));
        Span<double> matrix = Inverse(level);
        Span<double> row = from.AsSpan(0, level);
        Span<double> rise = toward.AsSpan(0, level);
        row.Clear();
        for (int i = 0; i < level; i++)
        {
            rise[i] = matrix[(i * level) + link];
            for (int j = 0; j < level; j++)
            {
                row[j] += own[addedCarrier[i]] * matrix[(i * level) + j];
            }
        }

        double pivot = 1 - row[link];
        double growth = ShortfallOf(link, level) / pivot;
        Span<double> used = Shares(level);
        Steps += 20 + (3 * level * level);
        for (int i = 0; i < level; i++)
        {
            used[i] += rise[i] * growth;
            if (!(pivot > 0 && used[i] <= 1))
            {
                return false;
            }

            for (int j = 0; j < level; j++)
            {
                matrix[(i * level) + j] += rise[i] * row[j] / pivot;
            }
        }

        return true;
    }

    /// <summary>Writes the next level's shares. False if one exceeds the full power.</summary>
    private bool RaiseShares(int level, double newShare)
    {
        ReadOnlySpan<double> before = Shares(level);
        Span<double> after = Shares(level + 1);
        after[level] = newShare;
        for (int i = 0; i < level; i++)
        {
            after[i] = before[i] + (toward[i] * newShare);
            if (!(after[i] <= 1))
            {
                return false;
            }
        }

        return true;
    }

    private bool RequirementsHold(int level)
    {
        for (int group = problem.CarrierCount; group < problem.GroupCount; group++)
        {
            if (LoadOn(problem.OptionsOf(group)[0], level) > 1)
            {
                return false;
            }

            Steps += 3 + level;
        }

        return true;
    }

    private double LoadOn(in Option option, int level)
    {
        ReadOnlySpan<double> row = problem.Loads(option);
        ReadOnlySpan<double> used = Shares(level);
        double load = 0;
        for (int i = 0; i < used.Length; i++)
        {
            load += row[addedCarrier[i]] * used[i];
        }

        return load;
    }

    private void Border(int level, ReadOnlySpan<double> own, double pivot)
    {
        int size = level + 1;
        ReadOnlySpan<double> old = Inverse(level);
        Span<double> next = Inverse(size);
        Span<double> last = next[(level * size)..];
        last.Clear();
        last[level] = 1 / pivot;
        for (int i = 0; i < level; i++)
        {
            double factor = own[addedCarrier[i]] / pivot;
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

    private void NarrowCandidates(int level, int lane)
    {
        ReadOnlySpan<ulong> open = Candidates(level);
        ReadOnlySpan<ulong> partners = CompatibleWith(lane);
        Span<ulong> next = Candidates(level + 1);
        for (int word = 0; word < next.Length; word++)
        {
            next[word] = open[word] & partners[word];
        }
    }

    /// <summary>The later lanes that have another user and can hold beside this one if the two are alone.</summary>
    private ReadOnlySpan<ulong> CompatibleWith(int lane)
    {
        Span<ulong> row = compatible.AsSpan(TabulatesPairs ? lane * words : 0, words);
        if (hasCompatible[lane])
        {
            return row;
        }

        hasCompatible[lane] = TabulatesPairs;
        row.Clear();
        for (int other = lanes.First[lanes.Place[lane] + 1]; other < laneCount; other++)
        {
            if (problem.CanCoexist(lanes.Option[lane], CarrierOf(lane), lanes.Option[other], CarrierOf(other)))
            {
                Bits.Set(row, other);
            }

            Steps += 5;
        }

        return row;
    }
}
