using CellMatch.Solvers.Bounds;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Rates;

namespace CellMatch.Solvers.Anytime;

/// <summary>
/// <c>exact</c>, <c>search</c> and <c>auto</c> where rates are searched without dolls, and so gain most from a good first answer. Annealing
/// raises the answer and clusters lower the bound, in turns dealt by counted work. A network that is small enough is searched whole between them, ever longer.
/// </summary>
internal sealed class RateSolve(Job job, Tactics tactics, Sizes sizes)
{
    /// <summary>A search of the whole starts afresh each time, so each try is far longer than the last.</summary>
    private const long FirstWholeSteps = 2_000_000_000, WholeGrowth = 16;

    /// <summary>Before the first try, annealing and clusters get this many steps for each slot, in case a limit ends that try.</summary>
    private const long FirstStepsEachSlot = 60_000;

    /// <summary>After a try that fails, annealing and clusters get this share of its steps.</summary>
    private const double ShareBetweenTries = 0.25;

    private readonly LinkTable table = job.Table;
    private readonly RunControl control = job.Control;
    private readonly Turns turns = new();
    private readonly Standing standing = new(job);
    private RateAnnealing? annealing;
    private ClusterBound? clusters;

    private double Annealed => annealing?.Value ?? 0;

    private double ToBeat => Math.Max(Math.Max(standing.Value, Annealed), job.Cutoff);

    private bool IsOver => standing.IsOverWith(Annealed);

    private bool MayAnneal => annealing is not null && !(tactics.HasFlag(Tactics.Improve) ? annealing.HasStalled : annealing.HasSlowed);

    /// <summary>Under Shannon rates a link has no weight of its own, which all else assumes. A large network under a table has better bounds elsewhere.</summary>
    public static bool Suits(LinkTable table, Sizes sizes) => table.Rules.Rate is { } rate
        && (rate.IsShannon || (table.Rules.PowerControl && Enumerable.Range(0, table.CellCount).Count(table.HasLinks) * (long)table.Channels <= sizes.Direct / 3));

    /// <summary>Solves, and returns nothing worse than the greedy rule's answer.</summary>
    public Answer Run()
    {
        var pacer = new Pacer(control);
        standing.Consider(GreedyAlgorithm.Admit(job, Rankings.RelativeGain, pacer));
        standing.Consider(job.Start ?? []);
        control.Spend(pacer.Steps);
        if (!IsOver && (long)table.LinkCount * table.Channels <= sizes.DirectLinks)
        {
            // Annealing is there to find a first answer, and so is not worth setting up for a small network that has one.
            var (found, isProved) = DirectSearch.Run(job, sizes.Direct, persists: job.Start is not null && tactics.HasFlag(Tactics.Prove));
            Consider(found, isProved);
        }

        if (!IsOver)
        {
            Survey();
            Improve();
            standing.Consider(annealing?.Assignments() ?? []);
        }

        return new Answer(standing.Pairs, standing.Bound);
    }

    private void Consider(Assignment[] pairs, bool isProved)
    {
        standing.Consider(pairs);
        if (isProved)
        {
            _ = standing.Lower(ToBeat);
        }
    }

    private void Survey()
    {
        var pacer = new Pacer(control, control.StepsLeft);
        if (RateAnnealing.Survey(table, pacer) is var (audience, graph))
        {
            annealing = RateAnnealing.From(job, audience, graph, standing.Pairs, pacer);
            int[] cells = [.. Enumerable.Range(0, table.CellCount).Where(table.HasLinks)];
            var terrain = new Terrain(cells, graph, new Incumbent(table, audience, []), default);
            clusters = tactics.HasFlag(Tactics.Prove) ? new ClusterBound(job, terrain, 1, sizes with { Cluster = Math.Min(sizes.Cluster, sizes.Direct) }) : null;
        }

        control.Spend(pacer.Steps);
    }

    private void Improve()
    {
        Slot[] slots = tactics.HasFlag(Tactics.Prove) ? DirectSearch.SlotsOf(job, sizes.Direct).ToArray() : [];
        while (slots.Length > 0 && annealing is { HasSlowed: false } && !IsOver)
        {
            control.Spend(annealing.Step());
        }

        Alternate(FirstStepsEachSlot * slots.Length);
        long first = job.WantsProof ? control.StepsLeft : FirstWholeSteps;
        for (long steps = first; slots.Length > 0 && !IsOver && SearchWhole(slots, steps); steps = Math.Min(steps, long.MaxValue / 64) * WholeGrowth)
        {
            Alternate((long)(ShareBetweenTries * steps));
        }

        Alternate(long.MaxValue);
    }

    /// <summary>Seeks a better answer than the best so far. False if the network is too large for that.</summary>
    private bool SearchWhole(Slot[] slots, long steps)
    {
        using Scratch.Loan loan = job.Scratch.Lend();
        var pacer = new Pacer(control, control.StepsLeft);
        Subproblem? problem = SubproblemBuilder.Build(table, slots, null, job.Scratch, pacer);
        if (problem is null || (problem.HasShannonRates && !ShannonLanes.Fit(problem)))
        {
            control.Spend(pacer.Steps);
            return false;
        }

        var solver = new SubproblemSolver(problem, job.Scratch, control, pacer.Steps) { ToBeat = ToBeat };
        SearchResult result = solver.Solve(Math.Min(steps, control.StepsLeft - pacer.Steps));
        control.Spend(solver.Steps);
        Consider(result.Assignments(table), result.IsProved);
        return true;
    }

    /// <summary>Takes turns for about this many steps, or until neither side has anything left to do.</summary>
    private void Alternate(long allowed)
    {
        for (long spent = 0; spent < allowed && !IsOver && (MayAnneal || clusters is not null);)
        {
            long steps = MayAnneal && (clusters is null || turns.IsSearchDue) ? StepAnnealing(annealing!) : StepClusters(clusters!);
            spent += steps;
            control.Spend(steps);
            standing.Report(Annealed);
        }
    }

    private long StepAnnealing(RateAnnealing search)
    {
        double before = search.Value;
        long steps = search.Step();
        turns.NoteSearch(steps, hasGained: search.Value > before * (1 + Solver.WeightRounding), Math.Max(standing.Value, Annealed), standing.Bound);
        return steps;
    }

    // Every channel poses the same problem, so one channel's bound serves all.
    private long StepClusters(ClusterBound method)
    {
        long steps = method.Step();
        bool hasFallen = standing.Lower(method.Bound * table.Channels);
        turns.NoteBound(steps, hasFallen);
        clusters = method.IsExhausted ? null : method;
        return steps;
    }
}
