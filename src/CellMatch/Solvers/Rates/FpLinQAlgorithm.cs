using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Rates;

/// <summary>
/// FPLinQ, of Shen and Yu: <see cref="FractionalProgramming"/>, whose shares are then rounded to on or off. As usually run it knows no gap, table or
/// threshold. So the links that it switches on are admitted by falling share, while thresholds and protected users hold, and are scored by the rate
/// that was asked for.
/// </summary>
internal sealed class FpLinQAlgorithm() : FixedPairsAlgorithm("fplinq")
{
    private const int Rounds = 100;

    /// <summary>A link is on if the root of its share is above a half.</summary>
    private const double LeastShareOn = 0.25;

    internal override string? Refusal(Rules rules) => base.Refusal(rules) ?? (rules is { PowerControl: true, HasContinuousPowers: false }
        ? "The algorithm 'fplinq' switches links on or off at full power, and knows no table's steps. Leave power control out, or use 'auto'."
        : null);

    internal override Answer Run(Job job)
    {
        var pacer = new Pacer(job.Control);
        LinkRanking ranking = (table, scores) => Rank(table, scores, pacer);
        return new Answer(GreedyAlgorithm.Admit(job, ranking, pacer), CountingBound.Of(job.Table));
    }

    private static void Rank(LinkTable table, Span<double> scores, Pacer pacer)
    {
        var iteration = new FractionalProgramming(table, gap: 1);
        for (int round = 0; round < Rounds && !pacer.Tick(iteration.StepsOfRound); round++)
        {
            iteration.Round();
        }

        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = iteration.Shares[i] > LeastShareOn ? iteration.Shares[i] : -1;
        }
    }
}
