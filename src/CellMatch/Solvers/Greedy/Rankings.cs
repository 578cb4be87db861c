using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Greedy;

/// <summary>The orders of the paper's greedy rule and of its two baselines, and the plain order by weight.</summary>
internal static class Rankings
{
    private const int StackLimit = 128;

    /// <summary>The link's weight times its gain over the cell's gains to the other free users; first of all where those sum to 0.</summary>
    public static void RelativeGain(LinkTable table, Span<double> scores)
    {
        Network network = table.Network;
        Span<Total> byCell = table.CellCount <= StackLimit ? stackalloc Total[table.CellCount] : new Total[table.CellCount];
        for (int user = 0; user < table.UserCount; user++)
        {
            ReadOnlySpan<int> heard = network.ServingCell[user] < 0 ? network.Gains.HeardCells(user) : [];
            ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
            for (int i = 0; i < heard.Length; i++)
            {
                byCell[heard[i]].Add(network.CellPower[heard[i]] * gains[i]);
            }
        }

        for (int i = 0; i < scores.Length; i++)
        {
            ref readonly Link link = ref table[i];
            scores[i] = link.Weight * (link.Signal / byCell[link.Cell].Without(link.Signal));
        }
    }

    /// <summary>The received power, for each user's strongest cell only, among those that may serve it.</summary>
    public static void StrongestCell(LinkTable table, Span<double> scores)
    {
        Network network = table.Network;
        Span<int> strongest = table.UserCount <= StackLimit ? stackalloc int[table.UserCount] : new int[table.UserCount];
        for (int user = 0; user < table.UserCount; user++)
        {
            strongest[user] = table.Rules.Pairing == Pairing.Diagonal ? user : Permit.StrongestCell(network, user);
        }

        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = strongest[table[i].User] == table[i].Cell ? table[i].Signal : -1;
        }
    }

    /// <summary>The link's weight. Unlike the paper's rankings, it reads no gains.</summary>
    public static void Weight(LinkTable table, Span<double> scores)
    {
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = table[i].Weight;
        }
    }

    /// <summary>By weight, but with these pairs of a user and a cell before all others.</summary>
    public static LinkRanking Favouring(HashSet<(int User, int Cell)> pairs) => (table, scores) =>
    {
        Weight(table, scores);
        double heaviest = 0;
        foreach (double score in scores)
        {
            heaviest = Math.Max(heaviest, score);
        }

        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = (scores[i] / heaviest) + (pairs.Contains((table[i].User, table[i].Cell)) ? 1 : 0);
        }
    };

    /// <summary>The SINR with every cell on.</summary>
    public static void SinrWithAllOn(LinkTable table, Span<double> scores)
    {
        Network network = table.Network;
        Span<Total> byUser = table.UserCount <= StackLimit ? stackalloc Total[table.UserCount] : new Total[table.UserCount];
        for (int user = 0; user < table.UserCount; user++)
        {
            ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
            ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
            for (int i = 0; i < heard.Length; i++)
            {
                byUser[user].Add(network.CellPower[heard[i]] * gains[i]);
            }
        }

        for (int i = 0; i < scores.Length; i++)
        {
            ref readonly Link link = ref table[i];
            scores[i] = link.Signal / (network.UserNoise[link.User] + byUser[link.User].Without(link.Signal));
        }
    }

    /// <summary>A sum that keeps its largest term apart, since taking that term out again could cancel every digit of the rest.</summary>
    private struct Total
    {
        private double largest, rest;

        public void Add(double term)
        {
            rest += double.MinNative(term, largest);
            largest = double.MaxNative(term, largest);
        }

        public readonly double Without(double term) => largest - term + rest;
    }
}
