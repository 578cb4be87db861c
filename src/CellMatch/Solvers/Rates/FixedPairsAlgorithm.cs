using CellMatch.Solvers.Links;
using CellMatch.Solvers.Starts;

namespace CellMatch.Solvers.Rates;

/// <summary>A baseline for rates that sets the powers of given links on one channel.</summary>
internal abstract class FixedPairsAlgorithm(string name) : Algorithm(name)
{
    internal override bool TakesFallbackAnswer => true;

    internal override bool RefusesSomeNetworks => true;

    /// <summary>Whether no two links share a user or a cell, on one channel.</summary>
    public static bool Suits(LinkTable table) => table.Rules.Channels == 1 && WhyNotFixed(table.Network, table.Rules.Pairing) is null;

    internal override string? Refusal(Rules rules) => rules switch
    {
        { Rate: null } => $"The algorithm '{Name}' maximises a sum of rates. Ask for a rate, such as shannon, or use 'auto'.",
        { Channels: > 1 } => $"The algorithm '{Name}' has one channel. Leave the channels out, or use 'auto'.",
        _ => base.Refusal(rules),
    };

    internal override string? Refusal(Network network, Rules rules) => Refusal(rules) ?? (WhyNotFixed(network, rules.Pairing) is string cause
        ? $"The algorithm '{Name}' schedules fixed pairs, but {cause}. Give each user a cell of its own, by the diagonal pairing or its allowed cells, or use 'auto'."
        : null);

    /// <summary>Keeps the powers, and drops links until the rest and the protected users hold.</summary>
    protected static Assignment[] ThatHold(in Job job, Assignment[] pairs)
    {
        if (pairs.Length == 0)
        {
            return pairs;
        }

        using Scratch.Loan loan = job.Scratch.Lend();
        var kept = new Assignment[pairs.Length];
        int count = new ChannelLinks(job.Network, job.Table.Rules with { PowerControl = false }, pairs, job.Scratch).Repair(kept);
        return kept[..count];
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
}
