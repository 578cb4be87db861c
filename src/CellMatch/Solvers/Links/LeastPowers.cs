namespace CellMatch.Solvers.Links;

/// <summary>
/// The least powers for given links. With x the share of its full power that each cell uses, link i needs
/// x[i] ≥ (floor[i] + Σ received[i, j] · x[j]) / ceiling[i]. If any powers satisfy these, the solution of the equalities is
/// positive and least in every component, and so also the kindest to protected users. A cell with a least power stays there
/// until its link needs more. Each link has a target: its threshold, or the SINR of a step of the rate table.
/// </summary>
internal static class LeastPowers
{
    /// <summary>
    /// Powers are solved this share above the bare minimum, so that rounding, here or on the way through dBm in a file, leaves them feasible.
    /// </summary>
    public const double Margin = 1e-11;

    /// <summary>Up to this many links the system is solved by elimination, which is cubic; beyond, by iteration.</summary>
    private const int MostForElimination = 300;
    private const int StackLimit = 32;

    /// <summary>
    /// Lowers the powers of feasible pairs to the least that keep their rates. Interrupted on a large network, it leaves them feasible but higher.
    /// </summary>
    public static void Lower(LinkTable table, Assignment[] pairs, RunControl control)
    {
        if (table.HasShannonRates)
        {
            // Any lower power would lose rate.
            StatePowers(table, pairs);
            return;
        }

        Span<double> targets = pairs.Length <= StackLimit ? stackalloc double[pairs.Length] : new double[pairs.Length];
        WritePresentTargets(table, pairs, targets);
        if (pairs.Length > MostForElimination)
        {
            Iterate(table, pairs, targets.ToArray(), control);
            return;
        }

        if (!TrySet(table, pairs, targets))
        {
            // The pairs hold only within the last digits, so they keep the powers that they came with.
            StatePowers(table, pairs);
        }
    }

    /// <summary>Gives the pairs the least powers for their target SINRs if those pass the verifier, and otherwise leaves them as they are.</summary>
    public static bool TrySet(LinkTable table, Span<Assignment> pairs, ReadOnlySpan<double> targets)
    {
        // The targets as stated come first; the eased ones are for links that only just hold.
        Span<Assignment> trial = pairs.Length <= StackLimit ? stackalloc Assignment[pairs.Length] : new Assignment[pairs.Length];
        foreach (double ease in (ReadOnlySpan<double>)[1, 1 - LinkCondition.Tolerance + Margin])
        {
            pairs.CopyTo(trial);
            if (Solve(table, trial, targets, ease) && table.Confirms(trial, targets))
            {
                trial.CopyTo(pairs);
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes the SINR that each of some feasible pairs needs to keep its threshold and its rate.</summary>
    public static void WritePresentTargets(LinkTable table, Assignment[] pairs, Span<double> targets)
    {
        for (int i = 0; i < pairs.Length; i++)
        {
            targets[i] = table.Network.UserThreshold[pairs[i].User];
        }

        if (table.Rules.Rate is not { } rate)
        {
            return;
        }

        var levels = new LinkLevels[pairs.Length];
        Rating.Measure(table.Network, pairs, levels);
        for (int i = 0; i < pairs.Length; i++)
        {
            targets[i] = Math.Max(targets[i], rate.StepSinrs[Math.Max(0, rate.StepOf(levels[i]))]);
        }
    }

    private static void StatePowers(LinkTable table, Assignment[] pairs)
    {
        foreach (ref Assignment pair in pairs.AsSpan())
        {
            pair = pair with { Power = pair.Power ?? table.Network.Cells[pair.Cell].Power };
        }
    }

    private static bool Solve(LinkTable table, Span<Assignment> pairs, ReadOnlySpan<double> targets, double ease)
    {
        int count = pairs.Length;
        int size = count * (count + 1);
        Span<double> memory = count <= 16 ? stackalloc double[size + (2 * count)] : new double[size + (2 * count)];
        Span<double> conditions = memory[..size];
        Span<double> held = memory.Slice(size, count);
        Span<double> shares = memory[^count..];
        WriteConditions(table, pairs, targets, ease, conditions);
        for (int i = 0; i < count; i++)
        {
            held[i] = table.LeastShare(pairs[i].Cell);
        }

        if (!PowerEquations.Solve(conditions, held, shares))
        {
            return false;
        }

        for (int i = 0; i < count; i++)
        {
            Cell cell = table.Network.Cells[pairs[i].Cell];
            pairs[i] = pairs[i] with { Power = held[i] > 0 ? cell.MinPower : Power.FromMilliwatts(Math.Min(shares[i], 1) * cell.Power.Milliwatts) };
        }

        return true;
    }

    /// <summary>A row for each link: the coefficients of the shares, then the right-hand side.</summary>
    private static void WriteConditions(LinkTable table, ReadOnlySpan<Assignment> pairs, ReadOnlySpan<double> targets, double ease, Span<double> matrix)
    {
        Network network = table.Network;
        int count = pairs.Length;
        for (int i = 0; i < count; i++)
        {
            var (user, cell) = pairs[i];
            Span<double> row = matrix.Slice(i * (count + 1), count + 1);
            double scale = targets[i] * ease / (network.CellPower[cell] * network.Gains[user, cell]);
            for (int j = 0; j < count; j++)
            {
                int other = pairs[j].Cell;
                row[j] = pairs[j].Channel == pairs[i].Channel ? -scale * network.CellPower[other] * network.Gains[user, other] : 0;
            }

            row[i] = 1;
            row[count] = scale * table.Floor(user);
        }
    }

    // Each cell in turn drops to what its link needs. From feasible powers every step stays feasible, and the steps converge to the least.
    private static void Iterate(LinkTable table, Assignment[] pairs, double[] targets, RunControl control)
    {
        const double Settled = 1e-10;
        const int MostSweeps = 10_000;
        const double GraceSeconds = 0.04, GraceShare = 0.05;
        Network network = table.Network;
        foreach (IGrouping<int, int> channel in Enumerable.Range(0, pairs.Length).GroupBy(i => pairs[i].Channel))
        {
            Link[] links = [.. channel.Select(i => new Link(pairs[i].User, pairs[i].Cell, 0, 0, 0, 0))];
            double[] wanted = [.. channel.Select(i => targets[i])];
            double[] gains = [.. links.Select(link => network.Gains[link.User, link.Cell])];
            var transmit = new double[table.CellCount];
            foreach (int i in channel)
            {
                transmit[pairs[i].Cell] = pairs[i].Power?.Milliwatts ?? network.CellPower[pairs[i].Cell];
            }

            // The search ends at the time limit, so this step has a short grace of its own.
            double grace = (GraceSeconds + (GraceShare * control.Seconds)) / table.Channels;
            double deadline = control.Seconds + Math.Max(control.SecondsLeft, grace);
            double change = 1;
            for (int sweep = 0; sweep < MostSweeps && change > Settled && control.Seconds < deadline; sweep++)
            {
                change = 0;
                for (int i = 0; i < links.Length; i++)
                {
                    int user = links[i].User;
                    int cell = links[i].Cell;
                    double needed = wanted[i] * (table.Floor(user) + table.LoadOn(links[i], transmit)) / gains[i];
                    needed = Math.Max(needed, network.CellMinPower?[cell] ?? 0);
                    change = Math.Max(change, 1 - (needed / transmit[cell]));
                    transmit[cell] = Math.Min(transmit[cell], needed);
                }
            }

            foreach (int i in channel)
            {
                pairs[i] = pairs[i] with { Power = Power.FromMilliwatts(transmit[pairs[i].Cell]) };
            }
        }
    }
}
