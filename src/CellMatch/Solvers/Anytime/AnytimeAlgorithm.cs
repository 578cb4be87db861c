using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Anytime;

/// <summary>What an anytime algorithm spends its work on.</summary>
[Flags]
internal enum Tactics
{
    /// <summary>Lowering the bound by branch and bound, up to a proof.</summary>
    Prove = 1,

    /// <summary>Raising the answer by local search, beyond a first incumbent.</summary>
    Improve = 2,
}

/// <summary>The sizes at which an anytime algorithm changes method. Tests shrink them to reach every method on networks that can be enumerated.</summary>
/// <param name="FewLinks">The most links for which the links are searched directly.</param>
/// <param name="Direct">The most slots for which the whole network is searched at once before anything else.</param>
/// <param name="Patch">The most slots in a patch.</param>
/// <param name="Cluster">The most slots in a cluster.</param>
/// <param name="ClusterSteps">The steps that a search of two clusters may take at first.</param>
/// <param name="StepsBeforeCliques">The head start of the cluster bound, which proves most provable networks in that time.</param>
internal sealed record Sizes(
    int FewLinks = 24, int Direct = 96, int Patch = 128, int Cluster = 1024, long ClusterSteps = 200_000, long StepsBeforeCliques = 200_000_000);

/// <summary><c>exact</c>, <c>search</c> and <c>auto</c>: a short search of the whole network, then <see cref="LongSolve"/> if that proves nothing.</summary>
internal sealed class AnytimeAlgorithm(string name, Tactics tactics, Sizes? sizes = null) : Algorithm(name)
{
    private readonly Sizes sizes = sizes ?? new Sizes();

    internal override Answer Run(Job job)
    {
        LinkTable table = job.Table;
        if (table.LinkCount <= sizes.FewLinks && job.Workspace.FewLinks.Solve(table) is { } optimum)
        {
            return Answer.Proved(optimum);
        }

        if (!table.SortByBudget(job.Control))
        {
            return new Answer([], CountingBound.WithoutLinks(job.Network, table.Rules));
        }

        Assignment[] found = [];
        return table.LinkCount == 0 || TryDirectly(job, ref found) ? Answer.Proved(found) : new LongSolve(job, this, tactics, sizes).Run(found);
    }

    private bool TryDirectly(Job job, ref Assignment[] found)
    {
        LinkTable table = job.Table;
        Span<int> cells = stackalloc int[Math.Min(table.CellCount, sizes.Direct)];
        int count = 0;
        for (int cell = 0; cell < table.CellCount; cell++)
        {
            if (table.HasLinks(cell))
            {
                if ((count + 1) * table.Channels > sizes.Direct)
                {
                    return false;
                }

                cells[count++] = cell;
            }
        }

        SubproblemSolver solver = job.Workspace.Exact;
        if (!solver.LoadAlone(table, cells[..count], job.Control))
        {
            return false;
        }

        // Each try has a better order and a larger budget than the last. The local search alone gets only the first.
        const int Growth = 6;
        var random = new RandomStream(job.Options.Seed);
        long slots = solver.Problem.SlotCount, steps = (100 * slots * slots) + 50_000, last = tactics.HasFlag(Tactics.Prove) ? 30_000_000 : steps;
        bool proved = false;
        for (; !proved && steps <= last; steps *= Growth)
        {
            long left = job.Control.StepsLeft - solver.Steps;
            solver.Arrange(steps, ref random);
            proved = solver.Solve(Math.Min(steps, left));
            last = proved || left <= steps || job.Control.IsInterrupted ? 0 : last;
        }

        job.Control.Spend(solver.Steps);
        found = solver.Assignments(table);
        return proved;
    }
}
