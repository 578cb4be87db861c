using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>Shrinks a box to the shares that an optimum can have.</summary>
/// <remarks>
/// The objective's slope in a share is the carrier's own gain, weight / (offset + share), less the <i>harm</i> to the others. Over a box the harm has a
/// least and a most. At an optimum the slope is not below 0, unless the share is as low as it may be. Nor is it above 0, unless it is as high as it may be, or
/// raising it would break a guard or a threshold. Besides, no share may take an option past its limit, or a guard past its budget.
/// </remarks>
internal sealed class BoxNarrowing(BoxLevels levels)
{
    /// <summary>Covers the rounding of a harm.</summary>
    private const double Margin = 1e-9;

    private readonly PowerProblem problem = levels.Problem;
    private readonly Doubles[] slopes = new Doubles[levels.Problem.OptionBlocks];
    private readonly Doubles[] leastHarms = new Doubles[levels.Problem.Blocks];

    /// <summary>By carrier, the reciprocal of the most that it may rise.</summary>
    private readonly Doubles[] tightness = new Doubles[levels.Problem.Blocks];

    /// <summary>By carrier, above 0 if a guard or another's threshold may stop its rise.</summary>
    public Doubles[] Blockers { get; } = new Doubles[levels.Problem.Blocks];

    /// <summary>By carrier, at full power.</summary>
    public Doubles[] MostHarms { get; } = new Doubles[levels.Problem.Blocks];

    /// <summary>By carrier, the most by which its own worth differs over its narrowed range.</summary>
    public Doubles[] Gains { get; } = new Doubles[levels.Problem.Blocks];

    /// <summary>The sum of the <see cref="Gains"/> as a share of what it was before.</summary>
    public double ShareLeft { get; private set; }

    /// <summary>False if a measured box holds no optimum.</summary>
    public bool Narrow(PowerBox box)
    {
        FindHarms(box);
        if (!FindRoom(box))
        {
            return false;
        }

        Doubles before = Doubles.Zero, after = Doubles.Zero;
        for (int block = 0; block < Gains.Length; block++)
        {
            before += GainOf(box, block);
            if (!Narrow(box, block))
            {
                return false;
            }

            Gains[block] = GainOf(box, block);
            after += Gains[block];
        }

        ShareLeft = Kernels.Sum(after) / Kernels.Sum(before);
        return true;
    }

    private void FindHarms(PowerBox box)
    {
        for (int at = 0; at < slopes.Length; at++)
        {
            Doubles far = levels.Loud[at] * problem.InverseSignals[at];
            Doubles least = Max(levels.LeastShares[at], levels.LeastSinrs[at] * far);
            slopes[at] = levels.IsTaken[at] & (problem.Weights[at] * least / ((least + far) * levels.Loud[at]));
        }

        levels.Harming.Write(0, slopes, leastHarms);
        for (int block = 0; block < Gains.Length; block++)
        {
            Doubles high = box.High[block];
            for (int at = block; at < slopes.Length; at += Gains.Length)
            {
                slopes[at] = levels.IsOpen[at] & (problem.Weights[at] * high / ((high + levels.Offsets[at]) * levels.Quiet[at]));
                slopes[at] = box.Kink?.HasAny(at) == true ? Max(slopes[at], box.Kink.SteepestSlope(at, levels.Quiet[at])) : slopes[at];
            }
        }

        levels.Harming.Write(0, slopes, MostHarms);
    }

    /// <summary>False if a guard breaks at the bottom of the box.</summary>
    private bool FindRoom(PowerBox box)
    {
        Array.Clear(tightness);
        for (int at = 0; at < slopes.Length; at++)
        {
            Doubles isLimited = levels.IsTaken[at] & AtMost(box.Limits[at], levels.Loud[at]);
            for (uint lanes = isLimited.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int option = (at * Width) + (int)uint.TrailingZeroCount(lanes);
                Tighten(problem.HeardBy(option), (Numbers(levels.Loud)[option] * Up) - Numbers(levels.Quiet)[option]);
            }
        }

        FindBlockingThresholds();
        foreach (Doubles[] guard in problem.Guards)
        {
            double room = Up - Dot(guard, box.Low);
            if (room <= 0)
            {
                return false;
            }

            Tighten(guard, room);
            bool mayBind = Dot(guard, box.High) >= 1 - Margin;
            for (int block = 0; mayBind && block < Blockers.Length; block++)
            {
                Blockers[block] += guard[block];
            }
        }

        return true;
    }

    private void Tighten(ReadOnlySpan<Doubles> loads, double room)
    {
        for (int block = 0; block < tightness.Length; block++)
        {
            tightness[block] = Max(tightness[block], loads[block] * (1 / room));
        }
    }

    private void FindBlockingThresholds()
    {
        if (!problem.HasThresholds)
        {
            Array.Clear(Blockers);
            return;
        }

        for (int at = 0; at < slopes.Length; at++)
        {
            Doubles mostNeeded = problem.Thresholds[at] * levels.Loudest[at] * problem.InverseSignals[at];
            slopes[at] = levels.IsOpen[at] & AtMost(levels.LeastShares[at], mostNeeded * (1 + Margin)) & problem.Thresholds[at];
        }

        levels.Harming.Write(0, slopes, Blockers);
    }

    /// <summary>False if a carrier must be on, and has no option left.</summary>
    private bool Narrow(PowerBox box, int block)
    {
        Doubles cap = Min(box.High[block], box.Low[block] + Inverse(tightness[block]));
        Doubles overLeastHarm = Inverse(leastHarms[block]) * (1 + Margin);
        Doubles overMostHarm = Vector256.AndNot(Inverse(MostHarms[block]) * (1 - Margin), Positive(Blockers[block]));
        Doubles lowest = Max(problem.LeastShares[block], box.Kink?.Low[block] ?? Doubles.Zero);
        Doubles highest = box.Kink?.High[block] ?? Doubles.One;
        Doubles isOn = levels.IsOn[block], low = Doubles.One, high = Doubles.Zero;
        for (int at = block; at < slopes.Length; at += Gains.Length)
        {
            Doubles far = levels.Loud[at] * problem.InverseSignals[at];
            Doubles mostNeeded = Max(lowest, problem.Thresholds[at] * far * Up);
            Doubles top = Min(cap, Max(mostNeeded, (problem.Weights[at] * overLeastHarm) - levels.Offsets[at]));
            Doubles leastWanted = Min(highest, (problem.Weights[at] * overMostHarm) - far);
            Doubles bottom = Max(levels.LeastShares[at], leastWanted);
            Doubles isOpen = levels.IsOpen[at] & AtMost(bottom, top * Up) & Positive(top);
            isOn |= problem.IsPlain[at] & Positive(leastWanted);
            low = Vector256.ConditionalSelect(isOpen, Min(low, bottom), low);
            high = Max(high, top & isOpen);
            levels.IsOpen[at] = isOpen;
            box.Limits[at] &= isOpen;
        }

        box.Low[block] = Min(low, high) & isOn;
        box.High[block] = high;
        return Vector256.AndNot(isOn, Positive(high)).ExtractMostSignificantBits() == 0;
    }

    private Doubles GainOf(PowerBox box, int block)
    {
        Doubles low = box.Low[block], range = box.High[block] - low, gain = Doubles.Zero;
        for (int at = block; at < slopes.Length; at += Gains.Length)
        {
            gain = Max(gain, levels.IsOpen[at] & (problem.Weights[at] * Nats(range, levels.Offsets[at] + low)));
        }

        return gain;
    }
}
