using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>One share that stands for a carrier's whole range, at a rate that is a little too high.</summary>
/// <remarks>
/// <para>
/// The other links' rates are convex in a carrier's share, and its own is concave. Replace its own by the tangents at the two ends of the range, which
/// lie above it. The objective is then convex on each side of a share between them, the kink, and so is highest there or at an end. An end
/// matters only if the carrier cannot go beyond it: otherwise an optimum there has a slope of 0, and the kink is no worse. The tangents add a
/// <i>bonus</i> of the second order to the rate, where a range of shares would add an error of the first.
/// </para>
/// <para>
/// What is left is a problem of its own, whose optimum is no lower: the other carriers keep to the box as it then was. If one of its answers beats the
/// goal only by its bonuses, the kink with the largest has <i>failed</i>. All boxes under it are then dropped, and each half of its range gets a kink.
/// </para>
/// </remarks>
internal sealed class Kink
{
    /// <summary>The kink lies where the tangents meet if the option hears this many times its least, as it will once more carriers are on.</summary>
    private const double LikelyLoudness = 1.5;

    private readonly PowerProblem problem;
    private readonly PowerBox origin;
    private readonly int option;
    private readonly double offset;

    /// <summary>By option, for this kink and the earlier ones: the ends of the range and the share between them. All 0 for other options.</summary>
    private readonly Doubles[] lowers, uppers, shares;

    /// <param name="problem">The problem.</param>
    /// <param name="origin">The box, which must not change any more.</param>
    /// <param name="option">The only one of its carrier.</param>
    /// <param name="range">Some of the carrier's shares.</param>
    /// <param name="offset">The option's least.</param>
    public Kink(PowerProblem problem, PowerBox origin, int option, (double Lower, double Upper) range, double offset)
    {
        this.problem = problem;
        this.origin = origin;
        this.option = option;
        this.offset = offset;
        lowers = Earlier is null ? new Doubles[problem.OptionBlocks] : [.. Earlier.lowers];
        uppers = Earlier is null ? new Doubles[problem.OptionBlocks] : [.. Earlier.uppers];
        shares = Earlier is null ? new Doubles[problem.OptionBlocks] : [.. Earlier.shares];
        Numbers(lowers)[option] = range.Lower;
        Numbers(uppers)[option] = range.Upper;
        Numbers(shares)[option] = Meeting(range.Lower, range.Upper, LikelyLoudness * offset);
        Low = [.. origin.Low];
        High = [.. origin.High];
        Numbers(Low)[problem.CarrierOf(option)] = Numbers(shares)[option];
        Numbers(High)[problem.CarrierOf(option)] = Numbers(shares)[option];
    }

    public Kink? Earlier => origin.Kink;

    /// <summary>By carrier, the shares that the problem under it allows.</summary>
    public Doubles[] Low { get; }

    public Doubles[] High { get; }

    /// <summary>The round of the search in which it was made. Until that ends, all its boxes are in one stack.</summary>
    public int Round { get; init; }

    /// <summary>The box of the problem under it. What the options may hear was found for another problem, and is forgotten.</summary>
    public PowerBox NewBox()
    {
        PowerBox box = origin.Copy();
        box.Kink = this;
        Low.CopyTo(box.Low, 0);
        High.CopyTo(box.High, 0);
        foreach (ref Doubles limit in box.Limits.AsSpan())
        {
            limit = Positive(limit) & Vector256.Create(PowerBox.NoLimit);
        }

        return box;
    }

    /// <summary>The boxes that take the place of a failed kink's.</summary>
    public PowerBox[] Halves(int round)
    {
        double lower = Numbers(lowers)[option], upper = Numbers(uppers)[option];
        double middle = lower + ((upper - lower) / (1 + Math.Sqrt((offset + upper) / (offset + lower))));
        return [Over(lower, middle), Over(middle, upper)];

        PowerBox Over(double from, double to) => new Kink(problem, origin, option, (from, to), offset) { Round = round }.NewBox();
    }

    /// <summary>The sum of the bonuses while the options hear this much. Each falls as its option hears more.</summary>
    public double Bonus(Doubles[] heard)
    {
        Doubles sum = Doubles.Zero;
        for (int at = 0; at < heard.Length; at++)
        {
            sum += HasAny(at) ? BonusAt(at, heard[at]) : Doubles.Zero;
        }

        return Kernels.Sum(sum);
    }

    /// <summary>The one with the largest bonus, of this and the earlier ones.</summary>
    public Kink Largest(Doubles[] heard) => Chain().MaxBy(kink => BonusAt(kink.option / Width, heard[kink.option / Width])[kink.option % Width])!;

    /// <summary>Whether any option of a block has this kink or an earlier one.</summary>
    public bool HasAny(int at) => uppers[at] != Doubles.Zero;

    public bool IsUnder(Kink other) => this == other || (Earlier?.IsUnder(other) ?? false);

    /// <summary>The most that some options' worths fall, bonus and all, for each further unit that they hear; 0 for those without a kink.</summary>
    public Doubles SteepestSlope(int at, Doubles quiet)
    {
        Doubles near = quiet * problem.InverseSignals[at];
        return problem.Weights[at] * Max(SlopeOf(lowers[at]), SlopeOf(uppers[at])) / quiet;

        Doubles SlopeOf(Doubles end) => ((shares[at] * near) + (end * end)) / (near + end) / (near + end);
    }

    private static double Meeting(double lower, double upper, double offset)
    {
        double rise = (upper - lower) / (offset + lower);
        double part = rise < 1e-3 ? 0.5 : (((1 + rise) * Math.Log(1 + rise)) - rise) / (rise * rise);
        return lower + (part * (upper - lower));
    }

    private IEnumerable<Kink> Chain() => Earlier?.Chain().Prepend(this) ?? [this];

    private Doubles BonusAt(int at, Doubles heard)
    {
        Doubles near = heard * problem.InverseSignals[at];
        Doubles below = shares[at] - lowers[at], above = uppers[at] - shares[at];
        Doubles ofLower = (below / (near + lowers[at])) - Nats(below, near + lowers[at]);
        Doubles ofUpper = Nats(above, near + shares[at]) - (above / (near + uppers[at]));
        return problem.Weights[at] * Max(ofLower, ofUpper);
    }
}
