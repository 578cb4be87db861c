using CellMatch.Radio;
using static System.FormattableString;

namespace CellMatch.Declarations;

/// <summary>The one list of the <see cref="Rules"/>. Options, Python's keywords, the keys of studies, summaries and stored results all follow it.</summary>
internal static class RuleKeys
{
    /// <summary>In a study, the value of a rule that is off.</summary>
    public const string None = "none";

    private static readonly string[] Pairings = ["free", "diagonal", "strongest"];
    private static readonly List<RuleKey> Rows = [];

    public static IReadOnlyList<RuleKey> All => Rows;

    public static RuleKey PowerControl { get; } = Listed(new(
        new("power_control", KeyKind.Flag, "Power control", "Let each active cell use any power up to its own.") { Default = _ => false },
        rules => rules.PowerControl ? 1 : 0,
        (rules, value) => rules with { PowerControl = value != 0 },
        _ => "power control"));

    public static RuleKey Reliability { get; } = Listed(new(
        new("reliability", KeyKind.Number, "Reliability", "The gains are means; every link must hold with probability P under Rayleigh fading.")
        {
            Range = (0.001, 0.999999999),
            Default = _ => None,
        },
        rules => rules.Reliability ?? double.NaN,
        (rules, value) => rules with { Reliability = value },
        rules => Invariant($"reliability {rules.Reliability}"))
    {
        ValueName = "P",
        IsProbability = true,
    });

    public static RuleKey Channels { get; } = Listed(new(
        new("channels", KeyKind.Integer, "Channels", "The number of orthogonal channels. Default: 1.") { Range = (1, Rules.MaxChannels), Default = _ => 1L },
        rules => rules.Channels,
        (rules, value) => rules with { Channels = (int)value },
        rules => Invariant($"{rules.Channels} channels")));

    /// <summary>A model may be a whole table, so <see cref="Read"/> is given it apart. The value only tells whether there is one.</summary>
    public static RuleKey Rate { get; } = Listed(new(
        new("rate", KeyKind.Text, "Rates", "Maximise rates: shannon, lte-cqi, nr-cqi, wifi-mcs, wifi-mapc, or a table with the columns sinr_db and rate."),
        rules => rules.Rate is null ? double.NaN : 1,
        (rules, _) => rules,
        rules => InWords(rules.Rate!))
    {
        ValueName = "NAME|FILE",
    });

    /// <summary>A part of the rate model, which results store and summaries name with that. Other models than Shannon's ignore it.</summary>
    public static RuleKey SnrGap { get; } = Listed(new(
        new("snr_gap_db", KeyKind.Number, "SNR gap", "The gap in Shannon's formula. Default: 0.") { Unit = "dB", Range = (0, RateModel.MostGapDb) },
        rules => rules.Rate?.Gap?.Db ?? double.NaN,
        (rules, value) => rules.Rate is { IsShannon: true } ? rules with { Rate = RateModel.Shannon(Ratio.FromDb(value)) } : rules,
        _ => null)
    {
        ValueName = "G",
    });

    public static RuleKey Pairing { get; } = Listed(new(
        new("pairing", KeyKind.Choice, "Pairing", "Who may serve a user: any cell, cell k for user k, or its strongest cell. Default: free.")
        {
            ListChoices = () => Pairings,
        },
        rules => (int)rules.Pairing,
        (rules, value) => rules with { Pairing = (Pairing)value },
        rules => $"{Pairings[(int)rules.Pairing]} pairing"));

    public static RuleKey Tolerance { get; } = Listed(new(
        new("tolerance", KeyKind.Number, "Tolerance", "For Shannon rates with power control: how near its bound an optimal answer is. Default: 0.001.")
        {
            Range = (Rules.LeastTolerance, Rules.MostTolerance),
        },
        rules => rules.Tolerance ?? double.NaN,
        (rules, value) => rules with { Tolerance = value },
        rules => Invariant($"a tolerance of {rules.Tolerance}"))
    {
        ValueName = "SHARE",
    });

    /// <summary>The rules with each value that is given.</summary>
    /// <param name="basis">It has the rate model already, and the values of the rules that are not given.</param>
    /// <param name="valueOf">Null for a rule that is not given. It is not asked for <see cref="Rate"/>.</param>
    public static Rules Read(Rules basis, Func<RuleKey, double?> valueOf)
    {
        Rules rules = basis;
        foreach (RuleKey rule in Rows)
        {
            if (!ReferenceEquals(rule, Rate) && valueOf(rule) is double value)
            {
                rules = rule.Set(rules, value);
            }
        }

        return rules;
    }

    /// <summary>Such as "Shannon rates" and "2 channels": the rules that differ from the default.</summary>
    public static IEnumerable<string> Phrases(Rules rules) =>
        new[] { Rate, Pairing }.Union(Rows).Where(rule => rule.IsSet(rules)).Select(rule => rule.Phrase(rules)).OfType<string>();

    private static string InWords(RateModel rate) => rate switch
    {
        { Gap: { Db: > 0 } gap } => Invariant($"Shannon rates at a gap of {gap.Db:g6} dB"),
        { IsShannon: true } => "Shannon rates",
        { Name: RateModel.TableName, Steps.Count: int steps } => Invariant($"a table of {steps} rate{(steps == 1 ? "" : "s")}"),
        _ => $"{rate.Name} rates",
    };

    private static RuleKey Listed(RuleKey rule)
    {
        Rows.Add(rule);
        return rule;
    }
}
