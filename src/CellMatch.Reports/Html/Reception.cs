namespace CellMatch.Reports.Html;

/// <summary>What one user receives under an answer.</summary>
/// <param name="State">"served", "protected", or why it is unserved, as the script knows them.</param>
/// <param name="Link">Its link or, if it is unserved, the link that the strongest cell that may serve it could offer; null if it hears none.</param>
/// <param name="Interferers">The strongest other cells that are on in the link's channel, by falling power in mW.</param>
/// <param name="InterfererCount">How many such cells it hears in all.</param>
internal sealed record Reception(string State, LinkReport? Link, (int Cell, double Received)[] Interferers, int InterfererCount)
{
    public const int InterferersShown = 5;

    public static Reception[] OfEveryUser(Solution solution)
    {
        var air = new Air(solution);
        var users = new Reception[solution.Network.Users.Length];
        foreach (LinkReport link in solution.Links)
        {
            users[link.User] = air.Describe("served", link);
        }

        foreach (LinkReport link in solution.ProtectedLinks)
        {
            users[link.User] = air.Describe("protected", link);
        }

        foreach (var (user, reason) in solution.Unserved)
        {
            users[user] = air.Describe(StateOf(reason), air.BestOffer(user));
        }

        return users;
    }

    /// <summary>For each of some cells that is silent on its channel, the users whose links would fail if it sent there at full power.</summary>
    public static ILookup<(int Cell, int Channel), int> BrokenBy(Solution solution, HashSet<(int Cell, int Channel)> cells)
    {
        Network network = solution.Network;
        HashSet<(int, int)> silent = [.. cells.Except(solution.Links.Select(link => (link.Cell, link.Channel)))];
        return solution.Links.Concat(solution.ProtectedLinks)
            .SelectMany(link => network.Gains.HeardCells(link.User).ToArray().Select(cell => (Cell: cell, Link: link)))
            .Where(pair => silent.Contains((pair.Cell, pair.Link.Channel)) && Fails(pair.Link, network.CellPower[pair.Cell] * network.Gains[pair.Link.User, pair.Cell]))
            .ToLookup(pair => (pair.Cell, pair.Link.Channel), pair => pair.Link.User);

        // Under Rayleigh fading, each interferer divides the probability of holding by a factor of its own.
        bool Fails(LinkReport link, double added) => solution.Rules.Reliability is double reliability
            ? link.Probability / (1 + (link.Threshold.Linear * added / link.Signal.Milliwatts)) < reliability
            : new LinkLevels(link.Signal.Milliwatts, link.Interference.Milliwatts + added, link.Noise.Milliwatts).Sinr < link.Threshold.Linear;
    }

    private static string StateOf(UnservedReason reason) => reason switch
    {
        UnservedReason.OutOfReach => "unreachable",
        UnservedReason.NotAllowed => "notallowed",
        UnservedReason.BlockedByProtection => "blocked",
        UnservedReason.CrowdedOut => "crowded",
        UnservedReason.NoWeight => "noweight",
        _ => "outage",
    };

    /// <summary>Which cell transmits in which channel, and how strongly.</summary>
    private sealed class Air(Solution solution)
    {
        private readonly Network network = solution.Network;
        private readonly ILookup<int, LinkReport> linksOfCell = solution.Links.ToLookup(link => link.Cell);

        public Reception Describe(string state, LinkReport? link)
        {
            (int Cell, double Received)[] others = link is null ? [] :
            [
                .. Heard(link.User).Where(other => other.Cell != link.Cell && (other.Channel ?? link.Channel) == link.Channel)
                    .Select(other => (other.Cell, other.Received)),
            ];
            return new Reception(state, link, [.. others.OrderByDescending(other => other.Received).Take(InterferersShown)], others.Length);
        }

        /// <summary>The strongest switchable cell that may serve it, at full power, in the quietest channel, with the rest of the answer unchanged.</summary>
        public LinkReport? BestOffer(int user)
        {
            ReadOnlySpan<int> cells = network.Gains.HeardCells(user);
            var permit = new Permit(network, solution.Rules.Pairing, user);
            var (best, signal) = (-1, 0.0);
            for (int i = 0; i < cells.Length; i++)
            {
                double received = network.CellPower[cells[i]] * network.Gains.HeardGains(user)[i];
                (best, signal) = !network.IsAlwaysOn[cells[i]] && permit.Allows(cells[i]) && received > signal ? (cells[i], received) : (best, signal);
            }

            // The last place is for the always-on cells, which are in every channel.
            var interference = new double[solution.Rules.Channels + 1];
            foreach (var other in Heard(user).Where(other => other.Cell != best))
            {
                interference[other.Channel ?? solution.Rules.Channels] += other.Received;
            }

            int channel = Enumerable.Range(0, solution.Rules.Channels).MinBy(channel => interference[channel]);
            return best < 0 ? null : new LinkReport
            {
                User = user,
                Cell = best,
                Channel = channel,
                TransmitPower = network.Cells[best].Power,
                Signal = Power.FromMilliwatts(signal),
                Interference = Power.FromMilliwatts(interference[channel] + interference[^1]),
                Noise = Power.FromMilliwatts(network.UserNoise[user]),
                Threshold = Ratio.FromLinear(network.UserThreshold[user]),
            };
        }

        /// <summary>Every transmission that reaches a user. An always-on cell's has no channel.</summary>
        private IEnumerable<(int Cell, int? Channel, double Received)> Heard(int user)
        {
            GainMatrix gains = network.Gains;
            for (int entry = gains.RowStart[user]; entry < gains.RowStart[user + 1]; entry++)
            {
                int cell = gains.EntryCells[entry];
                if (network.IsAlwaysOn[cell])
                {
                    yield return (cell, null, network.CellPower[cell] * gains.EntryGains[entry]);
                }

                foreach (LinkReport link in linksOfCell[cell])
                {
                    yield return (cell, link.Channel, link.TransmitPower.Milliwatts * gains.EntryGains[entry]);
                }
            }
        }
    }
}
