using CellMatch.Plans;
using CellMatch.Plans.Search;
using CellMatch.Solvers.Seam;

namespace CellMatch.Milp;

/// <summary>
/// Solves the integer program on SCIP. Its rounded rows admit an association that misses a threshold by a hair, so each answer
/// is verified, and one that fails is cut off and the program solved again. The program only relaxes the problem, so its
/// bound stays valid.
/// </summary>
/// <param name="isTuned">False gives the scaled big-M model at SCIP's default settings, which the benchmark also measures.</param>
internal sealed class ScipAlgorithm(bool isTuned = true) : OutsideAlgorithm("milp"), IPlanAlgorithm
{
    /// <summary>On these models cutting planes, probing and strong branching cost several times what they save.</summary>
    private const string Tuning = """
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        presolving/maxrestarts = 0
        propagating/probing/maxprerounds = 0
        branching/pscost/priority = 100000

        """;

    public void Plan(PlanState state) => ScipPlanner.Plan(state, isTuned ? Tuning : "");

    protected override BoundedPairs Solve(PresolvedProblem problem, OutsideRun run, BoundedPairs fallback)
    {
        if (Formulation.Of(problem, new ModelStyle(IsRounded: true, HasConflictRows: isTuned), run) is not { } model)
        {
            return fallback;
        }

        // SCIP is not told of the fallback.
        Assignment[] best = fallback.Pairs;
        double bound = fallback.Bound ?? double.PositiveInfinity;
        using var session = new ScipSession(model, run);
        while (session.Solve(isTuned ? Tuning : "") is { } outcome)
        {
            // A bound below an answer in hand is SCIP's numerical error, and nothing else that it says is then believed.
            if (outcome.Bound < problem.WorthOf(best))
            {
                break;
            }

            bound = Math.Min(bound, outcome.Bound);
            List<int> chosen = [.. outcome.Chosen];
            if (outcome.IsOptimal && Verified(problem, model, chosen) is { } optimum)
            {
                return new BoundedPairs(optimum, Bound: null);
            }

            // Any part of a feasible association is feasible, so dropping links mends a near miss.
            Assignment[]? mended = Verified(problem, model, chosen);
            while (mended is null)
            {
                chosen.RemoveAt(chosen.Count - 1);
                mended = Verified(problem, model, chosen);
            }

            best = problem.WorthOf(mended) > problem.WorthOf(best) ? mended : best;
            run.Report(problem.WorthOf(best), bound);
            if (!outcome.IsOptimal)
            {
                break;
            }

            session.Forbid(Core(problem, model, outcome.Chosen));
        }

        return new BoundedPairs(best, bound);
    }

    /// <summary>A part of an infeasible association that is infeasible by itself, with no link to spare: the smaller, the stronger the cut.</summary>
    private static List<int> Core(PresolvedProblem problem, LinearModel model, int[] infeasible)
    {
        List<int> core = [.. infeasible];
        foreach (int link in infeasible)
        {
            List<int> without = core.FindAll(other => other != link);
            core = Verified(problem, model, without) is null ? without : core;
        }

        return core;
    }

    private static Assignment[]? Verified(PresolvedProblem problem, LinearModel model, List<int> chosen)
    {
        Assignment[] pairs = [.. chosen.Select(x => model.Pairs[x])];
        return problem.TryConfirm(pairs, chosen.Select(x => x % problem.LinkCount)) ? pairs : null;
    }
}
