using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Greedy;

/// <summary>An algorithm that is no more than an order in which to try the links.</summary>
internal sealed class GreedyAlgorithm(string name, LinkRanking ranking) : Algorithm(name)
{
    internal override bool TakesFallbackAnswer => true;

    /// <summary>Admits pairs in a ranking's order. Rates play no part in it, except that a link must reach the lowest.</summary>
    public static Assignment[] Admit(in Job job, LinkRanking ranking, Pacer pacer) =>
        job.Table.WithoutRates(job.Scratch, pacer) is { } pairs ? GreedyFill.Run(pairs, ranking, job.Scratch, pacer) : [];

    internal override Answer Run(Job job)
    {
        double bound = CountingBound.Of(job.Table);
        return new Answer(Admit(job, ranking, Pacer.ForFirstAnswer(job.Control)), bound);
    }
}
