namespace CellMatch;

/// <summary>For maps: the strongest cell at each user's place, and its SINR there, while some cells transmit together.</summary>
internal sealed class Coverage
{
    /// <summary>The channel of a transmission that is on every one.</summary>
    private const int Everywhere = -1;

    private readonly Network network;
    private readonly (int Channel, double Milliwatts)[][] ofCell;
    private readonly int[] channels;

    /// <param name="network">The network. Its always-on cells transmit on every channel, unless they are listed.</param>
    /// <param name="transmissions">The cells that are on.</param>
    public Coverage(Network network, IEnumerable<(int Cell, int Channel, double Milliwatts)> transmissions)
    {
        this.network = network;
        ILookup<int, (int Channel, double Milliwatts)> listed = transmissions.ToLookup(one => one.Cell, one => (one.Channel, one.Milliwatts));
        ofCell = [.. network.CellPower.Select((power, cell) => network.IsAlwaysOn[cell] && !listed.Contains(cell) ? [(Everywhere, power)] : listed[cell].ToArray())];
        channels = [.. listed.SelectMany(cell => cell).Select(one => one.Channel).Distinct().DefaultIfEmpty(0)];
    }

    /// <summary>While these links transmit.</summary>
    public static Coverage Of(Network network, IEnumerable<LinkReport> links) =>
        new(network, links.Select(link => (link.Cell, link.Channel, link.TransmitPower.Milliwatts)).Distinct());

    /// <summary>While these cells transmit at full power on one channel.</summary>
    public static Coverage AtFullPower(Network network, IEnumerable<int> cells) => new(network, cells.Select(cell => (cell, 0, network.CellPower[cell])));

    public bool IsOn(int cell) => ofCell[cell].Length > 0;

    /// <summary>The strongest cell that is on, with the levels on its best channel; null if the user hears none.</summary>
    public (int Cell, LinkLevels Levels)? At(int user)
    {
        ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
        int best = -1, bestChannel = Everywhere;
        double signal = 0;
        for (int i = 0; i < heard.Length; i++)
        {
            foreach (var (channel, milliwatts) in ofCell[heard[i]])
            {
                double received = milliwatts * gains[i];
                bool isQuieter = heard[i] == best && received == signal && Interference(user, best, channel) < Interference(user, best, bestChannel);
                if (received > signal || isQuieter)
                {
                    (best, bestChannel, signal) = (heard[i], channel, received);
                }
            }
        }

        return best < 0 ? null : (best, new LinkLevels(signal, Interference(user, best, bestChannel), network.UserNoise[user]));
    }

    private double LeastInterference(int user, int server) => channels.Min(channel => Interference(user, server, channel));

    private double Interference(int user, int server, int channel)
    {
        if (channel == Everywhere)
        {
            return LeastInterference(user, server);
        }

        ReadOnlySpan<int> heard = network.Gains.HeardCells(user);
        ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
        double sum = 0;
        for (int i = 0; i < heard.Length; i++)
        {
            foreach (var (other, milliwatts) in ofCell[heard[i]])
            {
                sum += heard[i] != server && (other == channel || other == Everywhere) ? milliwatts * gains[i] : 0;
            }
        }

        return sum;
    }
}
