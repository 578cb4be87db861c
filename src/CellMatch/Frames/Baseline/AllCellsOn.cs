using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Baseline;

/// <summary>What users receive while every cell is on at full power, which does not depend on whom the cells serve. One thread uses one instance.</summary>
/// <param name="network">The network.</param>
/// <param name="rules">The rules.</param>
/// <param name="channelOf">By cell, its one channel; null if each uses them all. Always-on cells use them all in any case.</param>
internal sealed class AllCellsOn(Network network, Rules rules, int[]? channelOf)
{
    private readonly LinkCondition condition = new(rules.Reliability);
    private readonly double[] transmit = [.. network.CellPower];

    public bool HasChannelPlan => channelOf is not null;

    /// <summary>A cell has this many channels, from <see cref="FirstChannelOf"/> on.</summary>
    public int ChannelsEachCell => HasChannelPlan ? 1 : rules.Channels;

    public int FirstChannelOf(int cell) => channelOf?[cell] ?? 0;

    /// <summary>A user's rate from a cell; 0 if it misses its threshold.</summary>
    public double RateOf(int user, int cell) =>
        Holds(user, cell, FirstChannelOf(cell)) ? rules.Rate?.Of(LinkLevels.Of(network, user, cell, transmit)) ?? 1 : 0;

    public bool KeepsProtected() =>
        (channelOf?.Distinct() ?? [0]).All(channel => network.ProtectedUsers.All(user => Holds(user, network.ServingCell[user], channel)));

    /// <summary>Leaves the cells that the user hears transmitting as they do on the channel.</summary>
    private bool Holds(int user, int cell, int channel)
    {
        foreach (int heard in HasChannelPlan ? network.Gains.HeardCells(user) : [])
        {
            transmit[heard] = network.IsAlwaysOn[heard] || FirstChannelOf(heard) == channel ? network.CellPower[heard] : 0;
        }

        double signal = network.CellPower[cell] * network.Gains.Between(user, cell);
        double ceiling = LinkCondition.Ceiling(signal, network.UserThreshold[user]);
        double load = new Link(user, cell, signal, ceiling, Budget: 0, Weight: 0).LoadFrom(transmit, network.Gains, condition);
        return condition.Holds(ceiling, network.UserNoise[user], load);
    }
}
