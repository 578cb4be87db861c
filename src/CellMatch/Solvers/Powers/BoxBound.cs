using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>The Lagrangian bound on a box: each option is paid for what it hears, and each carrier pays for what it causes.</summary>
/// <remarks>
/// <para>
/// Count only a part of each carrier's rise above the bottom of its range, which can only raise the rates. An option then hears between its quiet level
/// and a <i>reach</i>. It is paid in proportion, up to its <i>outlay</i> at the reach, and the carriers pay the same, so the sum is unchanged.
/// Now let each option choose what it hears. Its rate is convex in that, so it chooses one end. Its rate is concave in its carrier's share, so at each
/// end the best share has a closed form. The sum of these choices is a bound, for any outlays and parts.
/// </para>
/// <para>
/// An option loses nothing by an outlay of up to what it prefers the quiet end by. A carrier need be counted only so far that it would rather
/// stay at the bottom, which leaves more of each outlay to the others. Both are approached step by step.
/// </para>
/// </remarks>
internal sealed class BoxBound(BoxLevels levels)
{
    private const int Steps = 2;

    /// <summary>The part of the way to their aims that the multipliers go in a step, and the share of a carrier's first gain that it should pay.</summary>
    private const double StepLength = 0.8, PaidShare = 0.95;

    private readonly PowerProblem problem = levels.Problem;
    private readonly Doubles[] rises = new Doubles[levels.Problem.Blocks], harms = new Doubles[levels.Problem.Blocks], prices = new Doubles[levels.Problem.Blocks];
    private readonly Doubles[] reaches = new Doubles[levels.Problem.OptionBlocks], slopes = new Doubles[levels.Problem.OptionBlocks];

    /// <summary>By option, without its outlay: its worth at the quiet end, at the reach, and at the better of the two.</summary>
    private readonly (Doubles Quiet, Doubles Reached, Doubles Better)[] worths = new (Doubles, Doubles, Doubles)[levels.Problem.OptionBlocks];

    /// <summary>By carrier, the worth of its best choice.</summary>
    private readonly Doubles[] bests = new Doubles[levels.Problem.Blocks];

    public RowPrices Rows { get; } = new(levels);

    /// <summary>By carrier, the layer of its best option at the quiet end; -1 if it would rather be off.</summary>
    public Doubles[] Layers { get; } = new Doubles[levels.Problem.Blocks];

    /// <summary>By carrier, the share that it would then use.</summary>
    public Doubles[] Shares { get; } = new Doubles[levels.Problem.Blocks];

    /// <summary>The last bound.</summary>
    public double Value { get; private set; }

    /// <summary>Whether an answer in a measured box may beat the goal. If so, it rules out the choices that would not.</summary>
    public bool Admits(PowerBox box, double goal)
    {
        for (int step = 0; step < Steps; step++)
        {
            Value = SetPrices(box);
            Doubles sum = Doubles.Zero;
            for (int block = 0; block < bests.Length; block++)
            {
                sum += Choose(box, block);
            }

            Value += Kernels.Sum(sum);
            if (Value <= goal)
            {
                return false;
            }
        }

        RuleOutLosers(box, Vector256.Create(Value - goal));
        return true;
    }

    /// <summary>Sets what each carrier pays for a unit of its rise. Returns what the rows add to the bound.</summary>
    private double SetPrices(PowerBox box)
    {
        for (int block = 0; block < rises.Length; block++)
        {
            rises[block] = box.Counted[block] * (box.High[block] - box.Low[block]);
        }

        levels.Hearing.Write(0, rises, reaches);
        for (int at = 0; at < reaches.Length; at++)
        {
            Doubles quiet = levels.Quiet[at];
            reaches[at] = Min(levels.Loud[at], quiet + reaches[at]);

            // Within a shorter range the difference of its ends would be mostly rounding.
            Doubles range = reaches[at] - quiet;
            box.Outlays[at] &= levels.IsOpen[at] & AtMost(quiet * 1e-6, range);
            slopes[at] = box.Outlays[at] * Inverse(range);
        }

        levels.Harming.Write(0, slopes, harms);
        for (int block = 0; block < prices.Length; block++)
        {
            prices[block] = box.Counted[block] * harms[block];
        }

        return box.RowPrices.Length == 0 ? 0 : Rows.AddTo(prices, box);
    }

    /// <summary>Returns what some carriers add to the bound, and then moves their multipliers.</summary>
    private Doubles Choose(PowerBox box, int block)
    {
        Doubles low = box.Low[block], high = box.High[block], price = prices[block];
        Doubles inversePrice = Inverse(price);
        Doubles best = levels.IsOn[block] & Impossible, second = Impossible, bestQuiet = best;
        Doubles outlays = Doubles.Zero, layer = Doubles.Zero, bestLayer = -Doubles.One, bestShare = Doubles.Zero;
        for (int at = block; at < worths.Length; at += bests.Length, layer += Doubles.One)
        {
            Doubles weight = problem.Weights[at], least = levels.LeastShares[at], isOpen = levels.IsOpen[at];
            Doubles near = levels.Offsets[at], far = reaches[at] * problem.InverseSignals[at];
            Doubles nearShare = Min(high, Max(least, (weight * inversePrice) - near));
            Doubles farShare = Min(high, Max(least, (weight * inversePrice) - far));
            Doubles quiet = (weight * Nats(nearShare, near)) - (price * (nearShare - low)) - problem.Costs[at];
            Doubles reached = (weight * Nats(farShare, far)) - (price * (farShare - low)) - problem.Costs[at];
            Doubles better = Vector256.ConditionalSelect(isOpen, Max(quiet - box.Outlays[at], reached), Impossible);
            worths[at] = (quiet, reached, better);
            outlays += box.Outlays[at];
            second = Max(second, Min(best, better));
            best = Max(best, better);

            Doubles leads = isOpen & Vector256.GreaterThan(quiet, bestQuiet);
            bestQuiet = Vector256.ConditionalSelect(leads, quiet, bestQuiet);
            bestLayer = Vector256.ConditionalSelect(leads, layer, bestLayer);
            bestShare = Vector256.ConditionalSelect(leads, nearShare, bestShare);
        }

        bests[block] = best;
        Layers[block] = bestLayer;
        Shares[block] = bestShare;
        MoveMultipliers(box, block, second);
        return best + outlays;
    }

    private void MoveMultipliers(PowerBox box, int block, Doubles secondBest)
    {
        Doubles counted = Doubles.Zero;
        for (int at = block; at < worths.Length; at += bests.Length)
        {
            var (quiet, reached, better) = worths[at];
            Doubles otherChoice = Vector256.ConditionalSelect(Vector256.Equals(better, bests[block]), secondBest, bests[block]);
            Doubles free = Max(Doubles.Zero, quiet - Max(reached, otherChoice));
            box.Outlays[at] += (free - box.Outlays[at]) * StepLength;

            Doubles enough = problem.Weights[at] * PaidShare * Inverse((levels.Offsets[at] + box.Low[block]) * harms[block]);
            counted = Max(counted, Min(Doubles.One, enough) & levels.IsOpen[at]);
        }

        box.Counted[block] += (counted - box.Counted[block]) * StepLength;
    }

    private void RuleOutLosers(PowerBox box, Doubles slack)
    {
        for (int block = 0; block < bests.Length; block++)
        {
            Doubles needed = bests[block] - slack;
            levels.IsOn[block] |= Positive(needed);
            for (int at = block; at < worths.Length; at += bests.Length)
            {
                levels.IsOpen[at] &= AtMost(needed, worths[at].Better);
                box.Limits[at] &= levels.IsOpen[at];
            }
        }
    }
}
