namespace CellMatch.Solvers;

/// <summary>Small networks that between them reach the code of ordinary solves: guards, weights, shared users and ordering.</summary>
internal static class WarmUpNetworks
{
    public static IEnumerable<Network> For(Algorithm algorithm) => algorithm is Anytime.AnytimeAlgorithm or Greedy.GreedyAlgorithm
        ? [Ring(cells: 24, thresholdDb: 6), Ring(cells: 8, thresholdDb: -3), Ring(cells: 3, thresholdDb: 1)]
        : [Ring(cells: 3, thresholdDb: 0)];

    private static Network Ring(int cells, double thresholdDb)
    {
        var random = new RandomStream(0);
        var power = Power.FromDbm(30);
        List<Cell> sites = [new("macro", power) { AlwaysOn = true }];
        List<User> users = [new("protected") { ServedBy = "macro" }];
        var gains = new double[(2 * cells) + 1, cells + 1];
        gains[0, 0] = 1;
        for (int cell = 1; cell <= cells; cell++)
        {
            sites.Add(new Cell("c" + cell, power));
            users.AddRange(new User("a" + cell), new User("b" + cell) { Weight = 2 });
            gains[0, cell] = 0.1 * random.NextDouble();
            for (int user = 1; user <= 2 * cells; user++)
            {
                gains[user, cell] = random.NextExponential() / (1 + Math.Pow(cell - (user / 2.0), 2));
            }
        }

        return new Network(sites, users, GainMatrix.FromDense(gains), Power.FromDbm(0), Ratio.FromDb(thresholdDb));
    }
}
