using System.Runtime.InteropServices;
using CellMatch.Solvers.Exact;

namespace CellMatch.Solvers.Bounds;

/// <summary>The answers in which some slots are on and some are off, one bit each.</summary>
internal readonly record struct Branch(UInt128 On, UInt128 Off)
{
    public const int MostSlots = 128;

    public static bool Has(UInt128 slots, int slot) => ((ulong)(slots >> slot) & 1) != 0;

    public Branch With(int slot, bool isOn) => isOn ? this with { On = On | (UInt128.One << slot) } : this with { Off = Off | (UInt128.One << slot) };

    public bool IsOpen(int slot) => !Has(On | Off, slot);
}

/// <summary>A branch with a value that none of its answers exceeds.</summary>
/// <param name="Branch">The branch.</param>
/// <param name="Bound">The weight of its matching; negative if it has no answer.</param>
/// <param name="Culprit">The open slot that most keeps the matching from holding; -1 if none does.</param>
/// <param name="Choices">The matching, if there is no culprit.</param>
internal readonly record struct Verdict(Branch Branch, double Bound, int Culprit, Choice[]? Choices);

/// <summary>
/// One thread's means of bounding a branch, by the heaviest matching that feels only the slots that are decided to be on. Any answer of
/// the branch is such a matching, since further slots only add load. Loads are rounded down.
/// </summary>
internal sealed class MatchingRelaxation(Subproblem problem)
{
    private readonly OpenMatching matching = new(problem, Scratch.None);
    private readonly OpenLanes lanes = new(problem, MidpointRounding.ToNegativeInfinity, Scratch.None);
    private readonly SearchResult matched = new(problem, 0, Scratch.None);
    private readonly double[] isMatched = new double[problem.Stride], blame = new double[problem.Stride];
    private readonly List<int> slots = [];
    private ulong[] usable = [];
    private UInt128 on;

    /// <summary>Its steps do not depend on the branch before, so that they do not depend on the threads.</summary>
    public (Verdict Verdict, long Steps) Judge(Branch branch)
    {
        long steps = (lanes.Words * (40L + (4 * (int)UInt128.PopCount(branch.On)))) + (problem.GroupCount * (20L + (problem.Stride / 4))) - matching.Steps;
        double bound = Enter(branch) ? matching.Solve(CollectionsMarshal.AsSpan(slots), usable) : -1;
        steps += matching.Steps;
        if (bound < 0)
        {
            return (new Verdict(branch, bound, -1, null), steps);
        }

        matching.Record(CollectionsMarshal.AsSpan(slots), matched.Options);
        int culprit = Culprit(branch);
        Choice[]? choices = culprit < 0 ? [.. Enumerable.Range(0, problem.SlotCount).Select(matched.ChoiceFor)] : null;
        return (new Verdict(branch, bound, culprit, choices), steps);
    }

    /// <summary>False if a slot that is on, or a guard, is left without a lane.</summary>
    private bool Enter(Branch branch)
    {
        slots.Clear();
        for (int slot = 0; slot < problem.SlotCount; slot++)
        {
            if (Branch.Has(on ^ branch.On, slot))
            {
                lanes.Switch(slot, Branch.Has(branch.On, slot));
            }

            if (!Branch.Has(branch.Off, slot))
            {
                slots.Add(slot);
            }
        }

        on = branch.On;
        Scratch.None.Reserve(ref usable, lanes.Words);
        lanes.Alive.CopyTo(usable);
        for (int group = 0; group < problem.GroupCount; group++)
        {
            bool isSlotOn = group < problem.SlotCount && Branch.Has(on, group);
            if (isSlotOn)
            {
                Bits.Clear(usable, matching.IdleLane(group));
            }

            if ((isSlotOn || group >= problem.SlotCount) && lanes.HoldingOption(group) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A slot is a good one to branch on if it is worth much, and the links that it helps to break are too.</summary>
    private int Culprit(Branch branch)
    {
        Array.Clear(blame);
        double total = 0;
        for (int slot = 0; slot < problem.SlotCount; slot++)
        {
            isMatched[slot] = matched.Options[slot] >= 0 ? 1 : 0;
            total += WeightOf(slot);
        }

        for (int group = 0; group < problem.GroupCount; group++)
        {
            int option = group < problem.SlotCount ? matched.Options[group] : problem.FirstOption(group);
            if (option >= 0 && Kernels.Dot(problem.Loads(problem[option]), isMatched) > 1)
            {
                Kernels.AddClipped(problem.Loads(problem[option]), group < problem.SlotCount ? WeightOf(group) / total : 1, blame);
            }
        }

        int culprit = -1;
        double most = -1;
        for (int slot = 0; slot < problem.SlotCount; slot++)
        {
            double score = blame[slot] * Math.Sqrt(WeightOf(slot) / total);
            if (branch.IsOpen(slot) && isMatched[slot] > 0 && blame[slot] > 0 && score > most)
            {
                culprit = slot;
                most = score;
            }
        }

        return culprit;
    }

    private double WeightOf(int slot) => matched.Options[slot] < 0 ? 0 : problem[matched.Options[slot]].Weight;
}
