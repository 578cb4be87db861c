using System.Globalization;
using System.Text.RegularExpressions;

namespace CellMatch.Benchmarks;

/// <summary>The benchmark networks, by family and seed. docs/performance.md defines each family.</summary>
internal static partial class Families
{
    private const string Kinds = "paper|disc|d2d|rayleigh|faint|field|city|rooms|town|grid|tiers|few|crowd|guards?|macro|triple|pairs|equal|hall|ring|lattice|stars?";

    public static Network Make(string family, long seed)
    {
        Match match = Name().Match(family);
        if (!match.Success)
        {
            throw new ArgumentException($"'{family}' is no family. Their names match {Name()}.");
        }

        int cells = int.Parse(match.Groups["cells"].Value, CultureInfo.InvariantCulture);
        string variant = match.Groups["variant"].Value;
        double thresholdDb = variant switch
        {
            "low" => -3,
            "deep" => -12,
            "faint" => -30,
            "high" => 10,
            _ => 6,
        };
        Network network = match.Groups["kind"].Value switch
        {
            "paper" => Drop(seed, ("users", 10), ("cells", cells)),
            "disc" => Drop(seed, ("users", cells), ("cells", cells), ("power_dbm", 30)),
            "rooms" => Scenario.Preset("rooms").With("cells", cells).Drop(seed),
            "d2d" => DevicePairs(seed, cells),
            "rayleigh" => RayleighPairs(seed, cells, snrDb: 20),
            "faint" => RayleighPairs(seed, cells, snrDb: 0),
            "city" => Field(seed, cells, 5 * cells, thresholdDb, ("heard", 32)),
            "town" => Field(seed, cells, 5 * cells, 15, ("heard", 9)),
            "grid" => Grid(seed, cells),
            "tiers" => Tiers(seed, macros: cells),
            "few" => Field(seed, cells, cells / 2, thresholdDb),
            "crowd" => Crowd(seed, cells),
            "guard" => Guarded(seed, cells, guards: 1),
            "guards" => Guarded(seed, cells, guards: 5),
            "macro" => Macro(seed, cells),
            "triple" => Shapes.Tripled(Field(seed, cells / 3, cells, thresholdDb)),
            "pairs" => Shapes.Pairs(cells),
            "equal" => Shapes.Equal(cells),
            "hall" => Shapes.Hall(cells, seed),
            "ring" => Shapes.Ring(cells),
            "lattice" => Shapes.Lattice(cells),
            "star" => Shapes.Star(cells, hubs: 1, seed),
            "stars" => Shapes.Star(cells, hubs: 3, seed),
            _ => Field(seed, cells, 2 * cells, thresholdDb),
        };
        var random = new RandomStream(seed, -1);
        return match.Groups["weights"].Value switch
        {
            "w" => Weighted(network, user => network.Users[user].Weight / (1 + random.Next(20))),
            "both" => WithCellWeights(Weighted(network, _ => 1.0 / (1 + random.Next(20))), () => 1.0 / (1 + random.Next(20))),
            "needy" => Weighted(network, user => ShareBeyondStrongest(network.Gains.HeardGains(user).ToArray())),
            _ => network,
        };
    }

    public static Network[] Make(string family, long firstSeed, int count) => [.. Enumerable.Range(0, count).Select(i => Make(family, firstSeed + i))];

    private static double ShareBeyondStrongest(double[] gains) => Math.Round(1 - (gains.Max() / gains.Sum()), 6);

    private static Network Weighted(Network network, Func<int, double> weight) =>
        new(network.Cells, [.. network.Users.Select((user, index) => user with { Weight = weight(index) })], network.Gains, network.Noise, network.Threshold);

    private static Network WithCellWeights(Network network, Func<double> weight) =>
        new([.. network.Cells.Select(cell => cell with { Weight = weight() })], network.Users, network.Gains, network.Noise, network.Threshold);

    /// <summary>The preset <c>d2d</c> at its density of 50 links to 500 m by 500 m.</summary>
    private static Network DevicePairs(long seed, int links)
    {
        double side = 500 * Math.Sqrt(links / 50.0);
        return Scenario.Preset("d2d").With("users", links).With("width_m", side).With("depth_m", side).Drop(seed);
    }

    /// <summary>Fixed pairs whose every gain is Rayleigh with a mean of 1. There is no threshold.</summary>
    private static Network RayleighPairs(long seed, int links, double snrDb)
    {
        var random = new RandomStream(seed, -2);
        double[] gains = [.. Enumerable.Range(0, links * links).Select(_ => random.NextExponential())];
        return Permit.Fix(Numbered(new double[links], GainMatrix.FromRowMajor(links, links, gains), -snrDb, RateModel.NoThresholdDb), Pairing.Diagonal);
    }

    private static Network Crowd(long seed, int cells)
    {
        var random = new RandomStream(seed, -2);
        return Weighted(Field(seed, cells, 5 * cells, 6), _ => Math.Round(0.05 + (0.95 * random.NextDouble()), 6));
    }

    /// <summary>Five users a cell, who each hear the nine nearest cells of a square grid. Distances are in steps of the grid.</summary>
    private static Network Grid(long seed, int cells)
    {
        var random = new RandomStream(seed, -2);
        int side = (int)Math.Round(Math.Sqrt(cells));
        int users = 5 * side * side;
        List<(int, int, double)> gains = new(9 * users);
        for (int user = 0; user < users; user++)
        {
            double x = (side * random.NextDouble()) - 0.5;
            double y = (side * random.NextDouble()) - 0.5;
            int left = Math.Clamp((int)Math.Round(x) - 1, 0, side - 3);
            int top = Math.Clamp((int)Math.Round(y) - 1, 0, side - 3);
            for (int near = 0; near < 9; near++)
            {
                int column = left + (near % 3);
                int row = top + (near / 3);
                double dbm = -70 - (35 * Math.Log10(double.Hypot(x - column, y - row))) + (6 * random.NextNormal());
                gains.Add((user, (row * side) + column, Decibels.ToLinear(dbm)));
            }
        }

        return Numbered([.. Enumerable.Repeat(0.0, side * side)], GainMatrix.FromEntries(users, side * side, gains), noiseDbm: -95, thresholdDb: 15);
    }

    /// <summary>Each macro has a square kilometre, five picos, twenty femtos and a hundred users. There is no threshold.</summary>
    private static Network Tiers(long seed, int macros)
    {
        const double WeakestDbm = -125;
        var random = new RandomStream(seed, -2);
        double side = 1000 * Math.Sqrt(macros);
        double[] powersDbm = [.. Enumerable.Repeat(46.0, macros), .. Enumerable.Repeat(35.0, 5 * macros), .. Enumerable.Repeat(20.0, 20 * macros)];
        (double X, double Y)[] sites = Array.ConvertAll(powersDbm, _ => (side * random.NextDouble(), side * random.NextDouble()));
        var gains = new double[100 * macros, sites.Length];
        for (int user = 0; user < 100 * macros; user++)
        {
            double x = side * random.NextDouble();
            double y = side * random.NextDouble();
            for (int cell = 0; cell < sites.Length; cell++)
            {
                double metres = Math.Max(1, double.Hypot(x - sites[cell].X, y - sites[cell].Y));
                double lossDb = 34 + (40 * Math.Log10(metres)) + (8 * random.NextNormal());
                gains[user, cell] = powersDbm[cell] - lossDb >= WeakestDbm ? Decibels.ToLinear(-lossDb) : 0;
            }
        }

        return Numbered(powersDbm, GainMatrix.FromDense(gains), noiseDbm: -104, RateModel.NoThresholdDb);
    }

    private static Network Numbered(double[] powersDbm, GainMatrix gains, double noiseDbm, double thresholdDb) => new(
        powersDbm.Select((dbm, cell) => new Cell($"c{cell}", Power.FromDbm(dbm))),
        Enumerable.Range(0, gains.UserCount).Select(user => new User($"u{user}")),
        gains,
        Power.FromDbm(noiseDbm),
        Ratio.FromDb(thresholdDb));

    /// <summary>A sparse field whose protected users hear every cell, and each stand an eighth of their sum.</summary>
    private static Network Guarded(long seed, int cells, int guards)
    {
        var random = new RandomStream(seed, -2);
        double[][] rows = [.. Enumerable.Range(0, guards).Select(_ => Enumerable.Range(0, cells).Select(_ => Heard()).ToArray())];
        return Shapes.WithGuards(Field(seed, cells, 2 * cells, 6, ("radius_m", 10 * Math.Sqrt(cells))), rows, standing: 1.0 / 8);

        double Heard() => -Math.Log(1 - random.NextDouble()) * (0.5 + random.NextDouble());
    }

    /// <summary>A sparse field with a protected user for every second cell, placed like the others, that stands nine tenths of what it hears.</summary>
    private static Network Macro(long seed, int cells)
    {
        (string, double) radius = ("radius_m", 10 * Math.Sqrt(cells));
        Network all = Field(seed, cells, (2 * cells) + (cells / 2), 6, radius);
        double[][] rows = [.. Enumerable.Range(0, all.Users.Length).Select(user => Enumerable.Range(0, cells).Select(cell => all.Gains[user, cell]).ToArray())];
        var free = GainMatrix.FromRowMajor(2 * cells, cells, [.. rows[..(2 * cells)].SelectMany(row => row)]);
        return Shapes.WithGuards(new Network(all.Cells, all.Users[..(2 * cells)], free, all.Noise, all.Threshold), rows[(2 * cells)..], standing: 0.9);
    }

    private static Network Field(long seed, int cells, int users, double thresholdDb, params (string, double)[] more) => Drop(
        seed, [("users", users), ("cells", cells), ("radius_m", 5 * Math.Sqrt(cells)), ("power_dbm", 30), ("threshold_db", thresholdDb), ("macros", 0), .. more]);

    private static Network Drop(long seed, params (string Key, double Value)[] keys) =>
        keys.Aggregate(Scenario.Paper, (scenario, key) => scenario.With(key.Key, key.Value)).Drop(seed);

    [GeneratedRegex(@"^(?<kind>" + Kinds + @")(?<cells>\d+)(?<variant>low|deep|faint|high)?(?<weights>w|both|needy)?$")]
    private static partial Regex Name();
}
