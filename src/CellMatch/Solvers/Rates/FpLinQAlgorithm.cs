using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Rates;

/// <summary>
/// FPLinQ, of Shen and Yu, for fixed pairs: fractional programming on each link's share of its power, which is then rounded to on or
/// off. As usually run it knows no gap, table or threshold. So the links that it switches on are admitted by falling share, while
/// thresholds and protected users hold, and are scored by the rate that was asked for.
/// </summary>
internal sealed class FpLinQAlgorithm() : Algorithm("fplinq")
{
    private const int Rounds = 100;

    /// <summary>A link is on if the root of its share is above a half.</summary>
    private const double LeastShareOn = 0.25;

    internal override bool TakesFallbackAnswer => true;

    internal override string? Refusal(Rules rules)
    {
        if (rules.Rate is null)
        {
            return "The algorithm 'fplinq' maximises a sum of rates. Ask for a rate, such as shannon, or use 'auto'.";
        }

        return rules.PowerControl || rules.Channels > 1
            ? "The algorithm 'fplinq' switches links on or off, at full power on one channel. Leave power control and channels out, or use 'auto'."
            : base.Refusal(rules);
    }

    internal override string? Refusal(Network network, Rules rules) => Refusal(rules) ?? (WhyNotFixed(network, rules.Pairing) is string cause
        ? $"The algorithm 'fplinq' schedules fixed pairs, but {cause}. Give each user a cell of its own, by the diagonal pairing or its allowed cells, or use 'auto'."
        : null);

    internal override Answer Run(Job job)
    {
        var pacer = new Pacer(job.Control);
        LinkRanking ranking = (table, scores) => Rank(table, scores, pacer);
        return new Answer(GreedyAlgorithm.Admit(job, ranking, pacer), CountingBound.Of(job.Table));
    }

    private static string? WhyNotFixed(Network network, Pairing pairing)
    {
        var isPaired = new bool[network.Cells.Length];
        for (int user = 0; user < network.Users.Length; user++)
        {
            var permit = new Permit(network, pairing, user);
            bool hasCell = false;
            foreach (int cell in network.ServingCell[user] < 0 ? network.Gains.HeardCells(user) : [])
            {
                if (network.IsAlwaysOn[cell] || !permit.Allows(cell))
                {
                    continue;
                }

                if (hasCell || isPaired[cell])
                {
                    return hasCell ? $"several cells may serve user '{network.Users[user].Id}'" : $"cell '{network.Cells[cell].Id}' may serve several users";
                }

                hasCell = true;
                isPaired[cell] = true;
            }
        }

        return null;
    }

    private static void Rank(LinkTable table, Span<double> scores, Pacer pacer)
    {
        var transmit = new double[table.CellCount];
        foreach (ref readonly Link link in table.Links)
        {
            transmit[link.Cell] = table.Network.CellPower[link.Cell];
        }

        var pull = new double[table.LinkCount];
        var harm = new double[table.CellCount];
        for (int round = 0; round < Rounds && !pacer.Tick(2L * table.Network.Gains.EntryCount); round++)
        {
            Weigh(table, transmit, pull, harm);
            for (int i = 0; i < table.LinkCount; i++)
            {
                int cell = table[i].Cell;
                double power = table.Network.CellPower[cell];
                double root = harm[cell] > 0 ? pull[i] / (power * harm[cell]) : 0;
                transmit[cell] = Math.Min(1, root * root) * power;
            }
        }

        for (int i = 0; i < scores.Length; i++)
        {
            double share = transmit[table[i].Cell] / table.Network.CellPower[table[i].Cell];
            scores[i] = share > LeastShareOn ? share : -1;
        }
    }

    /// <summary>In the authors' letters: pull is y · √(w (1 + z) g) for each link, and harm is Σ y² · gain for each cell.</summary>
    private static void Weigh(LinkTable table, double[] transmit, double[] pull, double[] harm)
    {
        Array.Clear(harm);
        for (int i = 0; i < table.LinkCount; i++)
        {
            ref readonly Link link = ref table[i];
            double share = transmit[link.Cell] / table.Network.CellPower[link.Cell];
            double others = table.Floor(link.User) + table.LoadOn(link, transmit);
            double reach = Math.Sqrt(link.Weight * (1 + (link.Signal * share / others)) * link.Signal);
            double y = reach * Math.Sqrt(share) / (others + (link.Signal * share));
            pull[i] = y * reach;
            ReadOnlySpan<int> heard = table.Network.Gains.HeardCells(link.User);
            ReadOnlySpan<double> gains = table.Network.Gains.HeardGains(link.User);
            for (int j = 0; y > 0 && j < heard.Length; j++)
            {
                harm[heard[j]] += y * y * gains[j];
            }
        }
    }
}
