namespace CellMatch.Plans.Search;

/// <summary>Which cells cover each free user when they alone join the always-on cells. More cells only add interference, so no plan has other links.</summary>
internal sealed class Reach
{
    /// <param name="network">The network.</param>
    /// <param name="alone">With only the always-on cells.</param>
    /// <param name="factor">The strongest power step, as a ratio.</param>
    public Reach(Network network, Reception alone, double factor)
    {
        CellsOf = new int[network.Users.Length][];
        List<(double Signal, int Cell)> links = [];
        foreach (int user in UserMatching.FreeUsers(network))
        {
            links.Clear();
            foreach (HeardCell link in alone.Covering(user))
            {
                links.Add((link.Levels.Signal, link.Cell));
            }

            bool isInReach = links.Count > 0;
            ReadOnlySpan<int> cells = network.Gains.HeardCells(user);
            ReadOnlySpan<double> gains = network.Gains.HeardGains(user);
            for (int i = 0; i < cells.Length; i++)
            {
                double power = network.CellPower[cells[i]];
                if (network.IsAlwaysOn[cells[i]] || !Covers(user, cells[i], power * gains[i]))
                {
                    continue;
                }

                isInReach = true;
                if (Covers(user, cells[i], power * factor * gains[i]))
                {
                    links.Add((power * factor * gains[i], cells[i]));
                }
            }

            links.Sort(static (one, other) => one.Signal != other.Signal ? other.Signal.CompareTo(one.Signal) : one.Cell - other.Cell);
            CellsOf[user] = [.. links.Select(link => link.Cell).Where(cell => network.Cells[cell].MaxUsers != 0)];
            Weight += isInReach ? network.UserWeight[user] : 0;
        }

        bool Covers(int user, int cell, double signal)
        {
            foreach (int channel in alone.AllowedChannels(cell))
            {
                if (alone.Covers(user, cell, new LinkLevels(signal, alone.Total(channel), network.UserNoise[user])))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>By free user of some weight, the cells that can serve it at the strongest step, the strongest first.</summary>
    public int[][] CellsOf { get; }

    /// <summary>That of the users that some cell covers at its own power.</summary>
    public double Weight { get; }
}
