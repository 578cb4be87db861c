using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Patches;

namespace CellMatch.Solvers.Rates;

/// <summary>
/// Local search on the rates themselves. Any cell that goes on lowers every rate around it a little, which a patch with
/// frozen surroundings cannot allow for. So here a patch is heated and cooled by switching cells on, off and over, with all rates counted,
/// and is kept if the whole gains. Patches cool more slowly while nothing improves.
/// </summary>
internal sealed class RateAnnealing
{
    private const int PatchSlots = 32, FirstSweeps = 3, MostSweeps = 48, FirstDescents = 3;

    /// <summary>The range of a patch's first temperature, as a share of the worth of its average link.</summary>
    private const double Coolest = 0.02, Hottest = 0.2;

    /// <summary>The sweeps double after every slot has been in about this many patches without a gain; the search gives up after a few such times.</summary>
    private const int VisitsBeforeSlowing = 6, Patience = 8;

    /// <summary>Beyond this many users on all channels, the field would take gigabytes.</summary>
    private const long MostListeners = 1 << 25;

    private readonly LinkTable pairs;
    private readonly RunControl control;
    private readonly RateMoves moves;
    private readonly RateIncumbent incumbent;
    private readonly RateField air;
    private readonly PatchPicker picker;
    private readonly int[] cells;
    private RandomStream random;
    private int descents, idleRounds;
    private double idleVisits;
    private long steps;

    private RateAnnealing(Job job, LinkTable pairs, Audience audience, NeighbourGraph graph)
    {
        this.pairs = pairs;
        control = job.Control;
        cells = [.. Enumerable.Range(0, pairs.CellCount).Where(pairs.HasLinks)];
        incumbent = new RateIncumbent(pairs, job.Table.Rules.Rate!, audience);
        air = incumbent.Field;
        moves = new RateMoves(pairs, job.Table.Rules.Rate!, incumbent, graph, new RandomStream(job.Options.Seed, 7));
        picker = new PatchPicker(graph, cells, pairs.CellCount);
        random = new RandomStream(job.Options.Seed, 6);
    }

    public double Value => incumbent.Value;

    public bool HasSlowed => idleRounds > 0;

    public bool HasStalled => idleRounds >= Patience;

    private long Steps => steps + moves.Steps + incumbent.Steps;

    /// <summary>A search from a feasible association; null if the run was interrupted or the problem is too large.</summary>
    public static RateAnnealing? From(Job job, Audience audience, NeighbourGraph graph, Assignment[] start, Pacer pacer)
    {
        if ((long)job.Table.UserCount * job.Table.Channels > MostListeners || job.Table.WithoutRates(Scratch.None, pacer) is not { } pairs)
        {
            return null;
        }

        var search = new RateAnnealing(job, pairs, audience, graph);
        search.incumbent.Load(start);
        pacer.Count(search.Steps);
        return search;
    }

    public Assignment[] Assignments() => air.Assignments();

    /// <summary>Starts again from a feasible association, and cools the whole network once. Returns the steps.</summary>
    public long AnnealFrom(Assignment[] start, int sweeps)
    {
        long before = Steps;
        incumbent.Load(start);
        Cool(AllSlots(), sweeps, before);
        _ = incumbent.Settle();
        return Steps - before;
    }

    /// <summary>Anneals one patch, or at first descends over the whole network. Returns the steps that it took.</summary>
    public long Step()
    {
        long before = Steps;
        if (descents < FirstDescents)
        {
            descents++;
            Sweep(AllSlots(), 0, before);
            _ = incumbent.Settle();
            return Steps - before;
        }

        Slot[] patch = picker.Pick(PatchSlots, PickChannels(), ref random);
        Cool(patch, Math.Min(FirstSweeps << Math.Min(idleRounds, Patience), MostSweeps), before);
        NoteGain(incumbent.Settle(), patch.Length);
        steps += picker.Steps;
        return Steps - before;
    }

    private Slot[] AllSlots() => Slot.Every(cells, pairs.Channels);

    private int[] PickChannels()
    {
        int first = random.Next(pairs.Channels);
        return pairs.Channels == 1 ? [first] : [first, (first + 1 + random.Next(pairs.Channels - 1)) % pairs.Channels];
    }

    private double AverageWorth(Slot[] patch) => patch.Where(slot => air.LinkOf(slot) >= 0).Select(air.WorthOf).DefaultIfEmpty().Average();

    private void NoteGain(double gain, int slots)
    {
        if (gain > Value * Solver.WeightRounding)
        {
            idleVisits = 0;
            idleRounds = Math.Max(0, idleRounds - 1);
            return;
        }

        idleVisits += (double)slots / (cells.Length * pairs.Channels);
        if (idleVisits >= VisitsBeforeSlowing)
        {
            idleVisits = 0;
            idleRounds++;
        }
    }

    /// <summary>Cools a patch from a random temperature.</summary>
    private void Cool(Slot[] patch, int sweeps, long stepsAtStart)
    {
        double hottest = AverageWorth(patch) * (Coolest + ((Hottest - Coolest) * random.NextDouble()));
        for (int left = sweeps; left >= 0; left--)
        {
            Sweep(patch, hottest * left / sweeps, stepsAtStart);
        }
    }

    /// <summary>Tries a move at each slot, unless a limit ends the run first.</summary>
    private void Sweep(Slot[] slots, double temperature, long stepsAtStart)
    {
        const int SlotsBetweenLooks = 64;
        for (int i = 0; i < slots.Length; i++)
        {
            if (i % SlotsBetweenLooks == 0 && (Steps - stepsAtStart >= control.StepsLeft || control.IsInterrupted))
            {
                return;
            }

            // Shuffles as it goes.
            int drawn = i + random.Next(slots.Length - i);
            (slots[i], slots[drawn]) = (slots[drawn], slots[i]);
            moves.Try(slots[i], temperature > 0 ? -temperature * random.NextExponential() : 0);
        }
    }
}
