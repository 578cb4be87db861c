using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary><c>exact</c>, <c>search</c> and <c>auto</c>: a short search of a small network whole, then <see cref="SlotPortfolio"/> if that proves nothing.</summary>
internal sealed class AnytimeAlgorithm(string name, Tactics tactics, Sizes? sizes = null) : Algorithm(name)
{
    private readonly Sizes sizes = sizes ?? new Sizes();

    internal override bool TakesFallbackAnswer => true;

    internal override Answer Run(Job job)
    {
        LinkTable table = job.Table;
        if (table.LinkCount == 0)
        {
            return Answer.Proved([]);
        }

        if (SolveState.SearchesRates(table, sizes))
        {
            return RunPortfolio(job, searched: null);
        }

        if (table.LinkCount <= sizes.FewLinks && FewLinksSearch.Solve(table, job.Scratch) is { } optimum)
        {
            return Answer.Proved(TopUp.OfProved(table, optimum));
        }

        // With more links than this, a greedy answer is secured first.
        if ((long)table.LinkCount * table.Channels > sizes.DirectLinks)
        {
            return RunPortfolio(job, searched: null);
        }

        long before = job.Control.StepsSpent;
        Measurement measurement = job.Control.Measure(DirectSearch.Name);
        var (found, isProved) = DirectSearch.Run(job, sizes.Direct, persists: tactics.HasFlag(Tactics.Prove));
        measurement.End(job.Control.StepsSpent - before, hasAnswered: found.Length > 0, hasBounded: isProved);
        return isProved ? Answer.Proved(TopUp.OfProved(table, found)) : RunPortfolio(job, found);
    }

    private Answer RunPortfolio(Job job, Assignment[]? searched) => SlotPortfolio.Solve(new SolveState(job, tactics, sizes), searched);
}
