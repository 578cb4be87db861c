using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Seam;

/// <summary>An association, and a value that the optimum does not exceed; null if the solver has proved the pairs optimal.</summary>
internal readonly record struct BoundedPairs(Assignment[] Pairs, double? Bound);

/// <summary>An algorithm whose solver lives in another package.</summary>
internal abstract class OutsideAlgorithm(string name) : Algorithm(name)
{
    internal override bool SeeksOptimum => true;

    internal override bool TakesFallbackAnswer => true;

    /// <summary>What to throw at a problem that the solver does not take. The reason comes with a remedy.</summary>
    public static UnsupportedProblemException Unsupported(string reason) => new(reason);

    /// <summary>Why no outside solver takes these rules, with a remedy; null if they may.</summary>
    public string? WhyNot(Rules rules) => Refusal(rules);

    internal override string? Refusal(Rules rules) => base.Refusal(rules) ?? (rules.Rate is { IsShannon: true }
        ? "Shannon rates have no integer linear program, since a rate is not linear in the cells that are on. Use a rate table, such as lte-cqi, or the algorithm 'exact'."
        : null);

    internal sealed override Answer Run(Job job)
    {
        var greedy = new BoundedPairs(GreedyAlgorithm.Admit(job, Rankings.RelativeGain, new Pacer(job.Control)), CountingBound.Of(job.Table));
        var (pairs, bound) = job.Table.LinkCount == 0 ? greedy : Solve(new PresolvedProblem(job.Table), new OutsideRun(job.Options.Seed, job.Control), greedy);
        if (bound is null)
        {
            return Answer.Proved(pairs);
        }

        // The solver keeps the limits by its own clock.
        job.Control.NoteLimit();
        return new Answer(pairs, bound.Value);
    }

    /// <summary>Solves a problem that has links. The fallback is what to return if the run ends with nothing better.</summary>
    protected abstract BoundedPairs Solve(PresolvedProblem problem, OutsideRun run, BoundedPairs fallback);
}
