using CellMatch.Frames.Goals;
using CellMatch.Solvers.Annealing;

namespace CellMatch.Frames.Fair;

/// <summary>Slots of equal length, each annealed at the <see cref="FairWeights"/> of all the others. Rates are the annealer's, and so only near the true ones.</summary>
/// <param name="goal">A goal of shares.</param>
/// <param name="annealer">Of the problem's unweighted network.</param>
internal sealed class FairSchedule(Goal goal, SlotAnnealer annealer)
{
    /// <summary>Slots are doubled from the first number, up to the second and up to this many links in all.</summary>
    private const int FirstSlots = 16, MostSlots = 1024, MostLinks = 1_000_000;

    /// <summary>They are doubled after a pass that gains less than this share. Once they cannot be, the sweeps for each are.</summary>
    private const double LittleGain = 0.003;
    private const int FirstSweeps = 4, MostSweeps = 256;

    /// <inheritdoc cref="CellAnnealer.Anneal" path="/param[@name='heat']"/>
    private const double Heat = 0.1;

    /// <inheritdoc cref="FairWeights.Steepness"/>
    private const int MostSteepness = 32;

    private readonly FairWeights fair = new(goal);
    private readonly List<ServedLink[]> slots = [];

    public IReadOnlyList<ServedLink[]> Slots => slots;

    private bool MayGrow => 2 * slots.Count <= MostSlots && 2L * slots.Count * slots[0].Length <= MostLinks;

    /// <summary>Builds slots and then improves them, until that gains nothing. Yields after each slot, with true at the end of a pass over all.</summary>
    public IEnumerable<(long Steps, bool EndsPass)> Run(RunControl control)
    {
        for (int unserved = int.MaxValue, idle = 0; slots.Count < FirstSlots || (unserved > 0 && idle < FirstSlots && MayGrow);)
        {
            var pacer = new Pacer(control, control.StepsLeft);
            Extend(pacer);
            idle = fair.Unserved < unserved ? 0 : idle + 1;
            unserved = fair.Unserved;
            yield return (pacer.Steps, false);
        }

        yield return (0, true);
        for (int sweeps = FirstSweeps; sweeps <= MostSweeps;)
        {
            double before = fair.ValueOver(slots.Count);
            for (int at = 0; at < slots.Count; at++)
            {
                var pacer = new Pacer(control, control.StepsLeft);
                Rework(at, sweeps, pacer);
                yield return (pacer.Steps, at == slots.Count - 1);
            }

            if (fair.ValueOver(slots.Count) > before * (1 + LittleGain))
            {
                continue;
            }

            if (MayGrow)
            {
                slots.AddRange([.. slots]);
                fair.Scale(2);
            }
            else
            {
                sweeps *= 2;
            }

            fair.Steepness = Math.Min(MostSteepness, 2 * fair.Steepness);
        }
    }

    /// <summary>Adds a slot, as the textbook scheduler does.</summary>
    private void Extend(Pacer pacer)
    {
        annealer.Run(fair.Weigh(pacer), sweeps: 2, heat: 0, pacer);
        slots.Add([.. annealer.Links]);
        fair.Add(slots[^1]);
        pacer.Count(10L * goal.Problem.UserCount);
    }

    /// <summary>Anneals a slot again, and keeps the result if the frame gains.</summary>
    private void Rework(int at, int sweeps, Pacer pacer)
    {
        fair.Add(slots[at], -1);
        annealer.StartFrom(slots[at]);
        annealer.Run(fair.Weigh(pacer), sweeps, Heat, pacer);
        if (fair.GainOf(annealer.Links) > fair.GainOf(slots[at]))
        {
            slots[at] = [.. annealer.Links];
        }

        fair.Add(slots[at]);
        pacer.Count(40L * slots[at].Length);
    }
}
