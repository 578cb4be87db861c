using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Rates;

/// <summary>
/// WMMSE, of Shi, Razaviyayn, Luo and He, from full power. It knows weights and the SNR gap, but no threshold, least power or protected user, so
/// afterwards it loses the links that break one.
/// </summary>
internal sealed class WmmseAlgorithm() : FixedPairsAlgorithm("wmmse")
{
    /// <summary>It stops after this many rounds, or after one that adds less than this share to the sum.</summary>
    private const int MostRounds = 1000;
    private const double LeastGain = 1e-6;

    /// <summary>A share that falls never reaches 0. Its link is left out once its signal is this far below the noise.</summary>
    private const double LeastSnr = 1e-9;

    public static Assignment[] Serve(in Job job, Pacer pacer)
    {
        LinkTable table = job.Table;
        var iteration = new FractionalProgramming(table, table.Rules.Rate!.Gap!.Value.Linear);
        double before = double.NegativeInfinity;
        for (int round = 0; round < MostRounds && iteration.SumBefore > before * (1 + LeastGain) && !pacer.Tick(iteration.StepsOfRound); round++)
        {
            before = round == 0 ? 0 : iteration.SumBefore;
            iteration.Round();
        }

        List<Assignment> pairs = [];
        for (int i = 0; i < table.LinkCount; i++)
        {
            Link link = table[i];
            double share = iteration.Shares[i];
            Power full = table.Network.Cells[link.Cell].Power;
            if (share == 1 || (share >= table.LeastShare(link.Cell) && share * link.Signal >= LeastSnr * table.Floor(link.User)))
            {
                pairs.Add(new Assignment(link.User, link.Cell) { Power = share == 1 ? full : Power.FromMilliwatts(share * full.Milliwatts) });
            }
        }

        return ThatHold(job, [.. pairs]);
    }

    internal override string? Refusal(Rules rules) => !rules.HasContinuousPowers
        ? $"The algorithm 'wmmse' sets powers for Shannon rates. Give {OptionText.Setting("--rate", "shannon")} and {OptionText.Name("--power-control")}, or use 'auto'."
        : base.Refusal(rules);

    internal override Answer Run(Job job) => new(Serve(job, Pacer.ForFirstAnswer(job.Control)), CountingBound.Of(job.Table));
}
