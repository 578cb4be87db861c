using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>
/// A subproblem's options in single precision. A lane's ratio is its gap times noise plus interference, over its signal, so its rate
/// is log2(1 + 1 / ratio). Lanes come in ranks: rank r holds the r-th option of every carrier, so a carrier's best is a maximum down a
/// column. Whatever does not fit a float is changed in the direction that overrates a lane.
/// </summary>
internal sealed class ShannonLanes
{
    /// <summary>The ratio of a lane that is out, above every limit.</summary>
    public const float Out = 1e24f;

    /// <summary>Caps the memory of the loads at about 130 MB.</summary>
    private const long MostLoads = 1 << 24;

    /// <summary>A limit is eased by this share, which is more than a sum of floats can be off.</summary>
    private const double LimitEase = 1e-4;

    /// <summary>A cost is eased by this share, which is more than the error of a worth that it nearly cancels.</summary>
    private const double CostEase = 2e-3;

    /// <summary>Smaller numbers would lead to subnormal ones.</summary>
    private const double LeastLoad = 1e-37, LeastWeight = 1e-16;

    /// <summary>From this ratio on, a rate is in inverse proportion to it, to within less than a float's rounding.</summary>
    private const double MostStart = 1e8;

    /// <summary>A load counts up to this, so that those of all carriers stay below the largest limit, and that below <see cref="Out"/>.</summary>
    private const double MostLoad = 1e17, MostLimit = 1e22;

    private readonly float[] byLane, byCarrier;

    public ShannonLanes(LinkTable table, Subproblem problem, Scratch scratch)
    {
        CarrierCount = problem.CarrierCount;
        Stride = RateKernels.Padded(CarrierCount);
        Count = RanksOf(problem) * Stride;
        Start = scratch.Filled(Count, Out);
        Limit = scratch.Filled(Count, 0f);
        Weight = scratch.Filled(Count, 0f);
        Excess = scratch.Filled(Count, 0f);
        Cost = table.Network.Handover is null ? null : scratch.Filled(Count, 0f);
        byLane = scratch.Filled(Count * Stride, 0f);
        byCarrier = scratch.Filled(CarrierCount * Count, 0f);
        for (int option = 0; option < problem.FirstOption(CarrierCount); option++)
        {
            Unit = Math.Max(Unit, problem[option].Weight);
        }

        for (int carrier = 0; carrier < CarrierCount; carrier++)
        {
            ReadOnlySpan<Option> options = problem.OptionsOf(carrier);
            for (int rank = 0; rank < options.Length; rank++)
            {
                Fill((rank * Stride) + carrier, table, table[options[rank].Link], problem.Loads(options[rank]));
            }
        }
    }

    public int CarrierCount { get; }

    /// <summary>The length of a rank, padding included.</summary>
    public int Stride { get; }

    public int Count { get; }

    /// <summary>The worth of the best link alone, which all worths here are shares of.</summary>
    public double Unit { get; }

    /// <summary>Whether the carriers could push some lane past its limit.</summary>
    public bool LimitsBind { get; private set; }

    /// <summary>By lane: its ratio with every carrier off, and the largest at which it may still hold.</summary>
    public float[] Start { get; }

    public float[] Limit { get; }

    /// <summary>By lane: what a unit of its rate is worth.</summary>
    public float[] Weight { get; }

    /// <summary>By lane: the worth that was cut off if its start had to be raised to <see cref="RateKernels.LeastRatio"/>.</summary>
    public float[] Excess { get; }

    /// <summary>By lane: a little less than what it pays for a handover. Null if none does.</summary>
    public float[]? Cost { get; }

    public static bool Fit(Subproblem problem) => (long)RanksOf(problem) * RateKernels.Padded(problem.CarrierCount) * RateKernels.Padded(problem.CarrierCount) <= MostLoads;

    /// <summary>What each carrier adds to a lane's ratio.</summary>
    public ReadOnlySpan<float> LoadsOn(int lane) => byLane.AsSpan(lane * Stride, Stride);

    /// <summary>What a carrier adds to each lane's ratio.</summary>
    public ReadOnlySpan<float> LoadsOf(int carrier) => byCarrier.AsSpan(carrier * Count, Count);

    private static int RanksOf(Subproblem problem)
    {
        int ranks = 1;
        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            ranks = Math.Max(ranks, problem.OptionsOf(carrier).Length);
        }

        return ranks;
    }

    private void Fill(int lane, LinkTable table, in Link link, ReadOnlySpan<double> shares)
    {
        double scale = table.Rules.Rate!.Gap.GetValueOrDefault().Linear / link.Signal;

        // A faint lane is worth the same with its ratios and its weight divided alike, and then fits a float.
        double divisor = Math.Max(1, table.Floor(link.User) * scale / MostStart);
        scale /= divisor;
        double start = table.Floor(link.User) * scale;
        double weight = Math.Max(LeastWeight, table.Network.WeightOf(link.User, link.Cell) / Unit / divisor);
        Start[lane] = (float)Math.Max(start, RateKernels.LeastRatio);
        Limit[lane] = (float)(Math.Clamp(link.Ceiling * scale, RateKernels.LeastRatio, MostLimit) * (1 + LimitEase));
        Weight[lane] = (float)weight;
        Excess[lane] = start < RateKernels.LeastRatio ? (float)(weight * Math.Log2(RateKernels.LeastRatio / start)) : 0;
        Cost?[lane] = (float)(table.Network.HandoverCostOf(link.User, link.Cell) / Unit * (1 - CostEase));
        LimitsBind |= Kernels.Sum(shares) > 1;
        for (int carrier = 0; carrier < CarrierCount; carrier++)
        {
            double load = shares[carrier] * link.Budget * scale;
            float rounded = load < LeastLoad ? 0 : (float)Math.Min(load, MostLoad);
            byLane[(lane * Stride) + carrier] = rounded;
            byCarrier[(carrier * Count) + lane] = rounded;
        }
    }
}
