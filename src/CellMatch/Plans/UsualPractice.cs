namespace CellMatch.Plans;

/// <summary>What is done without a plan: every cell is on at its own power, and every user joins the strongest.</summary>
internal static class UsualPractice
{
    /// <summary>Each cell on its first allowed channel.</summary>
    public static CellSetting[] OnOneChannel(Network network, int[] channels) =>
    [
        .. from cell in network.Cells.Index()
           where !cell.Item.AlwaysOn && channels.Any(cell.Item.Allows)
           select new CellSetting(cell.Index, channels.First(cell.Item.Allows), cell.Item.Power),
    ];

    /// <summary>
    /// Cell after cell takes its least disturbed channel: the one on which the cells that are on so far reach its own users least, as a share of
    /// their signals. A cell's own users are those that hear it best.
    /// </summary>
    public static CellSetting[] OnLeastDisturbedChannels(Network network, int[] channels)
    {
        var reception = new Reception(network, channels, minSignal: null);
        ILookup<int, int> usersOf = UserMatching.FreeUsers(network).ToLookup(user => Permit.StrongestCell(network, user));
        CellSetting[] settings = OnOneChannel(network, channels);
        var disturbance = new double[channels.Length];
        foreach (ref CellSetting setting in settings.AsSpan())
        {
            Array.Clear(disturbance);
            foreach (int user in channels.Length == 1 ? [] : usersOf[setting.Cell])
            {
                double signal = setting.Power.Milliwatts * network.Gains.Between(user, setting.Cell);
                foreach (HeardCell other in reception.At(user))
                {
                    disturbance[other.Channel] += other.Levels.Signal / signal;
                }
            }

            setting = setting with { Channel = channels[reception.AllowedChannels(setting.Cell).MinBy(channel => disturbance[channel])] };
            reception.Set(setting.Cell, setting);
        }

        return settings;
    }

    /// <summary>User after user joins the strongest cell that gives it a rate and has room, where the switchable ones count this many times their signal.</summary>
    public static int[] StrongestCells(Network network, Reception reception, RateModel? rate, double bias)
    {
        int[] cellOfUser = [.. network.Users.Select(_ => -1)];
        var counts = new int[network.Cells.Length];
        foreach (int user in UserMatching.FreeUsers(network))
        {
            double most = 0;
            foreach (var (cell, _, levels) in reception.Covering(user))
            {
                double level = levels.Signal * (network.IsAlwaysOn[cell] ? 1 : bias);
                if (level > most && !(counts[cell] >= network.Cells[cell].MaxUsers) && rate?.Of(levels) != 0)
                {
                    most = level;
                    cellOfUser[user] = cell;
                }
            }

            if (cellOfUser[user] >= 0)
            {
                counts[cellOfUser[user]]++;
            }
        }

        return cellOfUser;
    }
}
