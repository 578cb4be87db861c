using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Neighbourhoods;

namespace CellMatch.Solvers.Rates;

/// <summary>
/// Local search on the rates themselves. Any cell that goes on lowers every rate around it a little, which a neighbourhood with
/// frozen surroundings cannot allow for. So here a neighbourhood is heated and cooled by switching cells on, off and over, with all rates counted,
/// and is kept if the whole gains. Neighbourhoods cool more slowly while nothing improves.
/// </summary>
internal sealed class RateAnnealing
{
    private const int NeighbourhoodCarriers = 32, FirstSweeps = 3, MostSweeps = 48, FirstDescents = 3;

    /// <summary>The range of a neighbourhood's first temperature, as a share of the worth of its average link.</summary>
    private const double Coolest = 0.02, Hottest = 0.2;

    /// <summary>The sweeps double after every carrier has been in about this many neighbourhoods without a gain; the search gives up after a few such times.</summary>
    private const int VisitsBeforeSlowing = 6, Patience = 8;

    /// <summary>Beyond this many users on all channels, the field would take gigabytes.</summary>
    private const long MostListeners = 1 << 25;

    private readonly LinkTable pairs;
    private readonly RunControl control;
    private readonly RateMoves moves;
    private readonly RateIncumbent incumbent;
    private readonly RateField rateField;
    private readonly NeighbourhoodPicker picker;
    private readonly int[] cells;

    /// <summary>Continuous powers take some further sweeps without heat to settle.</summary>
    private readonly int coldSweeps;
    private RandomStream random;
    private int descents, idleRounds;
    private double idleVisits;
    private long steps;

    private RateAnnealing(Job job, LinkTable pairs, GainsByCell gainsByCell, NeighbourGraph graph)
    {
        this.pairs = pairs;
        control = job.Control;
        coldSweeps = job.Table.Rules.HasContinuousPowers ? 3 : 0;
        cells = [.. Enumerable.Range(0, pairs.CellCount).Where(pairs.HasLinks)];
        incumbent = new RateIncumbent(pairs, job.Table.Rules.Rate!, gainsByCell);
        rateField = incumbent.Field;
        moves = new RateMoves(pairs, job.Table.Rules.Rate!, incumbent, graph, new RandomStream(job.Options.Seed, 7));
        picker = new NeighbourhoodPicker(graph, cells, pairs.CellCount);
        random = new RandomStream(job.Options.Seed, 6);
    }

    public double Value => incumbent.Value;

    public bool HasSlowed => idleRounds > 0;

    public bool HasStalled => idleRounds >= Patience;

    private long Steps => steps + moves.Steps + incumbent.Steps;

    /// <summary>A search from a feasible association; null if the run was interrupted or the problem is too large.</summary>
    public static RateAnnealing? From(Job job, GainsByCell gainsByCell, NeighbourGraph graph, Assignment[] start, Pacer pacer)
    {
        if ((long)job.Table.UserCount * job.Table.Channels > MostListeners || job.Table.WithoutRates(Scratch.None, pacer) is not { } pairs)
        {
            return null;
        }

        var search = new RateAnnealing(job, pairs, gainsByCell, graph);
        search.incumbent.Load(start);
        pacer.Count(search.Steps);
        return search;
    }

    public Assignment[] Assignments() => rateField.Assignments();

    /// <summary>Starts again from a feasible association, and cools the whole network once. Returns the steps.</summary>
    public long AnnealFrom(Assignment[] start, int sweeps)
    {
        long before = Steps;
        incumbent.Load(start);
        Cool(AllCarriers(), sweeps, before);
        _ = incumbent.Settle();
        return Steps - before;
    }

    /// <summary>Anneals one neighbourhood, or at first descends over the whole network. Returns the steps that it took.</summary>
    public long Step()
    {
        long before = Steps;
        if (descents < FirstDescents)
        {
            descents++;
            Sweep(AllCarriers(), 0, before);
            _ = incumbent.Settle();
            return Steps - before;
        }

        Carrier[] neighbourhood = picker.Pick(NeighbourhoodCarriers, PickChannels(), ref random);
        Cool(neighbourhood, Math.Min(FirstSweeps << Math.Min(idleRounds, Patience), MostSweeps), before);
        NoteGain(incumbent.Settle(), neighbourhood.Length);
        steps += picker.Steps;
        return Steps - before;
    }

    private Carrier[] AllCarriers() => Carrier.Every(cells, pairs.Channels);

    private int[] PickChannels()
    {
        int first = random.Next(pairs.Channels);
        return pairs.Channels == 1 ? [first] : [first, (first + 1 + random.Next(pairs.Channels - 1)) % pairs.Channels];
    }

    private double AverageWorth(Carrier[] neighbourhood) => neighbourhood.Where(carrier => rateField.LinkOf(carrier) >= 0).Select(rateField.WorthOf).DefaultIfEmpty().Average();

    private void NoteGain(double gain, int carriers)
    {
        if (gain > Value * Solver.WeightRounding)
        {
            idleVisits = 0;
            idleRounds = Math.Max(0, idleRounds - 1);
            return;
        }

        idleVisits += (double)carriers / (cells.Length * pairs.Channels);
        if (idleVisits >= VisitsBeforeSlowing)
        {
            idleVisits = 0;
            idleRounds++;
        }
    }

    /// <summary>Cools a neighbourhood from a random temperature.</summary>
    private void Cool(Carrier[] neighbourhood, int sweeps, long stepsAtStart)
    {
        double hottest = AverageWorth(neighbourhood) * (Coolest + ((Hottest - Coolest) * random.NextDouble()));
        for (int left = sweeps; left >= -coldSweeps; left--)
        {
            Sweep(neighbourhood, hottest * Math.Max(0, left) / sweeps, stepsAtStart);
        }
    }

    /// <summary>Tries a move at each carrier, unless a limit ends the run first.</summary>
    private void Sweep(Carrier[] carriers, double temperature, long stepsAtStart)
    {
        const int CarriersBetweenLooks = 64;
        for (int i = 0; i < carriers.Length; i++)
        {
            if (i % CarriersBetweenLooks == 0 && (Steps - stepsAtStart >= control.StepsLeft || control.IsInterrupted))
            {
                return;
            }

            // Shuffles as it goes.
            int drawn = i + random.Next(carriers.Length - i);
            (carriers[i], carriers[drawn]) = (carriers[drawn], carriers[i]);
            moves.Try(carriers[i], temperature > 0 ? -temperature * random.NextExponential() : 0);
        }
    }
}
