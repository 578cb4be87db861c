using System.Runtime.InteropServices;
using CellMatch.Solvers.Exact;

namespace CellMatch.Solvers.Bounds;

/// <summary>The answers in which some carriers are on and some are off, one bit each.</summary>
internal readonly record struct Branch(UInt128 On, UInt128 Off)
{
    public const int MostCarriers = 128;

    public static bool Has(UInt128 carriers, int carrier) => ((ulong)(carriers >> carrier) & 1) != 0;

    public Branch With(int carrier, bool isOn) => isOn ? this with { On = On | (UInt128.One << carrier) } : this with { Off = Off | (UInt128.One << carrier) };

    public bool IsOpen(int carrier) => !Has(On | Off, carrier);
}

/// <summary>A branch with a value that none of its answers exceeds.</summary>
/// <param name="Branch">The branch.</param>
/// <param name="Bound">The weight of its matching; negative if it has no answer.</param>
/// <param name="SplitOn">The open carrier that most keeps the matching from holding; -1 if none does.</param>
/// <param name="Choices">The matching, if it holds.</param>
internal readonly record struct BoundedBranch(Branch Branch, double Bound, int SplitOn, Choice[]? Choices);

/// <summary>
/// One thread's means of bounding a branch, by the heaviest matching that feels only the carriers that are decided to be on. Any answer of
/// the branch is such a matching, since further carriers only add load. Loads are rounded down.
/// </summary>
internal sealed class MatchingRelaxation(Subproblem problem)
{
    private readonly OpenMatching matching = new(problem, Scratch.None);
    private readonly OpenLanes lanes = new(problem, MidpointRounding.ToNegativeInfinity, Scratch.None);
    private readonly SearchResult matched = new(problem, 0, Scratch.None);
    private readonly double[] isMatched = new double[problem.Stride], blame = new double[problem.Stride];
    private readonly List<int> carriers = [];
    private ulong[] usable = [];
    private UInt128 on;

    /// <summary>Its steps do not depend on the branch before, so that they do not depend on the threads.</summary>
    public (BoundedBranch Bounded, long Steps) Evaluate(Branch branch)
    {
        long steps = (lanes.Words * (40L + (4 * (int)UInt128.PopCount(branch.On)))) + (problem.GroupCount * (20L + (problem.Stride / 4))) - matching.Steps;
        double bound = Enter(branch) ? matching.Solve(CollectionsMarshal.AsSpan(carriers), usable) : -1;
        steps += matching.Steps;
        if (bound < 0)
        {
            return (new BoundedBranch(branch, bound, -1, null), steps);
        }

        matching.Record(CollectionsMarshal.AsSpan(carriers), matched.Options);
        int splitOn = ChooseSplit(branch);
        Choice[]? choices = splitOn < 0 ? [.. Enumerable.Range(0, problem.CarrierCount).Select(matched.ChoiceFor)] : null;
        return (new BoundedBranch(branch, bound, splitOn, choices), steps);
    }

    /// <summary>False if a carrier that is on, or a guard, is left without a lane.</summary>
    private bool Enter(Branch branch)
    {
        carriers.Clear();
        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            if (Branch.Has(on ^ branch.On, carrier))
            {
                lanes.Switch(carrier, Branch.Has(branch.On, carrier));
            }

            if (!Branch.Has(branch.Off, carrier))
            {
                carriers.Add(carrier);
            }
        }

        on = branch.On;
        Scratch.None.Reserve(ref usable, lanes.Words);
        lanes.Alive.CopyTo(usable);
        for (int group = 0; group < problem.GroupCount; group++)
        {
            bool isCarrierOn = group < problem.CarrierCount && Branch.Has(on, group);
            if (isCarrierOn)
            {
                Bits.Clear(usable, matching.IdleLane(group));
            }

            if ((isCarrierOn || group >= problem.CarrierCount) && lanes.HoldingOption(group) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A carrier is a good one to branch on if it is worth much, and the links that it helps to break are too.</summary>
    private int ChooseSplit(Branch branch)
    {
        Array.Clear(blame);
        double total = 0;
        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            isMatched[carrier] = matched.Options[carrier] >= 0 ? 1 : 0;
            total += WeightOf(carrier);
        }

        for (int group = 0; group < problem.GroupCount; group++)
        {
            int option = group < problem.CarrierCount ? matched.Options[group] : problem.FirstOption(group);
            if (option >= 0 && Kernels.Dot(problem.Loads(problem[option]), isMatched) > 1)
            {
                Kernels.AddClipped(problem.Loads(problem[option]), group < problem.CarrierCount ? WeightOf(group) / total : 1, blame);
            }
        }

        int splitOn = -1;
        double most = -1;
        for (int carrier = 0; carrier < problem.CarrierCount; carrier++)
        {
            double score = blame[carrier] * Math.Sqrt(WeightOf(carrier) / total);
            if (branch.IsOpen(carrier) && isMatched[carrier] > 0 && blame[carrier] > 0 && score > most)
            {
                splitOn = carrier;
                most = score;
            }
        }

        return splitOn;
    }

    private double WeightOf(int carrier) => matched.Options[carrier] < 0 ? 0 : problem[matched.Options[carrier]].Weight;
}
