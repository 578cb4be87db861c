using System.Globalization;
using System.Text.RegularExpressions;

namespace CellMatch.Benchmarks;

/// <summary>The benchmark networks, by family and seed. docs/performance.md defines each family.</summary>
internal static partial class Families
{
    public static Network Make(string family, long seed)
    {
        Match match = Name().Match(family);
        int cells = int.Parse(match.Groups["cells"].Value, CultureInfo.InvariantCulture);
        string variant = match.Groups["variant"].Value;
        Network network = match.Groups["kind"].Value switch
        {
            "paper" => Drop(seed, ("users", 10), ("cells", cells)),
            "disc" => Drop(seed, ("users", cells), ("cells", cells), ("power_dbm", 30)),
            "city" => Field(seed, cells, 5 * cells, variant == "high" ? 10 : 6, ("heard", 32)),
            _ => Field(seed, cells, 2 * cells, variant == "low" ? -3 : 6),
        };
        var random = new RandomStream(seed, -1);
        return variant != "w" ? network : new Network(
            network.Cells, [.. network.Users.Select(user => user with { Weight = 1.0 / (1 + random.Next(20)) })], network.Gains, network.Noise, network.Threshold);
    }

    public static Network[] Make(string family, long firstSeed, int count) => [.. Enumerable.Range(0, count).Select(i => Make(family, firstSeed + i))];

    private static Network Field(long seed, int cells, int users, double thresholdDb, params (string, double)[] more) => Drop(
        seed, [("users", users), ("cells", cells), ("radius_m", 5 * Math.Sqrt(cells)), ("power_dbm", 30), ("threshold_db", thresholdDb), ("macros", 0), .. more]);

    private static Network Drop(long seed, params (string Key, double Value)[] keys) =>
        keys.Aggregate(Scenario.Paper, (scenario, key) => scenario.With(key.Key, key.Value)).Drop(seed);

    [GeneratedRegex(@"^(?<kind>paper|disc|field|city)(?<cells>\d+)(?<variant>w|low|high)?$")]
    private static partial Regex Name();
}
