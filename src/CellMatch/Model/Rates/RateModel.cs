using System.Globalization;

namespace CellMatch;

/// <summary>A link's rate as a rising function of its SINR: Shannon's formula with a gap, or a table. Immutable, and equal to any with the same rates.</summary>
public sealed class RateModel : IEquatable<RateModel>
{
    internal const string ShannonName = "shannon", TableName = "table";

    /// <summary>Each step is a link of its own to the solvers, so their memory grows with this.</summary>
    internal const int MostSteps = 256;

    /// <summary>The range of a table's rates above 0. With it no product of weights and a rate leaves the range of a double.</summary>
    internal const double LeastRate = 1e-12, MostRate = 1e15;

    internal const double MostGapDb = 100;

    /// <summary>The threshold of a network that has none, since rates need none. No rate worth having is reached below it.</summary>
    internal const double NoThresholdDb = -200;

    /// <summary>Just below this, 1 + x rounds to 1.</summary>
    private const double LeastAddend = 1.110224e-16;

    private readonly double[] stepSinr, stepRate;

    /// <summary>Whether Shannon's formula rounds 1 + SINR / gap first. See <see cref="WithRoundedSum"/>.</summary>
    private readonly bool roundsSum;

    private RateModel(string name, string? unit, Ratio? gap, RateStep[] steps, bool roundsSum = false)
    {
        this.roundsSum = roundsSum;
        Name = name;
        Unit = unit;
        Gap = gap;
        Steps = new ValueList<RateStep>(steps);
        stepSinr = Array.ConvertAll(steps, step => step.Sinr.Linear);
        stepRate = Array.ConvertAll(steps, step => step.Rate);
        LeastSinr = gap is not Ratio given ? stepSinr[0] : roundsSum ? LeastAddend * given.Linear : 0;
    }

    /// <summary>The 15 CQIs of LTE up to 64-QAM, in bit/s/Hz, at the SINRs of ns-3's LTE module.</summary>
    public static RateModel LteCqi => BuiltInRates.LteCqi;

    /// <summary>The 15 CQIs of NR up to 256-QAM, in bit/s/Hz, at SINRs by the same formula.</summary>
    public static RateModel NrCqi => BuiltInRates.NrCqi;

    /// <summary>MCS 0 to 13 of Wi-Fi 7 at 20 MHz and one stream, in Mb/s, at the SINRs that the standard's sensitivities imply.</summary>
    public static RateModel WifiMcs => BuiltInRates.WifiMcs;

    /// <summary>MCS 6 to 13 of the same, with the SINRs and rates that mapc-optimal uses for coordinated spatial reuse.</summary>
    public static RateModel WifiMapc => BuiltInRates.WifiMapc;

    /// <summary>The tables that go by name.</summary>
    internal static IReadOnlyList<RateModel> BuiltIn => BuiltInRates.All;

    /// <summary>Its name on the command line and in results: <c>shannon</c>, a built-in table's, or <c>table</c> for one of your own.</summary>
    internal string Name { get; }

    /// <summary>The unit of its rates; null for a table of your own.</summary>
    public string? Unit { get; }

    /// <summary>What Shannon's formula divides the SINR by; null for a table.</summary>
    internal Ratio? Gap { get; }

    /// <summary>A table's steps, by rising SINR and rate; none for Shannon's formula.</summary>
    public IReadOnlyList<RateStep> Steps { get; }

    /// <summary>Every name that <see cref="Find"/> knows.</summary>
    internal static IEnumerable<string> Names => BuiltIn.Select(table => table.Name).Prepend(ShannonName);

    internal bool IsShannon => stepSinr.Length == 0;

    /// <summary>No lower SINR has a rate above 0.</summary>
    internal double LeastSinr { get; }

    internal ReadOnlySpan<double> StepSinrs => stepSinr;

    internal ReadOnlySpan<double> StepRates => stepRate;

    /// <summary>log2(1 + SINR), in bit/s/Hz.</summary>
    internal static RateModel Shannon() => Shannon(Ratio.FromDb(0));

    /// <summary>log2(1 + SINR / gap), in bit/s/Hz.</summary>
    /// <param name="gap">How far real coding falls short of capacity, from 0 to 100 dB.</param>
    /// <exception cref="ArgumentOutOfRangeException">The gap is outside that range.</exception>
    public static RateModel Shannon(Ratio gap) => gap.Db is >= 0 and <= MostGapDb
        ? new RateModel(ShannonName, BuiltInRates.SpectralEfficiency, gap, [])
        : throw new ArgumentOutOfRangeException(nameof(gap), gap, "The SNR gap must be from 0 to 100 dB.");

    /// <summary>The highest rate whose SINR is met, and 0 below the first step. Steps that add nothing to the one before are left out.</summary>
    /// <param name="steps">At most 256, by rising SINR. A rate is 0 or from 1e-12 to 1e15, and never falls.</param>
    /// <exception cref="ArgumentException">The steps are out of order or out of range, or none has a rate above 0.</exception>
    public static RateModel FromTable(IEnumerable<RateStep> steps)
    {
        ArgumentNullException.ThrowIfNull(steps);
        return FromTable(TableName, null, [.. steps.Take(MostSteps + 1)]);
    }

    /// <summary>The rate of a link with this SINR.</summary>
    public double RateAt(Ratio sinr) => Of(new LinkLevels(sinr.Linear, 0, 1));

    /// <inheritdoc/>
    public bool Equals(RateModel? other) => other is not null && Gap == other.Gap && Steps.Equals(other.Steps);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as RateModel);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Gap, Steps);

    /// <summary>The name, and the gap if there is one.</summary>
    public override string ToString() => Gap is { Db: > 0 } gap ? string.Create(CultureInfo.InvariantCulture, $"{Name} with a gap of {gap}") : Name;

    /// <summary>Shannon's formula or the built-in table of this name; null if there is none.</summary>
    internal static RateModel? Find(string name) => name == ShannonName ? Shannon() : BuiltIn.FirstOrDefault(table => table.Name == name);

    internal static RateModel FromTable(string name, string? unit, RateStep[] steps)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            if (FaultOf(steps, i) is string fault)
            {
                throw new ArgumentException($"Step {i + 1} of the rate table: {fault}", nameof(steps));
            }
        }

        RateStep[] rising = [.. steps.Where((step, i) => step.Rate > (i == 0 ? 0 : steps[i - 1].Rate))];
        return rising.Length > 0 ? new RateModel(name, unit, null, rising) : throw new ArgumentException("The rate table has no rate above 0.", nameof(steps));
    }

    /// <summary>What is wrong with a step, given those before it; null if nothing is.</summary>
    internal static string? FaultOf(IReadOnlyList<RateStep> steps, int index)
    {
        var (sinr, rate) = steps[index];
        if (index >= MostSteps)
        {
            return $"A table has at most {MostSteps} steps.";
        }

        if (!(Math.Abs(sinr.Db) <= Decibels.Limit))
        {
            return "The SINR must be from -500 to 500 dB.";
        }

        if (rate is not (0 or (>= LeastRate and <= MostRate)))
        {
            return string.Create(CultureInfo.InvariantCulture, $"The rate {rate} is {(rate < 0 ? "negative" : "neither 0 nor from 1e-12 to 1e15")}.");
        }

        if (index > 0 && sinr.Linear <= steps[index - 1].Sinr.Linear)
        {
            return string.Create(CultureInfo.InvariantCulture, $"The steps are out of order: {sinr.Db} dB is not above the {steps[index - 1].Sinr.Db} dB before it.");
        }

        return index > 0 && rate < steps[index - 1].Rate
            ? string.Create(CultureInfo.InvariantCulture, $"The steps are out of order: the rate {rate} is below the {steps[index - 1].Rate} before it.")
            : null;
    }

    /// <summary>A table that serves the same links and never gives more: this one, or a coarse staircase under Shannon's curve.</summary>
    internal RateModel AsTable()
    {
        if (Gap is not Ratio gap)
        {
            return this;
        }

        // The first step lies below every threshold, and the second takes its place in a network without one.
        double[] ratios = [1e-6, 0.01, 0.07, 0.25, 0.5, 1, 2, 4, 8, 20, 100, 500, 1e4, 1e6];
        double[] sinrs = [0.1 / Decibels.LinearLimit, Decibels.ToLinear(NoThresholdDb), .. Array.ConvertAll(ratios, ratio => ratio * gap.Linear)];
        return new RateModel(TableName, Unit, null, Array.ConvertAll(sinrs, sinr => new RateStep(Ratio.FromLinear(sinr), RateAt(Ratio.FromLinear(sinr)))));
    }

    /// <summary>Shannon's formula as the first release worked it out, losing digits at a low SINR, to check the figures in its files. A table is itself.</summary>
    internal RateModel WithRoundedSum() => IsShannon ? new RateModel(Name, Unit, Gap, [], roundsSum: true) : this;

    /// <summary>The one definition of a link's rate.</summary>
    internal double Of(in LinkLevels levels)
    {
        if (IsShannon)
        {
            double ratio = levels.Sinr / Gap.GetValueOrDefault().Linear;
            return roundsSum ? Math.Log2(1 + ratio) : Logarithm.Base2OfOnePlus(ratio);
        }

        int step = StepOf(levels);
        return step < 0 ? 0 : stepRate[step];
    }

    /// <summary>The highest step of a table that a link reaches, judged as a threshold is; -1 for none.</summary>
    internal int StepOf(in LinkLevels levels)
    {
        var condition = new LinkCondition(null);
        int step = 0;
        while (step < stepSinr.Length && condition.Holds(LinkCondition.Ceiling(levels.Signal, stepSinr[step]), levels.Noise, levels.Interference))
        {
            step++;
        }

        return step - 1;
    }
}
