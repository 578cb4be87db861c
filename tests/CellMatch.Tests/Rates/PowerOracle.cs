using CellMatch.Tests.Solvers;

namespace CellMatch.Tests.Rates;

/// <summary>The best powers under Shannon rates that a plain search finds, through <see cref="RateOracle"/> alone. The optimum is at least that.</summary>
internal static class PowerOracle
{
    /// <summary>Every association, each on a grid of powers that is refined around its best point; null in outage.</summary>
    public static double? OverGrid(Network network, Rules rules)
    {
        if (!Oracle.IsFeasible(network, [], rules))
        {
            return null;
        }

        // The least powers are a feasible point of each association that has any, however thin the room around them.
        List<Assignment[]> associations = RateOracle.Slots(network, rules with { Rate = null });
        return associations.Max(pairs => Refined(network, rules, pairs));
    }

    /// <summary>Coordinate ascent on fixed pairs from many random starts, for networks too large for a grid.</summary>
    public static double FromManyStarts(Network network, Rules rules, int starts)
    {
        var random = new Random(1);
        double best = 0;
        for (int start = 0; start < starts; start++)
        {
            double[] shares = [.. network.Cells.Select(_ => random.Next(3) == 0 ? Math.Pow(10, -2 * random.NextDouble()) : 0)];
            double value = ValueOf(shares);
            for (double step = 4; step > 1.01; step = Math.Pow(step, 0.7))
            {
                for (int cell = 0; cell < shares.Length; cell++)
                {
                    foreach (double share in (double[])[0, 1, 0.03, Math.Min(1, shares[cell] * step), shares[cell] / step])
                    {
                        double[] other = [.. shares];
                        other[cell] = share;
                        (value, shares) = ValueOf(other) is double found && found > value ? (found, other) : (value, shares);
                    }
                }
            }

            best = Math.Max(best, value);
        }

        return best;

        double ValueOf(double[] shares) => RateOracle.Value(
            network, [.. shares.Index().Where(cell => cell.Item > 0).Select(cell => At(network, new Assignment(cell.Index, cell.Index), cell.Item))], rules) ?? 0;
    }

    private static Assignment At(Network network, Assignment pair, double share) =>
        pair with { Power = Power.FromMilliwatts(Math.Max(share * network.Cells[pair.Cell].Power.Milliwatts, network.Cells[pair.Cell].MinPower?.Milliwatts ?? 0)) };

    private static double Refined(Network network, Rules rules, Assignment[] least)
    {
        double[] coarse = [1, 0.3, 0.1, 0.01, 0.001];
        var best = (Value: RateOracle.Value(network, least, rules) ?? 0, Pairs: least);
        TryAll(pair => coarse);
        for (double step = 2; step > 1.0002; step = Math.Pow(step, 0.6))
        {
            TryAll(pair => [Math.Min(1, ShareOf(pair) * step), ShareOf(pair), ShareOf(pair) / step]);
        }

        return best.Value;

        double ShareOf(Assignment pair) => pair.Power!.Value.Milliwatts / network.Cells[pair.Cell].Power.Milliwatts;

        void TryAll(Func<Assignment, double[]> sharesOf)
        {
            IEnumerable<Assignment[]> grid = [[]];
            foreach (Assignment pair in best.Pairs)
            {
                grid = grid.SelectMany(pairs => sharesOf(pair).Select(share => (Assignment[])[.. pairs, At(network, pair, share)]));
            }

            foreach (Assignment[] pairs in grid)
            {
                best = RateOracle.Value(network, pairs, rules) is double value && value > best.Value ? (value, pairs) : best;
            }
        }
    }
}
