namespace CellMatch.Tests.Solvers;

/// <summary>Seeded networks of every regime: weights, low and mixed thresholds, several guards, silent pairs, ties and real-world scale.</summary>
internal static class RandomNetworks
{
    public static Network Small(int seed) => Make(seed, mostUsers: 6, mostCells: 6);

    public static Network Make(int seed, int mostUsers, int mostCells, bool exactSize = false)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] options) => options[random.Next(options.Length)];
        int users = exactSize ? mostUsers : random.Next(1, mostUsers + 1), cells = exactSize ? mostCells : random.Next(1, mostCells + 1);
        int macros = Pick(0, 0, 1, 2), guards = macros * Pick(1, 2);
        double threshold = Pick(-9, -3, 0, 1, 3, 6, 10), noise = Pick(0, -120), radius = Pick(3, 5, 8) * Math.Sqrt(cells), silence = Pick(0, 0, 0.4);
        bool userWeights = Pick(true, false), cellWeights = Pick(true, false, false), wholeDb = Pick(true, false, false), mixed = Pick(true, false, false);
        double Weight(bool varies) => varies ? Pick(0, 1, 1, 0.5, 2, 5, 1.0 / (1 + random.Next(20))) : 1;
        (double X, double Y) Spot() => (2 * radius * random.NextDouble(), 2 * radius * random.NextDouble());

        Cell[] sites =
        [
            .. Enumerable.Range(0, cells + macros).Select(n => new Cell("c" + n, Power.FromDbm(Pick(20, 30))) { AlwaysOn = n < macros, Weight = Weight(cellWeights) }),
        ];
        User[] people =
        [
            .. Enumerable.Range(0, users + guards).Select(k => new User("u" + k)
            {
                ServedBy = k < guards ? "c" + (k % macros) : null,
                Weight = Weight(userWeights),
                Threshold = k < guards ? Ratio.FromDb(Pick(-10, -3, 0)) : mixed ? Ratio.FromDb(Pick(-6, 0, 6)) : null,
                Noise = mixed ? Power.FromDbm(noise + Pick(0, 3)) : null,
            }),
        ];
        var places = sites.Select(_ => Spot()).ToArray();
        var gains = new double[people.Length, sites.Length];
        for (int k = 0; k < people.Length; k++)
        {
            var (x, y) = k < guards && Pick(true, true, true, false) ? (places[k % macros].X + 4, places[k % macros].Y) : Spot();
            for (int n = 0; n < sites.Length; n++)
            {
                double db = 10 * Math.Log10(-Math.Log(1 - random.NextDouble()) * Math.Pow(5 / double.Hypot(x - places[n].X, y - places[n].Y), 4));
                gains[k, n] = random.NextDouble() < silence && !(k < guards && n < macros) ? 0 : Math.Pow(10, ((wholeDb ? 3 * Math.Round(db / 3) : db) + noise) / 10);
            }
        }

        return new Network(sites, people, GainMatrix.FromDense(gains), Power.FromDbm(noise), Ratio.FromDb(threshold));
    }

    /// <summary>Constant density and two users a cell, so that interference is what limits it.</summary>
    public static Network Field(int seed, int cells) => FieldScenario(cells).Drop(seed);

    /// <summary>A field of many users whose weights are spread evenly.</summary>
    public static Network Crowd(int seed, int cells, int users)
    {
        var random = new Random(seed);
        return FieldScenario(cells).With("users", users).Drop(seed).Weighted(_ => 0.05 + (0.95 * random.NextDouble()));
    }

    /// <summary>A field whose worst placed users weigh most, as under a fair scheduler.</summary>
    public static Network Needy(int seed, int cells)
    {
        Network network = Field(seed, cells);
        return network.Weighted(user => 1 - (network.Gains.HeardGains(user).ToArray().Max() / network.Gains.HeardGains(user).ToArray().Sum()));
    }

    /// <summary>The same network beside a macro whose user stands loads that sum to 1, and whom nobody else hears. Cells must be of one power.</summary>
    public static Network Guarded(this Network network, Func<int, double> load)
    {
        int users = network.Users.Length, cells = network.Cells.Length;
        Power power = network.Cells[0].Power;
        var gains = new double[users + 1, cells + 1];
        for (int cell = 0; cell < cells; cell++)
        {
            gains[users, cell] = load(cell) / power.Milliwatts;
            for (int user = 0; user < users; user++)
            {
                gains[user, cell] = network.Gains[user, cell];
            }
        }

        gains[users, cells] = (1 + network.Noise.Milliwatts) / power.Milliwatts;
        return new Network(
            [.. network.Cells, new Cell("macro", power) { AlwaysOn = true }],
            [.. network.Users, new User("guarded") { ServedBy = "macro", Threshold = Ratio.FromDb(0) }],
            GainMatrix.FromDense(gains),
            network.Noise,
            network.Threshold);
    }

    /// <summary>Networks of one size, noise and threshold, without protected users, as parts that do not hear each other.</summary>
    public static Network SideBySide(Network[] parts)
    {
        int users = parts[0].Users.Length, cells = parts[0].Cells.Length;
        IEnumerable<(int, int, double)> entries =
            from part in Enumerable.Range(0, parts.Length)
            from user in Enumerable.Range(0, users)
            from cell in Enumerable.Range(0, cells)
            select ((users * part) + user, (cells * part) + cell, parts[part].Gains[user, cell]);
        return new Network(
            parts.SelectMany((part, number) => part.Cells.Select(cell => cell with { Id = $"{number}/{cell.Id}" })),
            parts.SelectMany((part, number) => part.Users.Select(user => user with { Id = $"{number}/{user.Id}" })),
            GainMatrix.FromEntries(users * parts.Length, cells * parts.Length, entries),
            parts[0].Noise,
            parts[0].Threshold);
    }

    /// <summary>Pairs that do not hear each other.</summary>
    public static Network Apart(int pairs)
    {
        var gains = new double[pairs, pairs];
        for (int pair = 0; pair < pairs; pair++)
        {
            gains[pair, pair] = 100;
        }

        return Plain(gains, thresholdDb: 3);
    }

    /// <summary>The same network with weights by the index of the user, and of the cell.</summary>
    public static Network Weighted(this Network network, Func<int, double> user, Func<int, double>? cell = null) => new(
        [.. network.Cells.Select((one, index) => one with { Weight = cell?.Invoke(index) ?? one.Weight })],
        [.. network.Users.Select((one, index) => one with { Weight = user(index) })],
        network.Gains,
        network.Noise,
        network.Threshold);

    /// <summary>Every cell at 0 dBm, so that the gains are the received milliwatts.</summary>
    public static Network Plain(double[,] gains, double thresholdDb, double noiseDbm = 0) => new(
        Enumerable.Range(0, gains.GetLength(1)).Select(n => new Cell("c" + n, Power.FromDbm(0))),
        Enumerable.Range(0, gains.GetLength(0)).Select(k => new User("u" + k)),
        GainMatrix.FromDense(gains),
        Power.FromDbm(noiseDbm),
        Ratio.FromDb(thresholdDb));

    private static Scenario FieldScenario(int cells) => Scenario.Paper
        .With("users", 2 * cells).With("cells", cells).With("macros", 0).With("radius_m", 5 * Math.Sqrt(cells)).With("power_dbm", 30).With("threshold_db", 6);
}
