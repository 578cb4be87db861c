using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Annealing;

/// <summary>The rates of a <see cref="LoadMatrix"/>'s lanes under their loads, in single precision. They only guide a search.</summary>
internal sealed class LaneRates
{
    /// <summary>Of a longer table only this many steps are used, the first among them.</summary>
    private const int MostSteps = 16;

    /// <summary>By rising step of a table: the largest such ratio that reaches it, and its rate. Empty under Shannon rates.</summary>
    private readonly (float Ratio, float Rate)[] steps;

    public LaneRates(LoadMatrix matrix, RateModel rate, Scratch scratch)
    {
        Start = scratch.Aligned<float>(matrix.LaneCount);
        Slope = scratch.Aligned<float>(matrix.LaneCount);
        Span<float> start = Start;
        Span<float> slope = Slope;
        start.Fill(1);
        slope.Clear();
        for (int lane = 0; lane < matrix.LaneCount; lane++)
        {
            if (matrix.CandidateOfLane[lane] >= 0)
            {
                ref readonly Link link = ref matrix.Candidates[matrix.CandidateOfLane[lane]].Link;
                double scale = (rate.Gap?.Linear ?? 1) / link.Signal;
                start[lane] = (float)Math.Clamp(scale * matrix.Candidates.Floors[link.User], RateKernels.LeastRatio, RateKernels.MostRatio / 2);
                slope[lane] = (float)Math.Clamp(scale * matrix.UnitOfLane[lane], RateKernels.LeastRatio, RateKernels.MostRatio / 2 / int.MaxValue);
            }
        }

        int length = rate.StepSinrs.Length;
        steps = new (float, float)[Math.Min(length, MostSteps)];
        for (int i = 0; i < steps.Length; i++)
        {
            int step = i == 0 ? 0 : i * (length - 1) / (steps.Length - 1);
            steps[i] = (i == 0 ? float.PositiveInfinity : (float)(1 / rate.StepSinrs[step]), (float)rate.StepRates[step]);
        }
    }

    public bool IsShannon => steps.Length == 0;

    /// <summary>The work of finding the rates of one vector.</summary>
    public int StepsEachVector => IsShannon ? 6 : 2 + (steps.Length / 2);

    /// <summary>By lane: the reciprocal of its SINR without load. Under Shannon rates it includes the gap.</summary>
    public ArraySegment<float> Start { get; }

    /// <summary>By lane: what a unit of load adds to that.</summary>
    public ArraySegment<float> Slope { get; }

    /// <summary>The rates of a vector of lanes, whether or not they hold.</summary>
    public Vector512<float> At(int lane, Vector512<int> loads)
    {
        Vector512<float> ratio = RateKernels.At(Start, lane) + (Vector512.ConvertToSingle(loads) * RateKernels.At(Slope, lane));
        return IsShannon ? RateKernels.Rate(ratio) : ByTable(ratio);
    }

    /// <summary>The rates at these reciprocals of the SINR, and at least the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> ByTable(Vector512<float> ratio)
    {
        Vector512<float> rates = default;
        foreach (var (most, rate) in steps)
        {
            rates = Vector512.ConditionalSelect(Vector512.LessThanOrEqual(ratio, Vector512.Create(most)), Vector512.Create(rate), rates);
        }

        return rates;
    }
}
