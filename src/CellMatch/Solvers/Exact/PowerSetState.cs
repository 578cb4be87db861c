using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Sets of carriers under power control, where no two can share a user. Each carrier serves whichever of its options needs the least power,
/// so the search does not branch over users, only over how heavy an option must be. The least powers are the least fixed point of
/// "each carrier uses what its easiest option needs". Raising carriers one at a time from below never passes that point, so a carrier that
/// needs more than its full power on the way, or a requirement that breaks, rules the set out.
/// </summary>
/// <remarks>
/// Needs are floats, and small rises are not passed on, so they only understate. <see cref="LeastShares"/> has the last word.
/// </remarks>
internal struct PowerSetState : ISearchState
{
    private const int Width = 8;

    /// <summary>A carrier is raised once it needs this multiple of what it uses.</summary>
    private const float NoticeableRise = 1.04f;

    /// <summary>Loads and floors are lowered by this factor, which outweighs the rounding of <see cref="MostRaisesInAll"/> additions.</summary>
    private const double Understatement = 0.999;
    private const int MostRaisesInAll = 8000;

    /// <summary>Near the edge of feasibility raising converges slowly, so after this many raises, and as many again for each carrier, the set is solved.</summary>
    private const int RaisesBeforeSolving = 40, RaisesEachCarrier = 4;

    /// <summary>Loads beyond these are cut and dropped, which keeps floats finite and normal.</summary>
    private const double LargestLoad = 1e15, LeastLoad = 1e-18;

    private readonly Subproblem problem;
    private readonly Lanes lanes;
    private readonly LeastShares exact;
    private readonly int stride, firstRequirement;
    private readonly bool takesAnyOrder;

    // By carrier, then lane; and by lane.
    private readonly float[] loads, floors;

    // By level, then lane: what each lane needs, and for the lane that a carrier or requirement relies on, the need that calls for a look.
    private readonly float[] needs, alarms;

    // By level, then place.
    private readonly float[] shares;

    // By level; and by place, the end of the lanes that are heavy enough.
    private readonly int[] added, raises, endLane;
    private readonly double[] valueAt, worthFrom;

    /// <summary>Unless it takes them in any order, which costs twice as much, places must be added in rising order.</summary>
    public PowerSetState(Subproblem problem, ReadOnlySpan<Item> items, Scratch scratch, bool takesAnyOrder = false)
    {
        this.takesAnyOrder = takesAnyOrder;
        this.problem = problem;
        lanes = new Lanes(problem, items, scratch);
        exact = new LeastShares(problem, scratch);
        firstRequirement = lanes.First[lanes.ItemCount];
        stride = (problem.OptionCount + (2 * Width) - 1) / Width * Width;
        int levels = lanes.ItemCount + 1;
        loads = scratch.Filled(problem.CarrierCount * stride, 0f);
        floors = scratch.Filled(stride, 0f);
        needs = scratch.Take<float>(levels * stride);
        alarms = scratch.Take<float>(levels * stride);
        shares = scratch.Take<float>(levels * lanes.ItemCount);
        added = scratch.Take<int>(levels);
        raises = scratch.Filled(levels, 0);
        endLane = scratch.Take<int>(lanes.ItemCount);
        valueAt = scratch.Filled(levels, 0.0);
        worthFrom = scratch.Filled(levels, 0.0);
        for (int place = lanes.ItemCount - 1; place >= 0; place--)
        {
            worthFrom[place] = worthFrom[place + 1] + lanes.Weight[lanes.First[place]];
        }

        RoundLoads();
        needs.AsSpan(0, stride).Clear();
        alarms.AsSpan(0, stride).Fill(float.PositiveInfinity);
        alarms.AsSpan(firstRequirement..problem.OptionCount).Fill(1);
        Steps = 2L * problem.OptionCount * problem.CarrierCount;
    }

    public long Steps { get; private set; }

    /// <summary>Whether it can search a plan of this subproblem.</summary>
    public static bool Suits(Subproblem problem, SearchPlan plan) =>
        !problem.NeedsMatching && !plan.SplitsCarriers && problem.Table.Network.CellMinPower is null;

    public readonly int NextCandidate(int level, int from) => from;

    public readonly double CandidatesWorth(int level, int from) => worthFrom[from] * (1 + Solver.WeightRounding);

    public readonly double CandidateWorth(int level, int place) => lanes.Weight[lanes.First[place]];

    /// <summary>A choice is the lightest lane that the carrier may use, which is the last of its weight.</summary>
    public readonly int NextChoice(int level, int place, int previous)
    {
        int lane = Math.Max(lanes.First[place], previous + 1);
        int last = lanes.Last(place);
        while (lane < last && lanes.Weight[lane + 1] == lanes.Weight[lane])
        {
            lane++;
        }

        return lane <= last ? lane : -1;
    }

    public double TryAdd(int level, int place, int choice)
    {
        added[level] = place;
        endLane[place] = choice + 1;
        valueAt[level + 1] = valueAt[level] + lanes.Weight[choice];
        OpenLevel(level, place);
        level++;
        int mostRaises = Math.Min(raises[level] + RaisesBeforeSolving + (RaisesEachCarrier * level), MostRaisesInAll);
        for (int lane = lanes.First[place]; lane >= 0; lane = NextAlarm(level, lane))
        {
            if (lane >= firstRequirement || !Review(level, lane))
            {
                return -1;
            }

            if (raises[level] >= mostRaises)
            {
                return Confirm(level);
            }
        }

        return valueAt[level];
    }

    public double Confirm(int level)
    {
        exact.Clear();
        foreach (int place in added.AsSpan(0, level))
        {
            int first = lanes.Option[lanes.First[place]];
            exact.Add(lanes.GroupAt[place], first, first + endLane[place] - lanes.First[place]);
        }

        bool holds = exact.Solve();
        Steps += exact.Steps;
        return holds ? valueAt[level] : -1;
    }

    public readonly void Record(int level, Span<int> options, Span<double> shares) => exact.Record(options, shares);

    private readonly void RoundLoads()
    {
        for (int lane = 0; lane < problem.OptionCount; lane++)
        {
            ref readonly Option option = ref problem[lanes.Option[lane]];
            ReadOnlySpan<double> row = problem.Loads(option)[..problem.CarrierCount];
            floors[lane] = Rounded(option.Floor);
            for (int carrier = 0; carrier < row.Length; carrier++)
            {
                loads[(carrier * stride) + lane] = Rounded(row[carrier]);
            }
        }

        static float Rounded(double value) => value < LeastLoad ? 0 : (float)(double.MinNative(value, LargestLoad) * Understatement);
    }

    /// <summary>Only the lanes from the set's first place to its last, and the requirements', are kept up to date.</summary>
    private readonly (int First, int End) KeptLanes(int level) =>
        takesAnyOrder ? (0, firstRequirement) : (lanes.First[added[0]], lanes.First[added[level - 1] + 1]);

    /// <summary>Copies a level to the next, with the new carrier on at no power and its lanes' needs summed.</summary>
    private void OpenLevel(int level, int place)
    {
        var (first, end) = KeptLanes(level + 1);
        int known = level == 0 ? first : KeptLanes(level).End;
        Span<float> need = needs.AsSpan((level + 1) * stride, stride);
        Span<float> alarm = alarms.AsSpan((level + 1) * stride, stride);
        foreach (Range range in (ReadOnlySpan<Range>)[first..known, firstRequirement..problem.OptionCount])
        {
            needs.AsSpan(level * stride, stride)[range].CopyTo(need[range]);
            alarms.AsSpan(level * stride, stride)[range].CopyTo(alarm[range]);
        }

        alarm[known..end].Fill(float.PositiveInfinity);
        need[known..end].Clear();
        Span<float> share = SharesAt(level + 1);
        SharesAt(level).CopyTo(share);
        share[place] = 0;
        raises[level + 1] = raises[level] + 1;
        Steps += 60 + (2 * level) + ((end - first) / 4);
        end = lanes.First[place + 1];
        for (int lane = lanes.First[place]; lane < end; lane += Width)
        {
            var sum = Vector256.LoadUnsafe(ref floors[lane]);
            foreach (int other in added.AsSpan(0, level))
            {
                sum += Vector256.LoadUnsafe(ref loads[(lanes.GroupAt[other] * stride) + lane]) * share[other];
            }

            for (int i = 0; i < Math.Min(Width, end - lane); i++)
            {
                need[lane + i] = sum[i];
            }
        }
    }

    private readonly Span<float> SharesAt(int level) => shares.AsSpan(level * lanes.ItemCount, lanes.ItemCount);

    /// <summary>Has the carrier of a lane rely on its easiest option, and raises it if that needs more. False if it needs too much.</summary>
    private bool Review(int level, int lane)
    {
        int place = lanes.Place[lane];
        Span<float> need = needs.AsSpan(level * stride, stride);
        Span<float> alarm = alarms.AsSpan(level * stride, stride);
        int easiest = lanes.First[place];
        for (int other = easiest + 1; other < endLane[place]; other++)
        {
            easiest = need[other] < need[easiest] ? other : easiest;
        }

        float needed = need[easiest];
        if (needed > 1)
        {
            return false;
        }

        ref float share = ref SharesAt(level)[place];
        if (needed > share * NoticeableRise)
        {
            var (first, end) = KeptLanes(level);
            ReadOnlySpan<float> column = loads.AsSpan(lanes.GroupAt[place] * stride, stride);
            AddScaled(column[first..end], needed - share, need[first..]);
            AddScaled(column[firstRequirement..problem.OptionCount], needed - share, need[firstRequirement..]);
            share = needed;
            raises[level]++;
            Steps += (end - first + problem.OptionCount - firstRequirement) / 5;
        }

        alarm[lane] = float.PositiveInfinity;
        alarm[easiest] = share * NoticeableRise;
        Steps += 25;
        return true;
    }

    /// <summary>A lane whose need has passed its alarm: a requirement's, or else the next after this one, round the set. -1 if there is none.</summary>
    private readonly int NextAlarm(int level, int after)
    {
        var (first, end) = KeptLanes(level);
        int lane = FirstAlarm(level, firstRequirement, problem.OptionCount);
        lane = lane >= 0 ? lane : FirstAlarm(level, after + 1, end);
        return lane >= 0 ? lane : FirstAlarm(level, first, after + 1);
    }

    // Rows are padded, so a vector may read past the end; what it finds there is not believed.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int FirstAlarm(int level, int first, int end)
    {
        ref float need = ref needs[level * stride];
        ref float alarm = ref alarms[level * stride];
        for (int lane = first; lane < end; lane += Width)
        {
            uint passed = Vector256.GreaterThan(Vector256.LoadUnsafe(ref need, (nuint)lane), Vector256.LoadUnsafe(ref alarm, (nuint)lane)).ExtractMostSignificantBits();
            if (passed != 0)
            {
                int found = lane + BitOperations.TrailingZeroCount(passed);
                return found < end ? found : -1;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(ReadOnlySpan<float> source, float factor, Span<float> target)
    {
        int i = 0;
        for (; i + Width <= source.Length; i += Width)
        {
            (Vector256.Create<float>(target[i..]) + (Vector256.Create(source[i..]) * factor)).CopyTo(target[i..]);
        }

        for (; i < source.Length; i++)
        {
            target[i] += source[i] * factor;
        }
    }
}
