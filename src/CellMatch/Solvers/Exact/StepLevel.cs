using System.Runtime.Intrinsics;

namespace CellMatch.Solvers.Exact;

/// <summary>A link of a <see cref="StepLevel"/>, whose step is known only to lie in a range.</summary>
internal struct StepMember
{
    public int Lane, Low, High;

    /// <summary>The factor of its lowest step.</summary>
    public double Factor;

    /// <summary>No more than the share of its power that it will need, and its lane's floor plus the loads at those shares.</summary>
    public double Share, Heard;

    /// <summary>How much more it can hear before its lowest step fails at full power.</summary>
    public double Room;
}

/// <summary>
/// One set of links in a search under power control, and what follows from their lowest steps. Shares rise towards the least
/// powers from below, so wherever that stops they understate them, and every step that is ruled out is truly out of reach.
/// </summary>
internal sealed class StepLevel(StepLanes lanes)
{
    /// <summary>Limits are eased by this factor, far more than any rounding.</summary>
    public const double Ease = 1 + 1e-10;

    /// <summary>Shares are left as they are once none rises by this factor in a round, or after so many rounds.</summary>
    private const double Settled = 1.05;
    private const int MostRounds = 30;

    private readonly StepMember[] members = new StepMember[lanes.First.Length];
    private readonly double[] requirementRoom = new double[lanes.RequirementCount];

    public int Count { get; private set; }

    public Span<StepMember> Members => members.AsSpan(0, Count);

    /// <summary>By lane, from the first candidate's on: the worth of the highest step that it might join at, or 0.</summary>
    public double[] Worth { get; } = new double[lanes.Stride];

    /// <summary>By carrier in the lanes' order: the sum of each carrier's best <see cref="Worth"/> from there on.</summary>
    public double[] Tail { get; } = new double[lanes.First.Length];

    /// <summary>The worth of the members' highest steps.</summary>
    public double Value { get; private set; }

    /// <summary>The carrier, in the lanes' order, that the search is at. One past the last stands for narrowing a range.</summary>
    public int Cursor { get; set; }

    public void CopyMembers(StepLevel source)
    {
        source.Members.CopyTo(members);
        Count = source.Count;
    }

    public void Add(int lane, int low, int high) => members[Count++] = new StepMember { Lane = lane, Low = low, High = high, Share = lanes.Least[lane] };

    /// <summary>Raises the shares, lowers the highest steps to what is in reach, and sets <see cref="Value"/>. False if the lowest steps fail.</summary>
    public bool Tighten(ref long steps)
    {
        if (!RaiseShares(ref steps) || !RequirementsHold(ref steps))
        {
            return false;
        }

        Value = 0;
        for (int i = 0; i < Count; i++)
        {
            ref StepMember member = ref members[i];
            double reach = member.High > member.Low ? ReachOf(i) : 0;
            while (member.High > member.Low && lanes.Factor(member.Lane, member.High) > reach)
            {
                member.High--;
            }

            Value += lanes.Worth(member.Lane, member.High);
        }

        steps += 2 * Count * Count;
        return true;
    }

    /// <summary>Drops the steps that would cost the set this much or more. False if there is none.</summary>
    public bool DropLowSteps(double slack)
    {
        bool hasDropped = false;
        foreach (ref StepMember member in Members)
        {
            while (member.Low < member.High && lanes.Worth(member.Lane, member.High) - lanes.Worth(member.Lane, member.Low) >= slack)
            {
                member.Low++;
                hasDropped = true;
            }
        }

        return hasDropped;
    }

    /// <summary>The member whose range is worth most; -1 if every step is settled.</summary>
    public int WidestMember()
    {
        int widest = -1;
        double most = 0;
        for (int i = 0; i < Count; i++)
        {
            double range = lanes.Worth(members[i].Lane, members[i].High) - lanes.Worth(members[i].Lane, members[i].Low);
            widest = range > most ? i : widest;
            most = double.MaxNative(most, range);
        }

        return widest;
    }

    /// <summary>
    /// Sets the worth of the lanes from a carrier on that had some, and whose user is not the one given. A newcomer does best at the most
    /// power that every member and requirement stands, although the members must answer it with more power of their own.
    /// </summary>
    public void WeighCandidates(int firstCarrier, double[] before, double takenUser, ref long steps)
    {
        ReadOnlySpan<StepMember> set = Members;
        for (int lane = lanes.First[firstCarrier] & -StepLanes.Width; lane < lanes.Stride; lane += StepLanes.Width)
        {
            Vector512<double> isOpen = Vector512.GreaterThan(StepLanes.At(before, lane), Vector512<double>.Zero)
                & ~Vector512.Equals(StepLanes.At(lanes.User, lane), Vector512.Create(takenUser));
            Vector512<double> share = Vector512<double>.One;
            foreach (ref readonly StepMember member in set)
            {
                share = Vector512.MinNative(share, lanes.Leeways(member.Lane, lane) * member.Room);
            }

            for (int i = 0; i < requirementRoom.Length; i++)
            {
                share = Vector512.MinNative(share, lanes.Leeways(lanes.Count + i, lane) * requirementRoom[i]);
            }

            isOpen &= Vector512.GreaterThanOrEqual(share, StepLanes.At(lanes.Least, lane));
            bool isAnyOpen = isOpen.ExtractMostSignificantBits() != 0;
            (isAnyOpen ? WorthAt(lane, share) & isOpen : default).CopyTo(Worth, lane);
            steps += 4 + set.Length + requirementRoom.Length + (isAnyOpen ? (2 * set.Length) + lanes.MostSteps : 0);
        }

        SumTails(firstCarrier);
        steps += lanes.Count - lanes.First[firstCarrier];
    }

    /// <summary>Lowers the tails from a carrier on by the candidates that exclude each other.</summary>
    public void CoverTails(int firstCarrier, ref long steps)
    {
        if (lanes.Cliques is not { } cliques)
        {
            return;
        }

        cliques.Clear();
        for (int carrier = Tail.Length - 2; carrier >= firstCarrier; carrier--)
        {
            for (int lane = lanes.First[carrier]; lane < lanes.First[carrier + 1]; lane++)
            {
                steps += Worth[lane] > 0 ? cliques.Add(lane, Worth[lane]) : 1;
            }

            Tail[carrier] = double.MinNative(Tail[carrier], cliques.Bound);
        }
    }

    private Vector512<double> WorthAt(int lane, Vector512<double> share)
    {
        Vector512<double> heard = StepLanes.At(lanes.Floor, lane);
        foreach (ref readonly StepMember member in Members)
        {
            Vector512<double> answer = (Vector512.Create(member.Heard) + (lanes.LoadsOn(member.Lane, lane) * share)) * member.Factor;
            heard += lanes.LoadsFrom(lanes.Carrier[member.Lane], lane) * Vector512.MaxNative(answer, Vector512.Create(member.Share));
        }

        Vector512<double> reach = share * Ease / heard;
        Vector512<double> worth = default;
        for (int step = 0; step < lanes.MostSteps; step++)
        {
            worth = Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(reach, lanes.Factors(lane, step)), lanes.Worths(lane, step), worth);
        }

        return worth;
    }

    private void SumTails(int firstCarrier)
    {
        for (int carrier = Tail.Length - 2; carrier >= firstCarrier; carrier--)
        {
            double best = 0;
            foreach (double worth in Worth.AsSpan(lanes.First[carrier]..lanes.First[carrier + 1]))
            {
                best = double.MaxNative(best, worth);
            }

            Tail[carrier] = Tail[carrier + 1] + best;
        }
    }

    private bool RaiseShares(ref long steps)
    {
        Span<StepMember> set = Members;
        bool hasRisen = true;
        for (int round = 0; hasRisen && round < MostRounds; round++)
        {
            hasRisen = false;
            steps += set.Length * (4 + set.Length);

            // The newest member is the furthest from its share, so it goes first.
            for (int i = set.Length - 1; i >= 0; i--)
            {
                ref StepMember member = ref set[i];
                member.Factor = lanes.Factor(member.Lane, member.Low);
                member.Heard = lanes.Floor[member.Lane] + LoadOn(member.Lane);
                double needed = member.Factor * member.Heard;
                if (needed > Ease)
                {
                    return false;
                }

                hasRisen |= needed > Settled * member.Share;
                member.Share = double.MaxNative(member.Share, needed);
            }
        }

        foreach (ref StepMember member in set)
        {
            member.Heard = lanes.Floor[member.Lane] + LoadOn(member.Lane);
            member.Room = (Ease / member.Factor) - member.Heard;
            if (member.Room < 0)
            {
                return false;
            }
        }

        return true;
    }

    private bool RequirementsHold(ref long steps)
    {
        for (int i = 0; i < requirementRoom.Length; i++)
        {
            requirementRoom[i] = Ease - LoadOn(lanes.Count + i);
            steps += 3 + Count;
            if (requirementRoom[i] < 0)
            {
                return false;
            }
        }

        return true;
    }

    private double LoadOn(int holder)
    {
        double load = 0;
        foreach (ref readonly StepMember member in Members)
        {
            load += lanes.LoadOn(holder, member.Lane) * member.Share;
        }

        return load;
    }

    /// <summary>The largest factor that a member might reach, by the reasoning of <see cref="WeighCandidates"/>.</summary>
    private double ReachOf(int index)
    {
        ReadOnlySpan<StepMember> set = Members;
        ref readonly StepMember own = ref set[index];
        double rise = Ease - own.Share;
        for (int i = 0; i < set.Length; i++)
        {
            rise = i == index ? rise : double.MinNative(rise, lanes.Leeway(set[i].Lane, own.Lane) * set[i].Room);
        }

        double heard = lanes.Floor[own.Lane];
        foreach (ref readonly StepMember other in set)
        {
            double answer = other.Factor * (other.Heard + (lanes.LoadOn(other.Lane, own.Lane) * rise));
            heard += lanes.LoadOn(own.Lane, other.Lane) * double.MaxNative(answer, other.Share);
        }

        return (own.Share + rise) * Ease / heard;
    }
}
