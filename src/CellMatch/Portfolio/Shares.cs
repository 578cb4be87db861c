namespace CellMatch.Portfolio;

/// <summary>
/// Decides who goes next in a lane, from counted work alone. Setup comes first. Then each step of search earns the bounds some steps.
/// Among the searches, and among the bounds, the one that has been charged least goes next.
/// </summary>
internal sealed class Shares(BestKnown best)
{
    /// <summary>What a step of search earns the bounds: at least, at most, and at most when a proof is near.</summary>
    private const double LeastRate = 0.5, MostRate = 3, MostRateNearProof = 10;

    /// <summary>Gains win the searches more turns only once they add up to this share of the gap.</summary>
    private const double LeastGainInGaps = 0.04;

    /// <summary>A proof is near when the bound is within this share of the answer.</summary>
    private const double NearProof = 0.08;

    /// <summary>With the bound this share away no proof will come, so every gain counts.</summary>
    private const double NoProof = 0.2;

    /// <summary>The bound is stuck once it has had this multiple of the steps that its last gain took, and this many more.</summary>
    private const long StuckMultiple = 3, StepsBeforeStuck = 1_000_000_000;

    /// <summary>After its trial, a subsolver whose bound is not the tightest is charged this many times its work.</summary>
    private const long LaggardCharge = 4;

    /// <summary>With this many times the least gap, it is charged that twice over.</summary>
    private const double FarBehind = 2;

    private long searched;
    private long searchedAtGain = 1;
    private double valueAtGain = best.Criterion.NoAnswer;
    private long bounded;
    private long boundedAtGain;
    private double owedToBounds;

    /// <summary>The tightest bound that any of the lane's bounds has stated.</summary>
    private double leading = best.Criterion.NoBound;

    /// <summary>Null if nobody has work that is worth doing.</summary>
    public LaneMember? Next(List<LaneMember> members)
    {
        if (LeastCharged(members, Role.Setup) is { } setup)
        {
            return setup;
        }

        LaneMember? search = LeastCharged(members, Role.Search);
        if (LeastCharged(members, Role.Bound) is not { } bound)
        {
            return members.TrueForAll(member => member.LastTurn.IsStalled) ? null : search;
        }

        return search is not null && owedToBounds <= 0 ? search : bound;
    }

    /// <summary>Pays the bounds for a search that ran before the lane, as they are paid once the answer stands still.</summary>
    public void CountEarlierSearch(long steps) => owedToBounds += MostRate * steps;

    /// <summary>Charges a task that has just ended.</summary>
    public void Charge(LaneMember member, long steps, bool hasTightened)
    {
        member.Steps += steps;
        if (member.Role == Role.Search)
        {
            member.Charged += (long)(steps / member.LastTurn.Share);
            owedToBounds += steps * RateAfterSearch(steps);
        }
        else if (member.Role == Role.Bound)
        {
            leading = best.Criterion.Tighter(leading, member.Bound ?? leading);
            member.Charged += (long)(steps * ChargeOfBound(member) / member.LastTurn.Share);
            owedToBounds -= steps;
            bounded += steps;
            boundedAtGain = hasTightened ? bounded : boundedAtGain;
        }
    }

    /// <summary>The first in the list among equals.</summary>
    private static LaneMember? LeastCharged(List<LaneMember> members, Role role)
    {
        LaneMember? least = null;
        foreach (LaneMember member in members)
        {
            if (member.Role == role && (least is null || member.Charged < least.Charged))
            {
                least = member;
            }
        }

        return least;
    }

    private double DistanceTo(double value) => Math.Abs(value - best.Value);

    /// <summary>The bounds earn the more, the longer the answer has stood still. Far from a proof, a bound that is stuck too earns the least.</summary>
    private double RateAfterSearch(long steps)
    {
        searched += steps;
        bool isHopeless = DistanceTo(best.Bound) > NoProof * Math.Abs(best.Value);
        if (DistanceTo(valueAtGain) > (isHopeless ? 0 : LeastGainInGaps * DistanceTo(best.Bound)))
        {
            valueAtGain = best.Value;
            searchedAtGain = searched;
        }

        double stillness = (double)searched / searchedAtGain;
        bool isNearProof = DistanceTo(best.Bound) < NearProof * Math.Abs(best.Value);
        bool isStuck = bounded > (StuckMultiple * boundedAtGain) + StepsBeforeStuck;
        double mostRateFarFromProof = isStuck ? LeastRate : MostRate;
        return Math.Clamp(stillness - LeastRate, LeastRate, isNearProof ? MostRateNearProof : mostRateFarFromProof);
    }

    /// <summary>What a step counts as. A subsolver that lags keeps a share, since a bound may show no gain until its work ends.</summary>
    private long ChargeOfBound(LaneMember member)
    {
        double bound = member.Bound ?? best.Criterion.NoBound;
        if (member.Steps < member.Trial || bound == leading)
        {
            return 1;
        }

        return DistanceTo(bound) > FarBehind * DistanceTo(leading) ? LaggardCharge * LaggardCharge : LaggardCharge;
    }
}
