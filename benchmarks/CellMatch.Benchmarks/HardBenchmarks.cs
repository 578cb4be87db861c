namespace CellMatch.Benchmarks;

/// <summary><c>auto</c> beside SCIP and CP-SAT where weights, protected users, channels or a regular shape make the search hard.</summary>
internal static class HardBenchmarks
{
    /// <summary>The peers take their whole limit on most of these, so they get only a family's first networks.</summary>
    private const int PeerNetworks = 2;

    private static readonly Case[] Bound =
    [
        new("pairs40", 1, 1),
        new("guard80", 10, 1),
        new("crowd10", 10, 1) { Rules = new Rules { Channels = 4 } },
        new("field60needy", 10, 3),
        new("field300w", 3, 3),
        new("field100", 3, 3) { Rules = new Rules { PowerControl = true } },
    ];

    private static readonly string[] Shaped =
    [
        "equal40w", "hall24", "lattice64w", "star40", "stars60w", "triple60w", "guards60w", "macro80w", "field60deepw", "field60faintboth", "few60low",
        "field30deepw", "few40deepboth", "field40lowboth", "field300faintboth",
    ];

    public static void Run(Setting setting) => Run(setting, Bound);

    public static void RunShapes(Setting setting) => Run(setting, [.. (setting.Only?.Split(',') ?? Shaped).Select(family => new Case(family, PeerNetworks, 2))]);

    private static void Run(Setting setting, Case[] cases)
    {
        Peers.WarmUp();
        Cli.Solving.WarmUp.Run(Ours.Auto(1));
        setting.Output.Header("Family", "Limit", "`auto`", "SCIP, tuned", "CP-SAT, tuned");
        foreach (Case row in cases.Where(row => setting.Only?.Split(',').Contains(row.Family) ?? true))
        {
            Network[] networks = Families.Make(row.Family, setting.Seed, setting.Networks ?? row.Count);
            SolveOptions options = Ours.Auto(row.Seconds) with { Rules = row.Rules };

            // The code that this family needs is compiled before the clock runs.
            _ = Solver.Solve(networks[0], options with { TimeLimit = TimeSpan.FromSeconds(0.3) });
            Timing[] ours = [.. networks.Select(network => Timing.Of(Solver.Solve(network, options)))];
            Timing[] scip = [.. networks.Take(PeerNetworks).Select(network => Peers.Scip(network, row.Rules, row.Seconds, tuned: true))];
            Timing[] cpSat = row.Rules.PowerControl ? [] : [.. networks.Take(PeerNetworks).Select(network => Peers.CpSat(network, row.Rules, row.Seconds, tuned: true))];
            setting.Output.Row(row.Name, $"{row.Seconds} s", Describe(ours), Describe(scip), Describe(cpSat));
            CheckBounds(row, ours, scip);
            CheckBounds(row, ours, cpSat);
        }
    }

    private static string Describe(Timing[] timings)
    {
        if (timings.Length == 0)
        {
            return "";
        }

        int proved = timings.Count(timing => timing.IsProved);
        string count = $"{proved} of {timings.Length} proved";
        if (proved == timings.Length)
        {
            return $"{count}, mean {Figures.Time(timings.Mean())}";
        }

        return Array.Exists(timings, timing => timing.Objective <= 0) ? "No answer" : $"{count}, gap up to {timings.Max(timing => timing.Gap):0.0%}";
    }

    /// <summary>Says so if a peer's answer beats our bound, or our answer.</summary>
    private static void CheckBounds(Case row, Timing[] ours, Timing[] peer)
    {
        foreach (var (own, other) in ours.Zip(peer).Where(pair => pair.Second.Objective > pair.First.Objective + 1e-4))
        {
            Console.Error.WriteLine($"{row.Family}: ours {own}, the peer's {other}");
        }
    }

    private sealed record Case(string Family, int Count, double Seconds)
    {
        public Rules Rules { get; init; } = Rules.Default;

        public string Name => $"`{Family}`" + (Rules.Channels > 1 ? $", {Rules.Channels} channels" : "") + (Rules.PowerControl ? ", power control" : "");
    }
}
