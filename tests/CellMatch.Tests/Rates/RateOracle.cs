using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Rates;

/// <summary>Rates, who may serve whom and least powers, written out plainly, and enumeration over them. It shares no code with the library.</summary>
internal static class RateOracle
{
    public static double RateAt(RateModel? rate, double sinr) => rate switch
    {
        null => 1,
        { Gap: Ratio gap } => Shannon(sinr / gap.Linear),
        _ => rate.Steps.Where(step => sinr >= step.Sinr.Linear * (1 - 1e-9)).Select(step => step.Rate).DefaultIfEmpty().Max(),
    };

    public static bool MayServe(Network network, Rules rules, int user, int cell)
    {
        int[] allowed =
            [.. network.Cells.Index().Where(one => !one.Item.AlwaysOn && network.Users[user].AllowedCells?.Contains(one.Item.Id) != false).Select(one => one.Index)];
        return network.Users[user].ServedBy is null && allowed.Contains(cell) && rules.Pairing switch
        {
            Pairing.Diagonal => cell == user,
            Pairing.Strongest => cell == allowed.MaxBy(other => network.Cells[other].Power.Milliwatts * network.Gains[user, other]),
            _ => true,
        };
    }

    /// <summary>Each pair's rate; null if the pairs break a rule.</summary>
    public static double[]? Rates(Network network, IReadOnlyList<Assignment> pairs, Rules rules)
    {
        bool isProper = pairs.All(pair => MayServe(network, rules, pair.User, pair.Cell) && IsInRange(network.Cells[pair.Cell], PowerOf(network, pair)));
        if (!isProper || !Oracle.IsFeasible(network, pairs, rules))
        {
            return null;
        }

        double[] rates = [.. pairs.Select(pair => RateAt(rules.Rate, PowerOf(network, pair) * network.Gains[pair.User, pair.Cell] / Disturbance(network, pairs, pair)))];
        return rates.Contains(0) ? null : rates;
    }

    /// <summary>The objective; null if the pairs break a rule.</summary>
    public static double? Value(Network network, IReadOnlyList<Assignment> pairs, Rules rules) =>
        Rates(network, pairs, rules)?.Zip(pairs, (rate, pair) => rate * Oracle.Value(network, [pair])).Sum();

    /// <summary>The optimum; null in outage.</summary>
    public static double? Optimum(Network network, Rules rules) =>
        Oracle.IsFeasible(network, [], rules) ? Slots(network, rules).Max(slot => Value(network, slot, rules)) : null;

    /// <summary>Every feasible association; under power control, at the least powers for each choice of steps.</summary>
    public static List<Assignment[]> Slots(Network network, Rules rules)
    {
        double[] steps = rules is { PowerControl: true, Rate: not null } ? [.. rules.Rate.Steps.Select(step => step.Sinr.Linear)] : [0];
        List<(Assignment[] Pairs, double[] Targets)> found = [([], [])];
        for (int user = 0; user < network.Users.Length; user++)
        {
            int[] cells = [.. Enumerable.Range(0, network.Cells.Length).Where(cell => MayServe(network, rules, user, cell))];
            foreach (var (pairs, targets) in found.ToArray())
            {
                int channels = Math.Min(rules.Channels, 2 + pairs.Select(pair => pair.Channel).DefaultIfEmpty(-1).Max());
                foreach (var (cell, channel, step) in from cell in cells from channel in Enumerable.Range(0, channels) from step in steps select (cell, channel, step))
                {
                    Assignment[] more = [.. pairs, new Assignment(user, cell) { Channel = channel }];
                    double[] wanted = [.. targets, Math.Max(step * (1 - 1e-9), Oracle.Threshold(network, user))];
                    if ((!rules.PowerControl || RaisePowers(network, more, wanted)) && Rates(network, more, rules) is not null)
                    {
                        found.Add((more, wanted));
                    }
                }
            }
        }

        return found.ConvertAll(entry => entry.Pairs);
    }

    // Kahan's way to keep the digits of a small x: the rounding of 1 + x cancels in the quotient.
    private static double Shannon(double x) => 1 + x == 1 ? x / Math.Log(2) : Math.Log2(1 + x) * x / (1 + x - 1);

    private static double PowerOf(Network network, Assignment pair) => (pair.Power ?? network.Cells[pair.Cell].Power).Milliwatts;

    private static bool IsInRange(Cell cell, double power) => power <= cell.Power.Milliwatts * (1 + 1e-9) && power >= (cell.MinPower?.Milliwatts ?? 0) * (1 - 1e-9);

    private static double Disturbance(Network network, IReadOnlyList<Assignment> pairs, Assignment link)
    {
        double sum = Oracle.Noise(network, link.User);
        for (int cell = 0; cell < network.Cells.Length; cell++)
        {
            sum += network.Cells[cell].AlwaysOn ? network.Cells[cell].Power.Milliwatts * network.Gains[link.User, cell] : 0;
        }

        for (int i = 0; i < pairs.Count; i++)
        {
            sum += pairs[i].Channel == link.Channel && pairs[i].User != link.User ? PowerOf(network, pairs[i]) * network.Gains[link.User, pairs[i].Cell] : 0;
        }

        return sum;
    }

    /// <summary>Raises each power to what its link needs, until they settle or one passes its cell's. From below, that finds the least.</summary>
    private static bool RaisePowers(Network network, Assignment[] pairs, double[] targets)
    {
        pairs[^1] = pairs[^1] with { Power = network.Cells[pairs[^1].Cell].MinPower ?? Power.FromMilliwatts(0) };
        for (int round = 0; round < 200_000; round++)
        {
            bool hasRisen = false;
            for (int i = 0; i < pairs.Length; i++)
            {
                double needed = targets[i] * Disturbance(network, pairs, pairs[i]) / network.Gains[pairs[i].User, pairs[i].Cell] * (1 + 1e-14);
                if (needed > network.Cells[pairs[i].Cell].Power.Milliwatts)
                {
                    return false;
                }

                if (needed > PowerOf(network, pairs[i]))
                {
                    pairs[i] = pairs[i] with { Power = Power.FromMilliwatts(needed * (1 + 1e-13)) };
                    hasRisen = true;
                }
            }

            if (!hasRisen)
            {
                return true;
            }
        }

        return false;
    }
}
