using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Distributed;

/// <summary>The radio medium and the users: plays a round of the cells' actions, and says what each cell observes. It decides nothing.</summary>
internal sealed class Medium(LinkTable table)
{
    private readonly double[] transmit = new double[table.CellCount * table.Channels], blame = new double[table.CellCount * table.Channels];
    private readonly int[] linkOf = new int[table.CellCount * table.Channels], serverOf = new int[table.UserCount];
    private readonly double[] slackOf = new double[table.UserCount], received = new double[table.UserCount * table.Channels];
    private UserReport[] reports = [];

    public bool HasAlarm { get; private set; }

    /// <summary>The acknowledgements and alarms of the last round.</summary>
    public int Signals { get; private set; }

    /// <summary>The links that held in the last round.</summary>
    public List<Assignment> Served { get; } = [];

    /// <summary>Plays a round. Carriers count cell by cell, channel after channel; a cell without links has no agent.</summary>
    public void Play(CellAgent?[] agents)
    {
        for (int carrier = 0; carrier < agents.Length; carrier++)
        {
            int cell = carrier % table.CellCount;
            int action = agents[carrier]?.Action ?? CellAgent.Silent;
            bool isSilent = action == CellAgent.Silent;
            linkOf[carrier] = isSilent ? -1 : table.FirstLink(cell) + action;
            transmit[carrier] = isSilent ? 0 : table.Network.CellPower[cell];
        }

        Array.Fill(received, double.NaN);
        Deliver();
        RaiseAlarms();
    }

    public Observation ObservedBy(int carrier)
    {
        var (channel, cell) = Math.DivRem(carrier, table.CellCount);
        ReadOnlySpan<Link> links = table.LinksOf(cell);
        Scratch.None.Reserve(ref reports, links.Length);
        Span<UserReport> heard = reports.AsSpan(0, links.Length);
        for (int i = 0; i < links.Length; i++)
        {
            ref readonly Link link = ref links[i];
            int server = serverOf[link.User];
            heard[i] = new UserReport(link.Weight, WouldHold(link, carrier, channel), 0, false);
            if (server >= 0 && server != carrier)
            {
                ref readonly Link other = ref table[linkOf[server]];
                bool isLost = linkOf[carrier] < 0 && server / table.CellCount == channel && table.Condition.Load(other.Ceiling, link.Signal) > slackOf[link.User];
                heard[i] = heard[i] with { ServedElsewhere = other.Weight, WouldBeLost = isLost };
            }
        }

        return new Observation(heard, linkOf[carrier] >= 0 && serverOf[table[linkOf[carrier]].User] == carrier, blame[carrier]);
    }

    private ReadOnlySpan<double> On(int channel) => transmit.AsSpan(channel * table.CellCount, table.CellCount);

    /// <summary>From the total power that the user measures. Only a report rests on it, so the rounding of the subtraction does no harm.</summary>
    private bool WouldHold(in Link link, int carrier, int channel)
    {
        ref double total = ref received[(channel * table.UserCount) + link.User];
        total = double.IsNaN(total) ? table.Network.Gains.Received(link.User, On(channel)) : total;
        double others = Math.Max(0, total - (linkOf[carrier] >= 0 ? link.Signal : 0));

        // Under fading the load of the sum is at most the sum of the loads, which rules most links out cheaply.
        return table.Condition.Load(link.Ceiling, others) <= link.Budget && (!table.Condition.IsFading || table.LoadOn(link, On(channel)) <= link.Budget);
    }

    /// <summary>A user acknowledges the heaviest transmission to it that holds, the first among equals.</summary>
    private void Deliver()
    {
        Array.Fill(serverOf, -1);
        for (int carrier = 0; carrier < linkOf.Length; carrier++)
        {
            if (linkOf[carrier] >= 0)
            {
                ref readonly Link link = ref table[linkOf[carrier]];
                double slack = link.Budget - table.LoadOn(link, On(carrier / table.CellCount));
                if (slack >= 0 && (serverOf[link.User] < 0 || table[linkOf[serverOf[link.User]]].Weight < link.Weight))
                {
                    serverOf[link.User] = carrier;
                    slackOf[link.User] = slack;
                }
            }
        }

        Served.Clear();
        for (int user = 0; user < serverOf.Length; user++)
        {
            if (serverOf[user] >= 0)
            {
                Served.Add(new Assignment(user, serverOf[user] % table.CellCount) { Channel = serverOf[user] / table.CellCount });
            }
        }

        Signals = Served.Count;
    }

    private void RaiseAlarms()
    {
        Array.Clear(blame);
        HasAlarm = false;
        for (int channel = 0; channel < table.Channels; channel++)
        {
            foreach (ref readonly Link guard in table.Guards)
            {
                if (table.LoadOn(guard, On(channel)) <= guard.Budget)
                {
                    continue;
                }

                HasAlarm = true;
                Signals++;
                double total = table.Network.Gains.Received(guard.User, On(channel));
                ReadOnlySpan<int> heard = table.Network.Gains.HeardCells(guard.User);
                ReadOnlySpan<double> gains = table.Network.Gains.HeardGains(guard.User);
                for (int i = 0; i < heard.Length; i++)
                {
                    ref double share = ref blame[(channel * table.CellCount) + heard[i]];
                    share = Math.Max(share, Math.Min(1, table.Network.CellPower[heard[i]] * gains[i] / total));
                }
            }
        }
    }
}
