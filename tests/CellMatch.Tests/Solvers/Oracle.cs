namespace CellMatch.Tests.Solvers;

/// <summary>The definition written out plainly, and enumeration over it. It shares no code with the library's verifier or solvers.</summary>
internal static class Oracle
{
    public static double Value(Network network, IEnumerable<Assignment> pairs) => pairs.Sum(pair => network.Users[pair.User].Weight * network.Cells[pair.Cell].Weight);

    public static double Threshold(Network network, int user) => (network.Users[user].Threshold ?? network.Threshold).Linear * (1 - 1e-9);

    public static double Noise(Network network, int user) => (network.Users[user].Noise ?? network.Noise).Milliwatts;

    public static IEnumerable<Assignment> Guards(Network network) => network.Users.Index().Where(user => user.Item.ServedBy is not null)
        .Select(user => new Assignment(user.Index, network.Cells.Index().Single(cell => cell.Item.Id == user.Item.ServedBy).Index));

    public static bool IsFeasible(Network network, IReadOnlyList<Assignment> pairs, Rules rules)
    {
        if (pairs.DistinctBy(pair => pair.User).Count() < pairs.Count || pairs.DistinctBy(pair => (pair.Cell, pair.Channel)).Count() < pairs.Count)
        {
            return false;
        }

        return Enumerable.Range(0, rules.Channels).All(channel =>
        {
            double[] power = [.. network.Cells.Select(cell => cell.AlwaysOn ? cell.Power.Milliwatts : 0)];
            List<Assignment> here = [.. pairs.Where(pair => pair.Channel == channel)];
            here.ForEach(pair => power[pair.Cell] = (pair.Power ?? network.Cells[pair.Cell].Power).Milliwatts);
            return here.Concat(Guards(network)).All(link => Holds(network, link, power, rules.Reliability));
        });
    }

    /// <summary>The optimum over all associations; null in outage.</summary>
    public static double? Optimum(Network network, Rules rules, Func<List<Assignment>, bool>? isFeasible = null)
    {
        isFeasible ??= pairs => IsFeasible(network, pairs, rules);
        int[] users = [.. network.Users.Index().Where(user => user.Item.ServedBy is null).Select(user => user.Index)];
        int[] cells = [.. network.Cells.Index().Where(cell => !cell.Item.AlwaysOn).Select(cell => cell.Index)];
        List<Assignment> chosen = [];
        return IsFeasible(network, [], rules) ? Best(0) : null;

        double Best(int first)
        {
            double best = Value(network, chosen);
            for (int next = first; next < users.Length; next++)
            {
                // Channels are alike, so a pair opens at most the next unused one.
                int channels = Math.Min(rules.Channels, 2 + chosen.Select(pair => pair.Channel).DefaultIfEmpty(-1).Max());
                foreach (var (cell, channel) in cells.SelectMany(cell => Enumerable.Range(0, channels).Select(channel => (cell, channel))))
                {
                    if (!chosen.Exists(pair => pair.Cell == cell && pair.Channel == channel))
                    {
                        chosen.Add(new Assignment(users[next], cell) { Channel = channel });
                        best = isFeasible(chosen) ? Math.Max(best, Best(next + 1)) : best;
                        chosen.RemoveAt(chosen.Count - 1);
                    }
                }
            }

            return best;
        }
    }

    /// <summary>The optimum over all sets of cells, for thresholds above 0 dB and no guards, where no two cells can serve one user.</summary>
    public static double OptimumOverCellSets(Network network)
    {
        double best = 0;
        for (int set = 1; set < 1 << network.Cells.Length; set++)
        {
            double[] power = [.. network.Cells.Select((cell, n) => ((set >> n) & 1) * cell.Power.Milliwatts)];
            var worth = new double[power.Length];
            for (int user = 0; user < network.Users.Length; user++)
            {
                int strongest = Enumerable.Range(0, power.Length).MaxBy(cell => power[cell] * network.Gains[user, cell]);
                var link = new Assignment(user, strongest);
                worth[strongest] = Holds(network, link, power, null) ? Math.Max(worth[strongest], Value(network, [link])) : worth[strongest];
            }

            best = Math.Max(best, worth.Sum());
        }

        return best;
    }

    private static bool Holds(Network network, Assignment link, double[] power, double? reliability)
    {
        double signal = power[link.Cell] * network.Gains[link.User, link.Cell], threshold = Threshold(network, link.User), noise = Noise(network, link.User);
        double interference = 0, probability = Math.Exp(-threshold * noise / signal);
        for (int cell = 0; cell < power.Length; cell++)
        {
            double other = cell == link.Cell ? 0 : power[cell] * network.Gains[link.User, cell];
            (interference, probability) = (interference + other, probability / (1 + (threshold * other / signal)));
        }

        return reliability is null ? signal >= threshold * (noise + interference) : signal > 0 && probability >= reliability;
    }
}
