using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary>A start for continuous powers: the best answer without power control. Most optimal powers are off or full, so it is often near the optimum.</summary>
internal static class FullPowerStart
{
    /// <summary>The share of the run that it may take, within this many steps for each carrier.</summary>
    private const double Share = 0.1;
    private const long MostStepsEachCarrier = 10_000_000;

    public static Subsolver<SolveState> Subsolver { get; } = new("full-power", Role.Setup, Run) { Applies = state => state.Table.Rules.HasContinuousPowers };

    private static IEnumerable<Turn> Run(SolveState state)
    {
        state.Best.Offer(Solve(state));
        yield return 0;
    }

    private static Assignment[] Solve(SolveState state)
    {
        Job job = state.Job;
        SolveOptions plain = job.Options with { Rules = job.Table.Rules with { PowerControl = false } };
        using Scratch.Loan loan = job.Scratch.Lend();
        var pacer = new Pacer(job.Control);
        LinkTable? table = Presolve.Run(job.Network, plain.Rules, job.Scratch, pacer);
        job.Control.Spend(pacer.Steps);
        if (table is null)
        {
            return [];
        }

        // Its bound is of no use here, so a large network only searches.
        long steps = Math.Min((long)(Share * job.Control.ExpectedSteps), MostStepsEachCarrier * state.Cells.Length * table.Channels);
        var algorithm = new AnytimeAlgorithm(Subsolver.Name, state.IsSmall ? state.Tactics : Tactics.Improve, state.Sizes);
        return algorithm.Run(new Job(table, plain, job.Control.Part(steps), job.Scratch) { AwaitsAnnealing = job.AwaitsAnnealing && !state.IsSmall }).Pairs;
    }
}
