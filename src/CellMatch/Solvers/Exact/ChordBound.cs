using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Exact.RateKernels;

namespace CellMatch.Solvers.Exact;

/// <summary>Lower bounds on the rate that candidates take from a set's links and from each other, linear in which candidates join.</summary>
/// <remarks>
/// A rate is convex in the interference, so between none of the candidates and all of them it lies below the chord: each
/// candidate takes at least the chord's slope times its load. Counting less of a load only understates the loss, and cutting the
/// loudest steepens the chord. A carrier that has other lanes loses no more than its lead over the next, which keeps the loss concave.
/// Among candidates a loss m needs both ends on, and m · x · y ≥ λ (x + y - 1) for any λ from 0 to m. While the λ at each candidate
/// sum to at most its gain, the sum of the gains less the sum of the λ is still a bound.
/// </remarks>
internal sealed class ChordBound(ShannonLanes lanes, Scratch scratch)
{
    /// <summary>A load counts up to this multiple of the ratio that it adds to. Anything from 4 to 40 does nearly as well.</summary>
    private const float LoudestLoad = 10;

    /// <summary>A chord spans at least this share of its ratio, which keeps its slope finite.</summary>
    private const float ShortestChord = 1e-3f;

    private readonly int stride = lanes.Stride;

    /// <summary>A row of cut loads for each victim.</summary>
    private readonly float[] loads = scratch.Take<float>(lanes.CarrierCount * lanes.Stride);

    // By carrier.
    private readonly float[] total = scratch.Filled(lanes.Stride, 0f), slope = scratch.Take<float>(lanes.Stride), spent = scratch.Take<float>(lanes.Stride);
    private readonly int[] rivals = scratch.Take<int>(lanes.Stride);

    public long Steps { get; private set; }

    /// <summary>Sets each candidate's gain.</summary>
    public void SetGains(ShannonLevel level, ReadOnlySpan<int> members)
    {
        DrawChords(level, members, level.Open);
        for (int carrier = 0; carrier < stride; carrier += Width)
        {
            Put(level.Gain, carrier, Vector512.MaxNative(At(level.Open, carrier) - Taken(members, carrier), Vector512<float>.Zero));
        }

        level.HasGains = true;
    }

    /// <summary>What can be taken off the sum of the gains for what the candidates do to each other: at most half of it.</summary>
    public float Rivalry(ShannonLevel level)
    {
        ReadOnlySpan<int> victims = rivals.AsSpan(0, ListPositive(level.Gain, rivals));
        DrawChords(level, victims, level.Gain);

        // Each candidate spends the same share of every loss that it has a part in, and each loss gets the smaller share of its two ends.
        for (int carrier = 0; carrier < stride; carrier += Width)
        {
            Vector512<float> involved = Taken(victims, carrier) + (At(slope, carrier) * At(total, carrier));
            Vector512<float> gain = At(level.Gain, carrier);
            Put(spent, carrier, (gain / Vector512.MaxNative(involved, gain)) & Positive(gain));
        }

        Vector512<float> sum = default;
        for (int i = 0; i < victims.Length; i++)
        {
            var own = Vector512.Create(spent[victims[i]]);
            Vector512<float> row = default;
            for (int carrier = 0; carrier < stride; carrier += Width)
            {
                row += At(loads, (i * stride) + carrier) * Vector512.MinNative(At(spent, carrier), own);
            }

            sum += row * slope[victims[i]];
        }

        return Sum(sum);
    }

    /// <summary>Sets the victims' cut loads from the carriers that are above 0 in a row, their totals, and the slopes of their chords.</summary>
    private void DrawChords(ShannonLevel level, ReadOnlySpan<int> victims, ReadOnlySpan<float> sources)
    {
        Span<float> cut = loads;
        for (int i = 0; i < victims.Length; i++)
        {
            int victim = victims[i];
            ReadOnlySpan<float> row = lanes.LoadsOn(level.Leader[victim]);
            var loudest = Vector512.Create(LoudestLoad * level.LeaderRatio[victim]);
            Vector512<float> sum = default;
            for (int carrier = 0; carrier < row.Length; carrier += Width)
            {
                Vector512<float> load = Vector512.MinNative(At(row, carrier), loudest) & Positive(At(sources, carrier));
                Put(cut, (i * row.Length) + carrier, load);
                sum += load;
            }

            total[victim] = Sum(sum);
        }

        for (int carrier = 0; carrier < stride; carrier += Width)
        {
            Vector512<float> ratio = At(level.LeaderRatio, carrier);
            Vector512<float> span = Vector512.MaxNative(At(total, carrier), ratio * ShortestChord);
            Vector512<float> loss = At(level.LeaderWeight, carrier) * (Rate(ratio) - Rate(ratio + span));
            Put(slope, carrier, Vector512.MaxNative(Vector512.MinNative(loss, At(level.Lead, carrier)), Vector512<float>.Zero) / span);
        }

        Steps += ((victims.Length + 4) * (4 + (3 * stride / Width))) + 30;
    }

    /// <summary>What each of a vector of carriers takes from the victims at least.</summary>
    private Vector512<float> Taken(ReadOnlySpan<int> victims, int carrier)
    {
        Vector512<float> taken = default;
        for (int i = 0; i < victims.Length; i++)
        {
            taken += At(loads, (i * stride) + carrier) * slope[victims[i]];
        }

        return taken;
    }
}
