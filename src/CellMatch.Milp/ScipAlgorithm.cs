using CellMatch.Solvers;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;

namespace CellMatch.Milp;

/// <summary>
/// Solves the integer program on SCIP. Its rounded rows admit an association that misses a threshold by a hair, so each answer
/// is verified, and one that fails is cut off and the program solved again. The program only relaxes the problem, so its
/// bound stays valid.
/// </summary>
/// <param name="isTuned">False gives the scaled big-M model at SCIP's default settings, which the benchmark also measures.</param>
internal sealed class ScipAlgorithm(bool isTuned = true) : Algorithm("milp")
{
    /// <summary>On these models cutting planes, probing and strong branching cost several times what they save.</summary>
    private const string Tuning = """
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        presolving/maxrestarts = 0
        propagating/probing/maxprerounds = 0
        branching/pscost/priority = 100000

        """;

    internal override Answer Run(Job job)
    {
        LinkTable table = job.Table;
        double bound = CountingBound.Of(table);

        // What a run that is cut short returns if SCIP has found nothing better. SCIP is not told of it.
        Assignment[] best = job.Workspace.Greedy.Run(table, Rankings.RelativeGain, job.Control);
        if (table.LinkCount == 0 || Formulation.Of(table, new ModelStyle(IsRounded: true, HasConflictRows: isTuned), job.Control) is not { } model)
        {
            return new Answer(best, bound);
        }

        using var session = new ScipSession(model, job.Control);
        while (session.Solve(job.Options.Seed, isTuned ? Tuning : "") is { } outcome)
        {
            // A bound below an answer in hand is SCIP's numerical error, and nothing else that it says is then believed.
            if (outcome.Bound < job.Network.WorthOf(best))
            {
                break;
            }

            bound = Math.Min(bound, outcome.Bound);
            List<int> chosen = [.. outcome.Chosen];
            if (outcome.IsOptimal && Verified(table, model, chosen) is { } optimum)
            {
                return Answer.Proved(optimum);
            }

            // Any part of a feasible association is feasible, so dropping links mends a near miss.
            Assignment[]? mended;
            while ((mended = Verified(table, model, chosen)) is null)
            {
                chosen.RemoveAt(chosen.Count - 1);
            }

            best = job.Network.WorthOf(mended) > job.Network.WorthOf(best) ? mended : best;
            job.Control.Report(job.Network.WorthOf(best), bound);
            if (!outcome.IsOptimal)
            {
                break;
            }

            session.Forbid(Core(table, model, outcome.Chosen));
        }

        return new Answer(best, bound);
    }

    /// <summary>A part of an infeasible association that is infeasible by itself, with no link to spare: the smaller, the stronger the cut.</summary>
    private static List<int> Core(LinkTable table, LinearModel model, int[] infeasible)
    {
        List<int> core = [.. infeasible];
        foreach (int link in infeasible)
        {
            List<int> without = core.FindAll(other => other != link);
            core = Verified(table, model, without) is null ? without : core;
        }

        return core;
    }

    private static Assignment[]? Verified(LinkTable table, LinearModel model, List<int> chosen)
    {
        Assignment[] pairs = [.. chosen.Select(x => model.Pairs[x])];
        return (table.Rules.PowerControl ? LeastPowers.TrySet(table, pairs) : Verifier.Passes(table.Network, pairs, table.Rules, out _)) ? pairs : null;
    }
}
