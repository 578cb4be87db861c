namespace CellMatch.Frames.Slots;

/// <summary>A slot that is being changed. Channels are alike, so it keeps those in use and one more, as far as the rules allow.</summary>
internal sealed class OpenSlot(Coupling coupling)
{
    public List<OpenChannel> Channels { get; } = [new OpenChannel(coupling)];

    public int Count => Channels.Sum(channel => channel.Count);

    /// <summary>The channel that serves a user; null if none does.</summary>
    public OpenChannel? ChannelOf(int user)
    {
        foreach (OpenChannel channel in Channels)
        {
            if (channel.ActiveLinkOf(user) >= 0)
            {
                return channel;
            }
        }

        return null;
    }

    /// <summary>Makes sure that there is an empty channel, if there may be another.</summary>
    public void OpenSpareChannel()
    {
        if (Channels[^1].Count > 0 && Channels.Count < coupling.Table.Channels)
        {
            Channels.Add(new OpenChannel(coupling));
        }
    }

    public void Clear() => Channels.ForEach(channel => channel.Clear());

    /// <summary>Adds what this length of the slot gives to the users' throughputs, at the rates of its active links.</summary>
    public void AddTo(double[] throughputs, double length)
    {
        foreach (OpenChannel channel in Channels)
        {
            foreach (ref readonly ActiveLink activeLink in channel.ActiveLinks)
            {
                throughputs[activeLink.User] += length * activeLink.Rate;
            }
        }
    }

    public Column ToColumn()
    {
        var pairs = new Assignment[Count];
        int count = 0;
        for (int channel = 0; channel < Channels.Count; channel++)
        {
            foreach (ref readonly ActiveLink activeLink in Channels[channel].ActiveLinks)
            {
                Power? power = coupling.Table.Rules.PowerControl ? Power.FromMilliwatts(activeLink.Power) : null;
                pairs[count++] = new Assignment(activeLink.User, activeLink.Cell) { Channel = channel, Power = power };
            }
        }

        return new Column(pairs, coupling.Table.Network, coupling.Rate);
    }
}
