using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>What each option may hear within a box, and what any answer there needs in order to beat a goal. The later steps of a node read this.</summary>
/// <remarks>
/// No carrier is worth more than its best option at the top of its range, with all others at the bottom of theirs. The sum of these is a bound.
/// Each carrier must give what the others cannot, which sets its least SINR, and so its least share and the most that it may hear.
/// </remarks>
internal sealed class BoxLevels(PowerProblem problem)
{
    private readonly Doubles[] optionTops = new Doubles[problem.OptionBlocks], carrierTops = new Doubles[problem.Blocks];

    public PowerProblem Problem => problem;

    /// <summary>From shares by carrier, what each option hears.</summary>
    public RowSums Hearing { get; } = new(problem.ByCarrier, problem.OptionBlocks);

    /// <summary>From a loss for each unit that an option hears, what each carrier costs the others at full power.</summary>
    public RowSums Harming { get; } = new(problem.ByOption, problem.Blocks);

    /// <summary>By option, the least that it hears, with the noise.</summary>
    public Doubles[] Quiet { get; } = new Doubles[problem.OptionBlocks];

    /// <summary>By option, the most that it hears anywhere in the box.</summary>
    public Doubles[] Loudest { get; } = new Doubles[problem.OptionBlocks];

    /// <summary>By option, the most in an answer that beats the goal.</summary>
    public Doubles[] Loud { get; } = new Doubles[problem.OptionBlocks];

    /// <summary>By option, its offset when it is <see cref="Quiet"/>.</summary>
    public Doubles[] Offsets { get; } = new Doubles[problem.OptionBlocks];

    /// <summary>By option, the least share over its offset if it is taken.</summary>
    public Doubles[] LeastSinrs { get; } = new Doubles[problem.OptionBlocks];

    /// <summary>By option, the least share if it is taken.</summary>
    public Doubles[] LeastShares { get; } = new Doubles[problem.OptionBlocks];

    /// <summary>By option, whether it may be taken.</summary>
    public Doubles[] IsOpen { get; } = new Doubles[problem.OptionBlocks];

    /// <summary>By option, whether it must be.</summary>
    public Doubles[] IsTaken { get; } = new Doubles[problem.OptionBlocks];

    /// <summary>By carrier, whether it must be on.</summary>
    public Doubles[] IsOn { get; } = new Doubles[problem.Blocks];

    /// <summary>The most that the box's kinks add to the true rates.</summary>
    public double Bonus { get; private set; }

    /// <summary>False if no answer in the box beats the goal.</summary>
    public bool Measure(PowerBox box, double goal)
    {
        Hearing.Write(1, box.Low, Quiet);
        Bonus = box.Kink?.Bonus(Quiet) ?? 0;
        double slack = SumTops(box) + Bonus - goal;
        if (slack <= 0)
        {
            return false;
        }

        Hearing.Write(1, box.High, Loudest);
        for (int block = 0; block < carrierTops.Length; block++)
        {
            Require(box, block, carrierTops[block] - Vector256.Create(slack));
        }

        return !problem.HasSharedUsers || RuleOutRivals(box);
    }

    private double SumTops(PowerBox box)
    {
        Doubles sum = Doubles.Zero;
        for (int block = 0; block < carrierTops.Length; block++)
        {
            Doubles high = box.High[block];
            Doubles floor = Max(box.Low[block], problem.LeastShares[block]);
            Doubles most = Positive(box.Low[block]) & Impossible;
            for (int at = block; at < optionTops.Length; at += carrierTops.Length)
            {
                Doubles offset = Quiet[at] * problem.InverseSignals[at];
                Doubles least = Max(floor, problem.Thresholds[at] * offset);
                Doubles isOpen = AtMost(Quiet[at], box.Limits[at]) & AtMost(least, high * Up) & Positive(high);
                Doubles top = (problem.Weights[at] * Nats(high, offset)) - problem.Costs[at];
                Offsets[at] = offset;
                optionTops[at] = Vector256.ConditionalSelect(isOpen, top, Impossible);
                most = Max(most, optionTops[at]);
            }

            carrierTops[block] = most;
            sum += most;
        }

        return Kernels.Sum(sum);
    }

    /// <summary>Draws the consequences of some carriers having to be worth this much.</summary>
    private void Require(PowerBox box, int block, Doubles needed)
    {
        Doubles high = box.High[block];
        Doubles floor = Max(box.Low[block], problem.LeastShares[block]);
        Doubles open = Doubles.Zero;
        for (int at = block; at < optionTops.Length; at += carrierTops.Length)
        {
            Doubles spare = optionTops[at] - needed;
            Doubles sinr = ((Doubles.One + (high / Offsets[at])) * BelowExpOfMinus(spare * problem.InverseWeights[at]) * Down) - Doubles.One;
            LeastSinrs[at] = Max(problem.Thresholds[at], sinr);
            LeastShares[at] = Min(high, Max(floor, LeastSinrs[at] * Offsets[at]));
            IsOpen[at] = AtMost(Doubles.Zero, spare);
            open += IsOpen[at] & Doubles.One;
        }

        IsOn[block] = Positive(box.Low[block]) | Positive(needed);
        Doubles isSure = IsOn[block] & Vector256.Equals(open, Doubles.One);
        for (int at = block; at < optionTops.Length; at += carrierTops.Length)
        {
            Doubles isTaken = IsOpen[at] & isSure;
            Doubles limit = Min(box.Limits[at], high * Up * Inverse(LeastSinrs[at] * problem.InverseSignals[at]));
            limit = Max(Quiet[at], limit);
            IsTaken[at] = isTaken;
            Loud[at] = Vector256.ConditionalSelect(isTaken, Min(Loudest[at], limit), Loudest[at]);
            box.Limits[at] = Vector256.ConditionalSelect(isTaken, limit, box.Limits[at]) & IsOpen[at];
        }
    }

    /// <summary>Leaves a user to the carrier that must serve it. False if two must.</summary>
    private bool RuleOutRivals(PowerBox box)
    {
        Span<double> isOpen = Numbers(IsOpen), isTaken = Numbers(IsTaken);
        for (int option = 0; option < isTaken.Length; option++)
        {
            foreach (int rival in isTaken[option] == 0 ? [] : problem.Rivals[option])
            {
                if (isTaken[rival] != 0)
                {
                    return false;
                }

                isOpen[rival] = 0;
                box.RuleOut(rival);
            }
        }

        return true;
    }
}
