using CellMatch.Solvers.Bounds;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Rates;

namespace CellMatch.Solvers.Anytime;

/// <summary>Where the rates themselves are searched, annealing and clusters share a lane. A small network is searched whole between their turns, ever longer.</summary>
internal sealed class RateSolve(SolveState state)
{
    /// <summary>A search of the whole starts afresh each time, so each try is far longer than the last.</summary>
    private const long FirstWholeSteps = 2_000_000_000, WholeGrowth = 16;

    /// <summary>Before the first try, annealing and clusters get this many steps for each slot, in case a limit ends that try.</summary>
    private const long FirstStepsEachSlot = 60_000;

    /// <summary>After a try that fails, annealing and clusters get this share of its steps.</summary>
    private const double ShareBetweenTries = 0.25;

    private readonly Job job = state.Job;
    private RateAnnealing? annealing;

    private bool IsOver => state.Best.IsSettled || state.Control.ShouldStop;

    public Answer Run()
    {
        bool proves = state.Tactics.HasFlag(Tactics.Prove);
        Slot[] slots = proves ? DirectSearch.SlotsOf(job, state.Sizes.Direct).ToArray() : [];
        using var setup = new Lane<SolveState>(
            state, [DirectSearch.Subsolver, SolveState.Neighbours, new("rate-annealing", Role.Setup, _ => BeginAnnealing(untilSlowed: slots.Length > 0))]);
        setup.Run();
        using var lane = new Lane<SolveState>(state, [new("rate-annealing", Role.Search, _ => Anneal()), ClusterBound.Subsolver.Where(_ => proves)], leastGainInGaps: 0);
        lane.RunFor(FirstStepsEachSlot * slots.Length);
        long first = job.WantsProof ? state.Control.StepsLeft : FirstWholeSteps;
        for (long steps = first; slots.Length > 0 && !IsOver && SearchWhole(slots, steps); steps = Math.Min(steps, long.MaxValue / 64) * WholeGrowth)
        {
            lane.RunFor((long)(ShareBetweenTries * steps));
        }

        lane.Run();
        return new Answer(state.Best.Pairs, state.Best.Bound);
    }

    private IEnumerable<Turn> BeginAnnealing(bool untilSlowed)
    {
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        annealing = RateAnnealing.From(job, state.Incumbent.Audience, state.Graph, state.Best.Pairs, pacer);
        yield return pacer.Steps;
        while (untilSlowed && annealing is { HasSlowed: false })
        {
            yield return StepAnnealing(annealing);
        }
    }

    private IEnumerable<Turn> Anneal()
    {
        while (annealing is not null && !(state.Tactics.HasFlag(Tactics.Improve) ? annealing.HasStalled : annealing.HasSlowed))
        {
            yield return StepAnnealing(annealing);
        }
    }

    private long StepAnnealing(RateAnnealing search)
    {
        long steps = search.Step();
        state.Best.Offer(search.Value, search.Assignments);
        return steps;
    }

    /// <summary>Seeks a better answer than the best so far. False if the network is too large for that.</summary>
    private bool SearchWhole(Slot[] slots, long steps)
    {
        RunControl control = state.Control;
        using Scratch.Loan loan = job.Scratch.Lend();
        var pacer = new Pacer(control, control.StepsLeft);
        Subproblem? problem = SubproblemBuilder.Build(state.Table, slots, null, job.Scratch, pacer);
        if (problem is null || (problem.HasShannonRates && !ShannonLanes.Fit(problem)))
        {
            control.Spend(pacer.Steps);
            return false;
        }

        var solver = new SubproblemSolver(problem, job.Scratch, control, pacer.Steps) { ToBeat = state.Best.ToBeat };
        SearchResult result = solver.Solve(Math.Min(steps, control.StepsLeft - pacer.Steps));
        control.Spend(solver.Steps);
        state.Best.Offer(result.Assignments(state.Table));
        if (result.IsProved)
        {
            _ = state.Best.Tighten(state.Best.ToBeat);
        }

        return true;
    }
}
