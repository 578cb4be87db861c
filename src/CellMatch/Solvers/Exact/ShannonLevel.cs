using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Exact.RateKernels;

namespace CellMatch.Solvers.Exact;

/// <summary>One set of carriers in a search: every lane's ratio and worth, each carrier's leading lane, and which carriers may still join.</summary>
internal sealed class ShannonLevel(ShannonLanes lanes, int guardCount)
{
    /// <summary>From this ratio on, having raised a lane's start makes no difference that a float could show.</summary>
    private const float ClearOfLeast = 1e8f * LeastRatio;

    // By lane. A lane past its limit is worth 0.
    public float[] Ratio { get; } = new float[lanes.Count];

    public float[] Worth { get; } = new float[lanes.Count];

    // By carrier: its leading lane, with that lane's ratio, weight and worth, and how far it leads the next.
    public int[] Leader { get; } = new int[lanes.Stride];

    public float[] LeaderRatio { get; } = new float[lanes.Stride];

    public float[] LeaderWeight { get; } = new float[lanes.Stride];

    public float[] Best { get; } = new float[lanes.Stride];

    public float[] Lead { get; } = new float[lanes.Stride];

    /// <summary>By carrier: <see cref="Best"/> for a candidate, and otherwise 0.</summary>
    public float[] Open { get; } = new float[lanes.Stride];

    /// <summary>By carrier, once <see cref="HasGains"/>: a candidate's worth less what it takes from the set at least, or 0.</summary>
    public float[] Gain { get; } = new float[lanes.Stride];

    public bool HasGains { get; set; }

    /// <summary>The share of its budget that each guard has left.</summary>
    public double[] GuardSlack { get; } = new double[guardCount];

    /// <summary>The sum of <see cref="Best"/> over the set.</summary>
    public float Value { get; set; }

    /// <summary>The value that the search was last told, in the network's weights.</summary>
    public double Told { get; set; }

    /// <summary>The candidate that the search is at; -1 before the first.</summary>
    public int Picked { get; set; }

    /// <summary>Works out the rest from the ratios. Candidates are the carriers that are above 0 in the row given and have a lane left.</summary>
    public void Evaluate(ReadOnlySpan<float> wereOpen)
    {
        int stride = lanes.Stride;
        for (int carrier = 0; carrier < stride; carrier += Width)
        {
            Vector512<float> best = default, second = default, weight = default, leaderRatio = Vector512<float>.One;
            Vector512<int> first = default;
            for (int lane = carrier; lane < Ratio.Length; lane += stride)
            {
                Vector512<float> ratio = At(Ratio, lane);
                Vector512<float> excess = At(lanes.Excess, lane) & Vector512.LessThan(ratio, Vector512.Create(ClearOfLeast));
                Vector512<float> worth = ((At(lanes.Weight, lane) * Rate(ratio)) + excess) & Vector512.LessThanOrEqual(ratio, At(lanes.Limit, lane));
                if (lanes.Cost is { } costs)
                {
                    worth = Vector512.MaxNative(worth - At(costs, lane), Vector512<float>.Zero);
                }

                Vector512<float> leads = Vector512.GreaterThan(worth, best);
                Put(Worth, lane, worth);
                second = Vector512.MaxNative(second, Vector512.MinNative(best, worth));
                best = Vector512.MaxNative(best, worth);
                weight = Vector512.ConditionalSelect(leads, At(lanes.Weight, lane), weight);
                leaderRatio = Vector512.ConditionalSelect(leads, ratio, leaderRatio);
                first = Vector512.ConditionalSelect(leads.AsInt32(), Vector512.Create(lane), first);
            }

            (first + Vector512<int>.Indices).CopyTo(Leader, carrier);
            Put(LeaderRatio, carrier, leaderRatio);
            Put(LeaderWeight, carrier, weight);
            Put(Best, carrier, best);
            Put(Lead, carrier, best - second);
            Put(Open, carrier, best & Positive(At(wereOpen, carrier)));
        }

        HasGains = false;
        Picked = -1;
    }

    /// <summary>Ends a carrier's time as a candidate.</summary>
    public void Close(int carrier)
    {
        Open[carrier] = 0;
        Gain[carrier] = 0;
    }
}
