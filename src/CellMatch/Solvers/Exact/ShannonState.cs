using System.Runtime.Intrinsics;
using CellMatch.Solvers.Links;
using static CellMatch.Solvers.Exact.RateKernels;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// Sets of carriers at full power under Shannon rates. Floats overrate a set and bound what can follow, with their error added; a set
/// that may be the best so far is valued in doubles. A link alone has several times the rate that it keeps in company, so dolls
/// would bound nothing. Instead each set takes its candidates in an order of its own, the best rate first, and a place only counts them.
/// </summary>
/// <remarks>
/// On one channel a carrier stands for its best lane, whoever else wants that user. Across channels that would count every user several
/// times, so there a carrier is added with each of its users in turn.
/// </remarks>
internal struct ShannonState : ISearchState
{
    /// <summary>The rounding of one float operation.</summary>
    private const double FloatRounding = 6e-8;

    private readonly Subproblem problem;
    private readonly ShannonLanes lanes;
    private readonly ChordBound chords;
    private readonly ExactRates exact;
    private readonly SearchResult result;
    private readonly ShannonLevel?[] levels;
    private readonly int[] added;
    private readonly float[] bestOfUser;
    private readonly double toBeat;

    /// <summary>How far a bound may be off, as a share of the worths in it.</summary>
    private readonly double errorShare;
    private long steps;

    /// <summary>A state for a search that keeps its best set in <paramref name="result"/>, and wants none worth <paramref name="toBeat"/> or less.</summary>
    public ShannonState(LinkTable table, Subproblem problem, SearchResult result, double toBeat, Scratch scratch)
    {
        this.problem = problem;
        this.result = result;
        this.toBeat = toBeat;
        lanes = new ShannonLanes(table, problem, scratch);
        chords = new ChordBound(lanes, scratch);
        exact = new ExactRates(table, problem, scratch);
        levels = new ShannonLevel[problem.CarrierCount + 1];
        added = scratch.Take<int>(problem.CarrierCount);
        bestOfUser = scratch.Take<float>(problem.UserCount);

        // A worth enters a bound once itself and twice in its chord, and each of those has been through two sums over the carriers.
        errorShare = 4 * (RateError + (2 * (problem.CarrierCount + 4) * FloatRounding));
        ShannonLevel empty = Level(0);
        lanes.Start.AsSpan(0, lanes.Count).CopyTo(empty.Ratio);
        Array.Fill(empty.GuardSlack, 1);
        Array.Fill(empty.Open, 1);
        empty.Evaluate(empty.Open);
        steps = 3L * lanes.Count * lanes.CarrierCount;
    }

    public readonly long Steps => steps + chords.Steps + exact.Steps;

    public readonly int NextCandidate(int level, int from)
    {
        ShannonLevel set = levels[level]!;
        if (set.Picked >= 0)
        {
            set.Close(set.Picked);
        }

        set.Picked = PlaceOfLargest(set.Open);
        return set.Picked < 0 ? int.MaxValue : from;
    }

    public readonly double CandidateWorth(int level, int place) => double.PositiveInfinity;

    /// <summary>Tries ever costlier bounds, until one settles the matter or none can.</summary>
    public double CandidatesWorth(int level, int from)
    {
        ShannonLevel set = levels[level]!;
        double open = Sum(set.Open);
        double present = set.Value + (errorShare * (set.Value + open));
        double needed = (Math.Max(toBeat, result.Value) / lanes.Unit) - present;
        double more = problem.HasOneChannel ? open : Math.Min(open, BestOfEachUser(set));
        steps += 30;
        if (more > needed)
        {
            more = Math.Min(more, GainsOfCandidates(set, level, needed));
        }

        return ((present + more) * lanes.Unit) - set.Told;
    }

    public readonly int NextChoice(int level, int place, int previous)
    {
        if (problem.HasOneChannel)
        {
            return previous < 0 ? 0 : -1;
        }

        ShannonLevel set = levels[level]!;
        for (int lane = previous < 0 ? set.Picked : previous + lanes.Stride; lane < lanes.Count; lane += lanes.Stride)
        {
            if (set.Worth[lane] > 0)
            {
                return lane;
            }
        }

        return -1;
    }

    public double TryAdd(int level, int place, int choice)
    {
        ShannonLevel before = levels[level]!;
        ShannonLevel set = Level(level + 1);
        int carrier = before.Picked;
        added[level] = carrier;
        steps += 30 + (lanes.Count / 2) + (3 * set.GuardSlack.Length);
        if (!GuardsStand(before, set, carrier))
        {
            return -1;
        }

        ReadOnlySpan<float> loads = lanes.LoadsOf(carrier);
        for (int lane = 0; lane < loads.Length; lane += Width)
        {
            Put(set.Ratio, lane, At(before.Ratio, lane) + At(loads, lane));
        }

        if (!problem.HasOneChannel)
        {
            Commit(set, carrier, choice);
        }

        set.Evaluate(before.Open);
        set.Close(carrier);
        set.Value = 0;
        foreach (int member in added.AsSpan(0, level + 1))
        {
            if (set.Best[member] == 0)
            {
                return -1;
            }

            set.Value += set.Best[member];
        }

        set.Told = set.Value * (1 + errorShare) * lanes.Unit;
        return set.Told;
    }

    public readonly double Confirm(int level)
    {
        ShannonLevel set = levels[level]!;
        set.Told = exact.Of(added.AsSpan(0, level), set.Worth, lanes.Stride);
        return set.Told;
    }

    public readonly void Record(int level, Span<int> options, Span<double> shares)
    {
        options[..problem.GroupCount].Fill(-1);
        for (int member = 0; member < level; member++)
        {
            options[added[member]] = exact.OptionOf(member);
        }
    }

    private readonly ShannonLevel Level(int level) => levels[level] ??= new ShannonLevel(lanes, problem.GroupCount - problem.CarrierCount);

    private readonly ReadOnlySpan<double> LoadsOnGuard(int guard) => problem.Loads(problem.OptionsOf(problem.CarrierCount + guard)[0]);

    private readonly bool GuardsStand(ShannonLevel before, ShannonLevel set, int carrier)
    {
        for (int guard = 0; guard < set.GuardSlack.Length; guard++)
        {
            set.GuardSlack[guard] = before.GuardSlack[guard] - LoadsOnGuard(guard)[carrier];
            if (set.GuardSlack[guard] < 0)
            {
                return false;
            }
        }

        return true;
    }

    private double GainsOfCandidates(ShannonLevel set, int level, double needed)
    {
        if (!set.HasGains)
        {
            CloseFatalCandidates(set, level);
            chords.SetGains(set, added.AsSpan(0, level));
        }

        double gains = Sum(set.Gain);
        return gains > needed && gains / 2 < needed ? gains - chords.Rivalry(set) : gains;
    }

    /// <summary>Closes the candidates that alone would break a guard, or a member that has no other lane.</summary>
    private void CloseFatalCandidates(ShannonLevel set, int level)
    {
        foreach (int member in added.AsSpan(0, lanes.LimitsBind ? level : 0))
        {
            ReadOnlySpan<float> loads = set.Lead[member] == set.Best[member] && HasOneLane(set, member) ? lanes.LoadsOn(set.Leader[member]) : [];
            var ratio = Vector512.Create(set.LeaderRatio[member]);
            var limit = Vector512.Create(lanes.Limit[set.Leader[member]]);
            for (int carrier = 0; carrier < loads.Length; carrier += Width)
            {
                Put(set.Open, carrier, At(set.Open, carrier) & Vector512.LessThanOrEqual(ratio + At(loads, carrier), limit));
            }

            steps += 8;
        }

        for (int guard = 0; guard < set.GuardSlack.Length; guard++)
        {
            ReadOnlySpan<double> loads = LoadsOnGuard(guard);
            for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
            {
                set.Open[carrier] = loads[carrier] > set.GuardSlack[guard] ? 0 : set.Open[carrier];
            }

            steps += problem.CarrierCount;
        }
    }

    private readonly bool HasOneLane(ShannonLevel set, int carrier)
    {
        int living = 0;
        for (int lane = carrier; lane < lanes.Count; lane += lanes.Stride)
        {
            living += set.Worth[lane] > 0 ? 1 : 0;
        }

        return living == 1;
    }

    /// <summary>Puts out the other lanes of a lane's carrier and of its user.</summary>
    private void Commit(ShannonLevel set, int carrier, int lane)
    {
        int user = problem.OptionsOf(carrier)[lane / lanes.Stride].User;
        for (int other = 0; other < problem.CarrierCount; other++)
        {
            ReadOnlySpan<Option> options = problem.OptionsOf(other);
            for (int rank = 0; rank < options.Length; rank++)
            {
                if ((other == carrier) != (options[rank].User == user))
                {
                    set.Ratio[(rank * lanes.Stride) + other] = ShannonLanes.Out;
                }
            }
        }

        steps += 2 * problem.OptionCount;
    }

    /// <summary>A user takes one link, so its best lane in any candidate sums to a bound.</summary>
    private float BestOfEachUser(ShannonLevel set)
    {
        Span<float> best = bestOfUser.AsSpan(0, problem.UserCount);
        best.Clear();
        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            ReadOnlySpan<Option> options = set.Open[carrier] > 0 ? problem.OptionsOf(carrier) : [];
            for (int rank = 0; rank < options.Length; rank++)
            {
                best[options[rank].User] = float.MaxNative(best[options[rank].User], set.Worth[(rank * lanes.Stride) + carrier]);
            }
        }

        double sum = 0;
        foreach (float worth in best)
        {
            sum += worth;
        }

        steps += (2 * problem.OptionCount) + best.Length;
        return (float)sum;
    }
}
