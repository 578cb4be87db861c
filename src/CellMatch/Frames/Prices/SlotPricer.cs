using CellMatch.Solvers;
using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Prices;

/// <summary>What an algorithm found at some prices.</summary>
/// <param name="Best">The heaviest slot that it found.</param>
/// <param name="Bound">A worth that no slot exceeds.</param>
/// <param name="Steps">Its work.</param>
internal sealed record PricedSlot(Column Best, double Bound, long Steps);

/// <summary>The heaviest slot at given prices is the problem of <see cref="Solver"/> with those as weights. Frames reach the algorithms only through here.</summary>
internal sealed class SlotPricer(FrameProblem problem, SolveOptions options, RunControl clock)
{
    /// <inheritdoc cref="Job.WantsProof"/>
    public bool WantsProof { get; init; }

    /// <param name="prices">By user.</param>
    /// <param name="steps">The most work.</param>
    /// <param name="start">A slot to beat, if one is known.</param>
    /// <param name="cutoff">A bound that is good enough.</param>
    public PricedSlot Price(double[] prices, long steps, Column? start = null, double cutoff = 0)
    {
        RunControl control = clock.Apart(steps);
        Measurement measurement = control.Measure("exact-pricing");
        var (best, bound) = Solve(prices, control, start, cutoff);
        long presolve = 1000 + (10L * problem.Network.Gains.EntryCount);
        measurement.End(presolve + control.StepsSpent);
        return new PricedSlot(best, bound, presolve + control.StepsSpent);
    }

    private (Column Best, double Bound) Solve(double[] prices, RunControl control, Column? start, double cutoff)
    {
        Network network = problem.Priced(prices);
        var scratch = Job.ScratchFor(network);
        using Scratch.Loan loan = scratch.Lend();
        if (Presolve.Run(network, problem.Rules, scratch, new Pacer(control)) is not { } table)
        {
            return (problem.ColumnOf([]), Kernels.Dot(prices, problem.BestRates));
        }

        Assignment[]? known = start is null ? null : Array.FindAll(start.Pairs, pair => prices[pair.User] > 0 && table.IndexOf(pair) >= 0);
        Answer answer = options.Algorithm.Run(new Job(table, options, control, scratch) { Start = known, Cutoff = cutoff, WantsProof = WantsProof });
        if (problem.Rules.PowerControl && !options.Algorithm.SetsPowers)
        {
            LeastPowers.Lower(table, answer.Pairs, control);
        }

        Column best = problem.ColumnOf(answer.Pairs);
        double worth = problem.Rules.Rate is null ? best.WorthAt(prices) : table.WorthOf(best.Pairs);
        return (best, answer.BoundGiven(worth));
    }
}
