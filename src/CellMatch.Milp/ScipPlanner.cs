using CellMatch.Plans.Search;
using CellMatch.Solvers.Seam;

namespace CellMatch.Milp;

/// <summary>
/// Solves the program of a plan on SCIP. Within its tolerances SCIP may overrate some settings, so they are judged exactly, and if they fall
/// short they are cut off and the program is solved again.
/// </summary>
internal static class ScipPlanner
{
    /// <summary>The share by which SCIP's own figures may be off.</summary>
    private const double Tolerance = 2e-6;

    public static void Plan(PlanState state, string settings)
    {
        var run = new OutsideRun(state.Problem.Options.Solve.Seed, state.Control);
        if (PlanFormulation.Of(state.Problem, state.Ranking, () => run.IsInterrupted) is not { } formulation)
        {
            return;
        }

        BestPlan best = state.Best;
        using var session = new ScipSession(formulation.Model, run);
        while (!best.IsSettled && session.Solve(settings) is { } outcome)
        {
            var chosen = new int[state.Problem.Costs.Length];
            Array.ForEach(outcome.Chosen, variable => chosen[formulation.Settings[variable].Cell] = formulation.Settings[variable].Setting);
            _ = best.Offer(chosen);

            // The bound is on the settings that are not cut off, and the best plan is as good as any that are.
            double bound = state.Ranking.SeeksCheapest ? -outcome.Bound : outcome.Bound;
            bool isMet = outcome.IsOptimal && best.HasAnswer && Math.Abs(bound - best.Value) <= Tolerance * Math.Abs(bound);
            _ = best.Tighten(isMet ? best.Value : best.Criterion.Better(bound, best.Value));
            state.Control.Report(best);
            if (!outcome.IsOptimal)
            {
                break;
            }

            session.ForbidExactly(outcome.Chosen);
        }

        if (session.IsInfeasible)
        {
            best.Prove();
        }
        else if (!best.IsSettled)
        {
            state.Control.NoteLimit();
        }
    }
}
