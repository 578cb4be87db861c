using System.Runtime.Intrinsics;
using static CellMatch.Solvers.Powers.PowerKernels;
using Doubles = System.Runtime.Intrinsics.Vector256<double>;

namespace CellMatch.Solvers.Powers;

/// <summary>Makes feasible answers of the choices of a <see cref="BoxBound"/>. As boxes shrink, these come as near to the optimum as the bound does.</summary>
internal sealed class BoxAnswers(BoxLevels levels, BoxBound bound)
{
    private const int MostRepairs = 12;

    /// <summary>An answer stays this share clear of each threshold and budget, which outlasts its way through dBm in a file.</summary>
    private const double Clearance = 1e-11;

    /// <summary>A link below its threshold is raised this share of the tolerance beyond it, so that raising the others does not break it again.</summary>
    private const double Headroom = 0.02;

    private readonly PowerProblem problem = levels.Problem;
    private readonly Doubles[] shares = new Doubles[levels.Problem.Blocks];
    private readonly int[] options = new int[levels.Problem.CarrierCount];
    private readonly HashSet<int> served = [];

    /// <summary>The times so far that it has summed what the options hear.</summary>
    public long Passes { get; private set; }

    /// <summary>By option, what it hears in the last answer.</summary>
    public Doubles[] Heard { get; } = new Doubles[levels.Problem.OptionBlocks];

    /// <summary>Seeks an answer near the bound's choices that beats a worth. Returns its own, or null.</summary>
    public double? FindAbove(double worth, PowerBox box)
    {
        TakeChoices();
        if (Worth() <= worth)
        {
            return null;
        }

        if (!Repair(box))
        {
            // From the least shares the repair finds powers for these links wherever there are any.
            TakeChoices();
            for (int carrier = 0; carrier < options.Length; carrier++)
            {
                Numbers(shares)[carrier] = options[carrier] < 0 ? 0 : Numbers(levels.LeastShares)[options[carrier]];
            }

            if (!Repair(box))
            {
                return null;
            }
        }

        double found = Worth();
        return found > worth ? found : null;
    }

    /// <summary>The last answer.</summary>
    public Assignment[] Pairs() =>
        [.. Enumerable.Range(0, options.Length).Where(carrier => Numbers(shares)[carrier] > 0).Select(carrier => problem.PairOf(options[carrier], Numbers(shares)[carrier]))];

    /// <summary>Of the carriers that choose one user, the first keeps it.</summary>
    private void TakeChoices()
    {
        served.Clear();
        for (int carrier = 0; carrier < options.Length; carrier++)
        {
            int layer = (int)Numbers(bound.Layers)[carrier];
            int option = problem.OptionOf(carrier, layer);
            bool isOn = layer >= 0 && (!problem.HasSharedUsers || served.Add(problem.Users[option]));
            options[carrier] = isOn ? option : -1;
            Numbers(shares)[carrier] = isOn ? Numbers(bound.Shares)[carrier] : 0;
        }
    }

    private double Worth()
    {
        levels.Hearing.Write(1, shares, Heard);
        Passes++;
        Doubles sum = Doubles.Zero;
        for (int block = 0; block < shares.Length; block++)
        {
            Doubles layer = Doubles.Zero;
            for (int at = block; at < Heard.Length; at += shares.Length, layer += Doubles.One)
            {
                Doubles worth = (problem.Weights[at] * Nats(shares[block], Heard[at] * problem.InverseSignals[at])) - problem.Costs[at];
                sum += worth & Vector256.Equals(layer, bound.Layers[block]) & Positive(shares[block]);
            }
        }

        return Kernels.Sum(sum);
    }

    /// <summary>In turn scales the shares down for the guards, and raises them for the thresholds. False if that does not come to rest.</summary>
    private bool Repair(PowerBox box)
    {
        for (int round = 0; round < MostRepairs; round++)
        {
            bool hasScaled = ScaleForGuards();
            if (!RaiseForThresholds(box) && !hasScaled)
            {
                return true;
            }
        }

        return false;
    }

    private bool ScaleForGuards()
    {
        bool hasScaled = false;
        foreach (Doubles[] guard in problem.Guards)
        {
            double load = Dot(guard, shares);
            if (load <= 1 - Clearance)
            {
                continue;
            }

            hasScaled = true;
            double scale = (1 - (2 * Clearance)) / load;
            for (int block = 0; block < shares.Length; block++)
            {
                Doubles scaled = Max(shares[block] * scale, problem.LeastShares[block]);
                shares[block] = Vector256.ConditionalSelect(Positive(guard[block]), Min(shares[block], scaled), shares[block]);
            }
        }

        return hasScaled;
    }

    /// <summary>A carrier that may be off goes off instead. Says whether any share changed.</summary>
    private bool RaiseForThresholds(PowerBox box)
    {
        levels.Hearing.Write(1, shares, Heard);
        Passes++;
        bool hasChanged = false;
        for (int carrier = 0; carrier < options.Length; carrier++)
        {
            ref double share = ref Numbers(shares)[carrier];
            int option = options[carrier];
            double needed = share == 0 ? 0 : Numbers(problem.StatedThresholds)[option] * Numbers(Heard)[option] * Numbers(problem.InverseSignals)[option];
            if (share < needed * (1 + Clearance))
            {
                hasChanged = true;
                share = Numbers(box.Low)[carrier] == 0 ? 0 : Math.Min(1, needed * (1 + (Headroom * problem.Tolerance)));
            }
        }

        return hasChanged;
    }
}
