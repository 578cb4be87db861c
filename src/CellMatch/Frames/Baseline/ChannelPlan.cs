namespace CellMatch.Frames.Baseline;

/// <summary>One channel for each cell, as an access point picks it: cell after cell takes the one that it shares with the least interference.</summary>
internal static class ChannelPlan
{
    /// <summary>Returns each cell's channel.</summary>
    /// <param name="network">The network.</param>
    /// <param name="channels">How many there are.</param>
    /// <param name="users">The users to serve.</param>
    /// <param name="cellOf">By user, its cell.</param>
    public static int[] Of(Network network, int channels, int[] users, int[] cellOf)
    {
        List<(int Cell, double Harm)>[] earlier = Conflicts(network, users, cellOf);
        var channelOf = new int[network.Cells.Length];
        var harm = new double[channels];
        for (int cell = 0; cell < channelOf.Length; cell++)
        {
            Array.Clear(harm);
            foreach (var (other, amount) in earlier[cell])
            {
                harm[channelOf[other]] += amount;
            }

            channelOf[cell] = Array.IndexOf(harm, harm.Min());
        }

        return channelOf;
    }

    /// <summary>For each cell, the cells before it that disturb its users or whose users it disturbs, with the interference as a share of the signal.</summary>
    private static List<(int Cell, double Harm)>[] Conflicts(Network network, int[] users, int[] cellOf)
    {
        List<(int, double)>[] earlier = [.. network.Cells.Select(_ => new List<(int, double)>())];
        foreach (int user in users)
        {
            int own = cellOf[user];
            double signal = network.CellPower[own] * network.Gains.Between(user, own);
            ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
            ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
            for (int i = 0; i < heard.Length; i++)
            {
                if (heard[i] != own && !network.IsAlwaysOn[heard[i]])
                {
                    earlier[Math.Max(own, heard[i])].Add((Math.Min(own, heard[i]), network.CellPower[heard[i]] * gains[i] / signal));
                }
            }
        }

        return earlier;
    }
}
