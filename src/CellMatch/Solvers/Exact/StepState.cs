using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Sets of links under a rate table and power control. Trying each step of each pair would repeat nearly the same search many times. So
/// a link joins with a range of steps: its lowest sets the powers, and its highest the value. Ranges shrink as links join and as the
/// bound nears the best value, and only a set that could still be the best is split further. Dolls gain nothing here, so there are
/// none, and a place means nothing: each set goes through its candidates from the heaviest carrier, and then splits its widest range.
/// </summary>
internal struct StepState : ISearchState
{
    /// <summary>A table's steps are first divided into about this many ranges.</summary>
    private const int Ranges = 4;
    private const int UpperHalf = 0, LowerHalf = 1;

    private readonly Subproblem problem;
    private readonly StepLanes lanes;
    private readonly SearchResult result;
    private readonly List<StepLevel> levels;
    private readonly double[] shares;
    private readonly double toBeat;
    private readonly int carrierCount, rangeLength;
    private long steps;

    /// <summary>A state for a search that keeps its best set in <paramref name="result"/>, and wants none worth <paramref name="toBeat"/> or less.</summary>
    public StepState(Subproblem problem, SearchResult result, double toBeat, Scratch scratch)
    {
        this.problem = problem;
        this.result = result;
        this.toBeat = toBeat;
        lanes = new StepLanes(problem, scratch);
        carrierCount = lanes.First.Length - 1;
        rangeLength = (lanes.MostSteps + Ranges - 1) / Ranges;
        shares = scratch.Take<double>(carrierCount);
        steps = (100L * problem.OptionCount) + (4L * lanes.Count * (lanes.Count + lanes.RequirementCount));
        var empty = new StepLevel(lanes) { Cursor = -1 };
        _ = empty.Tighten(ref steps);
        empty.WeighCandidates(0, scratch.Filled(lanes.Stride, 1.0), -1, ref steps);
        levels = [empty];
    }

    public readonly long Steps => steps;

    /// <summary>A set must be worth more than this. Ties are cut in spite of rounding.</summary>
    private readonly double Bar => Math.Max(toBeat, result.Value) * (1 + (Solver.WeightRounding / 4));

    public readonly int NextCandidate(int level, int from)
    {
        StepLevel set = levels[level];
        int carrier = set.Cursor + 1;
        while (carrier < carrierCount && !set.Worth.AsSpan(lanes.First[carrier]..lanes.First[carrier + 1]).ContainsAnyExcept(0))
        {
            carrier++;
        }

        set.Cursor = carrier;
        bool hasMore = carrier < carrierCount || (carrier == carrierCount && set.WidestMember() >= 0);
        return hasMore && set.Value + set.Tail[carrier] > Bar ? 0 : int.MaxValue;
    }

    public readonly double CandidateWorth(int level, int place) => double.PositiveInfinity;

    // NextCandidate has applied the bound.
    public readonly double CandidatesWorth(int level, int from) => double.PositiveInfinity;

    /// <summary>A choice is a lane and the highest step of a range, or a half of the widest range.</summary>
    public readonly int NextChoice(int level, int place, int previous)
    {
        StepLevel set = levels[level];
        if (set.Cursor == carrierCount)
        {
            return previous < LowerHalf ? previous + 1 : -1;
        }

        double needed = Bar - set.Value - set.Tail[set.Cursor + 1];
        var (lane, high) = previous < 0 ? (lanes.First[set.Cursor] - 1, 0) : Math.DivRem(previous, lanes.MostSteps);
        int below = LowOf(high) - 1;
        if (below >= 0 && lanes.Worth(lane, below) > needed)
        {
            return (lane * lanes.MostSteps) + below;
        }

        for (lane++; lane < lanes.First[set.Cursor + 1]; lane++)
        {
            if (set.Worth[lane] > Math.Max(0, needed))
            {
                return (lane * lanes.MostSteps) + StepWorth(lane, set.Worth[lane]);
            }
        }

        return -1;
    }

    public double TryAdd(int level, int place, int choice)
    {
        StepLevel before = levels[level];
        if (levels.Count == level + 1)
        {
            levels.Add(new StepLevel(lanes));
        }

        StepLevel set = levels[level + 1];
        set.CopyMembers(before);
        steps += 60;
        double takenUser = -1;
        if (before.Cursor == carrierCount)
        {
            Halve(ref set.Members[before.WidestMember()], choice);
        }
        else
        {
            var (lane, high) = Math.DivRem(choice, lanes.MostSteps);
            set.Add(lane, LowOf(high), high);
            takenUser = lanes.User[lane];
        }

        int firstCarrier = Math.Min(before.Cursor + 1, carrierCount);
        set.Cursor = firstCarrier - 1;
        return Propagate(set, before, firstCarrier, takenUser) ? set.Value : -1;
    }

    /// <summary>The worth of the lowest steps, if those beat the best so far and hold in exact sums; otherwise 0, since higher ones may yet.</summary>
    public double Confirm(int level)
    {
        ReadOnlySpan<StepMember> set = levels[level].Members;
        double value = 0;
        foreach (ref readonly StepMember member in set)
        {
            value += lanes.Worth(member.Lane, member.Low);
        }

        if (value <= Bar)
        {
            return 0;
        }

        steps += set.Length * set.Length * (20L + set.Length);
        return SolveShares(set) && AllHold(set) ? value : -1;
    }

    public readonly void Record(int level, Span<int> options, Span<double> sharesOfCarriers)
    {
        options[..problem.GroupCount].Fill(-1);
        ReadOnlySpan<StepMember> set = levels[level].Members;
        for (int i = 0; i < set.Length; i++)
        {
            options[lanes.Carrier[set[i].Lane]] = lanes.OptionOf(set[i].Lane, set[i].Low);
            sharesOfCarriers[lanes.Carrier[set[i].Lane]] = shares[i];
        }
    }

    private static void Halve(ref StepMember member, int half)
    {
        int middle = (member.Low + member.High + 1) / 2;
        if (half == UpperHalf)
        {
            member.Low = middle;
        }
        else
        {
            member.High = middle - 1;
        }
    }

    private readonly int LowOf(int high) => high / rangeLength * rangeLength;

    private readonly int StepWorth(int lane, double worth)
    {
        int step = lanes.StepsOf(lane) - 1;
        while (lanes.Worth(lane, step) > worth)
        {
            step--;
        }

        return step;
    }

    /// <summary>Narrows the set until nothing more follows. False if it fails, or cannot lead to a better set.</summary>
    private bool Propagate(StepLevel set, StepLevel before, int firstCarrier, double takenUser)
    {
        StepLevel weighed = before;
        do
        {
            if (!set.Tighten(ref steps) || set.Value + weighed.Tail[firstCarrier] <= Bar)
            {
                return false;
            }

            set.WeighCandidates(firstCarrier, weighed.Worth, takenUser, ref steps);
            weighed = set;
            if (set.Value + set.Tail[firstCarrier] > Bar)
            {
                set.CoverTails(firstCarrier, ref steps);
            }

            if (set.Value + set.Tail[firstCarrier] <= Bar)
            {
                return false;
            }
        }
        while (set.DropLowSteps(set.Value + set.Tail[firstCarrier] - Bar));

        return true;
    }

    private readonly ref readonly Option LowestOf(in StepMember member) => ref problem[lanes.OptionOf(member.Lane, member.Low)];

    private readonly bool SolveShares(ReadOnlySpan<StepMember> set)
    {
        int width = set.Length + 1;
        var conditions = new double[set.Length * width];
        var held = new double[set.Length];
        for (int i = 0; i < set.Length; i++)
        {
            ref readonly Option option = ref LowestOf(set[i]);
            for (int j = 0; j < set.Length; j++)
            {
                conditions[(i * width) + j] = i == j ? 1 : -problem.Loads(option)[lanes.Carrier[set[j].Lane]];
            }

            conditions[(i * width) + set.Length] = option.Floor;
            held[i] = lanes.Least[set[i].Lane];
        }

        return PowerEquations.Solve(conditions, held, shares.AsSpan(0, set.Length));
    }

    /// <summary>Puts the shares back into the conditions, since equations close to singular may have lost digits.</summary>
    private readonly bool AllHold(ReadOnlySpan<StepMember> set)
    {
        for (int i = 0; i < set.Length; i++)
        {
            ref readonly Option option = ref LowestOf(set[i]);
            if (shares[i] > 1 || option.Floor + LoadOn(option, set) > shares[i] * (1 + (LeastPowers.Margin / 2)))
            {
                return false;
            }
        }

        for (int group = problem.CarrierCount; group < problem.GroupCount; group++)
        {
            if (LoadOn(problem.OptionsOf(group)[0], set) > 1)
            {
                return false;
            }
        }

        return true;
    }

    private readonly double LoadOn(in Option option, ReadOnlySpan<StepMember> set)
    {
        double load = 0;
        for (int i = 0; i < set.Length; i++)
        {
            load += problem.Loads(option)[lanes.Carrier[set[i].Lane]] * shares[i];
        }

        return load;
    }
}
