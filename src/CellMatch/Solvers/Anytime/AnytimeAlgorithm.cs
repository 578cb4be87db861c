using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Anytime;

/// <summary><c>exact</c>, <c>search</c> and <c>auto</c>: a short search of a small network whole, then <see cref="SlotPortfolio"/> if that proves nothing.</summary>
internal sealed class AnytimeAlgorithm(string name, Tactics tactics, Sizes? sizes = null) : Algorithm(name)
{
    /// <summary>Up to the first number of gains a network is proved in microseconds. Up to the second it often is in the time that annealing would take.</summary>
    private const int MostGainsOfTiny = 400, MostGainsOfSmall = 16_000;

    /// <summary>A run with this many steps for each gain can spare a part of them for a direct search, and still anneal if that fails.</summary>
    private const long StepsEachGainToSearchFirst = 400, PartForSearch = 8;

    /// <summary>Up to this many gains no limit cuts the greedy rule short, even if each is a link.</summary>
    private const int MostGainsOfSureGreedy = 100_000;

    /// <summary>The part where annealing is not the best quick answer.</summary>
    private const long PartWithoutAnnealing = 2;

    private readonly Sizes sizes = sizes ?? new Sizes();

    internal override bool SeeksOptimum => true;

    internal override bool TakesFallbackAnswer => true;

    /// <summary>Not under power control, where the least powers need the presolve.</summary>
    internal override Assignment[]? FirstAnswer(Network network, SolveOptions options, Assignment[] start, RunControl control, Scratch scratch)
    {
        int gains = network.Gains.EntryCount;
        bool searchesFirst = gains <= MostGainsOfTiny || (gains <= MostGainsOfSmall && control.ExpectedSteps >= StepsEachGainToSearchFirst * gains);
        if (searchesFirst || options.Rules.PowerControl)
        {
            return null;
        }

        bool isGreedyFirst = gains <= MostGainsOfSureGreedy && !SlotAnnealing.Suits(network, options.Rules);
        return isGreedyFirst ? null : SlotAnnealing.FirstAnswer(network, options, start, control, scratch);
    }

    internal override Answer Run(Job job)
    {
        LinkTable table = job.Table;
        if (table.LinkCount == 0)
        {
            return Answer.Proved([]);
        }

        bool hasLinkWeights = !SolveState.SearchesRates(table, sizes);
        if (hasLinkWeights && table.LinkCount <= sizes.FewLinks && FewLinksSearch.Solve(table, job.Scratch) is { } optimum)
        {
            return Answer.Proved(TopUp.OfProved(table, optimum));
        }

        // Under a limit short enough to anneal first, a greedy answer is secured before the search.
        if (job.IsAnnealed || !DirectSearch.MayComeFirst(table, sizes))
        {
            return RunPortfolio(job, searched: null);
        }

        long before = job.Control.StepsSpent;
        Measurement measurement = job.Control.Measure(DirectSearch.Name);
        long mostSteps = !job.AwaitsAnnealing ? job.Control.StepsLeft
            : job.Control.ExpectedSteps / (SlotAnnealing.Suits(job.Network, table.Rules) ? PartForSearch : PartWithoutAnnealing);
        var (found, isProved) = DirectSearch.Run(job, sizes.Direct, DirectSearch.Persists(job, tactics, hasLinkWeights), mostSteps);
        measurement.End(job.Control.StepsSpent - before, hasAnswered: found.Length > 0, hasBounded: isProved);
        return isProved ? Answer.Proved(hasLinkWeights ? TopUp.OfProved(table, found) : found) : RunPortfolio(job, found);
    }

    private Answer RunPortfolio(Job job, Assignment[]? searched) => job is { IsAnnealed: true, Start: { } start, Control.IsInterrupted: true }
        ? new Answer(start, CountingBound.Of(job.Table))
        : SlotPortfolio.Solve(new SolveState(job, tactics, sizes), searched);
}
