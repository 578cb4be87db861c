using CellMatch.Declarations;
using CellMatch.Formats.Claims;
using CellMatch.Formats.Results;
using CellMatch.Portfolio;
using CellMatch.Radio;

namespace CellMatch.Formats.Fields;

/// <summary>The fields that several kinds of result have, and the means to declare more.</summary>
internal static class CommonFields
{
    public static readonly Field Version = Count("version", _ => ResultFile.Version) with { Outputs = Outputs.Json | Outputs.Table, IsRead = false };

    public static readonly Field Network = Index("network", row => row.NetworkIndex).Only(Outputs.Table);

    public static readonly Field Status = new("status", Measure.Word)
    {
        Choices = ResultWords.Statuses,
        Number = row => (int)row.Result.Status,
        Store = (result, status) => result.Status = (SolveStatus)status,
    };

    public static readonly Field StoppedBy = new("stopped_by", Measure.Word)
    {
        Choices = ResultWords.StopReasons,
        Number = row => (int?)(row.Solution?.StoppedBy ?? row.Frame?.StoppedBy ?? row.Plan?.StoppedBy),
        Outputs = Outputs.All & ~Outputs.Table,
        IsRead = false,
    };

    public static readonly Field Algorithm = Words("algorithm", row => row.Result.Algorithm);

    public static readonly Field Objective = Amount("objective", row => row.Result.Objective) with { Store = (result, value) => result.Objective = value };

    public static readonly Field Bound = Amount("bound", row => row.Result.Bound) with { Store = (result, value) => result.Bound = value };

    // An objective and a bound that count as equal may differ by the tolerance. A whole bound is taken for exact, and any other for rounded.
    public static readonly Field Gap = Amount("gap", row => row.Result.Gap) with
    {
        Outputs = Outputs.All & ~Outputs.Table,
        Truth = row => row.Result.Bound is double bound ? Criterion.Gap(row.Result.Objective, bound) : null,
        Slack = row => (2 * Frame.Tolerance) + row.Result.ThroughputError
            + (row.Result.Bound is double bound && !double.IsInteger(bound) ? 2 * Rounding.ErrorOf(bound) / Criterion.GapScale(row.Result.Objective, bound)
                : 0),
    };

    public static readonly Field Served = Count("served", row => row.Result.Served) with
    {
        Range = (0, int.MaxValue),
        Store = (result, value) => result.Served = (int)value,
    };

    public static readonly Field SolveSeconds = Amount("solve_seconds", row => row.Result.SolveSeconds) with { IsRead = false };

    public static readonly Field RateModel = OfRates("rate_model", rules => rules.Rate is null ? null : RuleWords.Of(rules.Rate));

    public static readonly Field RateSteps = OfRates("rate_steps", rules => RuleWords.StepsOf(rules.Rate));

    /// <summary>Python knows the rules that it gave.</summary>
    public static readonly Field Rules = Group("rules", Subject.Rules,
        [.. RuleKeys.All.Except([RuleKeys.Rate, RuleKeys.SnrGap]).Select(OfRule), RateModel, RateSteps]).Only(Outputs.Files);

    public static readonly Field NetworkIndex = Index("network_index", row => row.NetworkIndex), UserIndex = Index("user_index", row => row.User);

    public static readonly Field CellIndex = Index("cell_index", row => row.Cell);

    public static readonly Field UserId = Id("user", row => row.User < 0 ? null : row.Result.Network.Users[row.User].Id);

    public static readonly Field CellId = Id("cell", row => row.Cell < 0 ? null : row.Result.Network.Cells[row.Cell].Id);

    public static readonly Field Reason = new("reason", Measure.Reason) { Choices = ResultWords.Reasons, Number = row => row.Reason };

    /// <summary>Of a served user's link. A reader adds the link before it stores any part of it.</summary>
    public static readonly Field[] Link =
    [
        NetworkIndex, UserIndex, CellIndex,
        CellIndex with { FlatName = "serving_cell", Outputs = Outputs.Python },
        UserId, CellId,
        Level("sinr_db", "SINR dB", link => link.Sinr.Db),
        Level("margin_db", "margin dB", link => link.Margin.Db).Only(Outputs.Files),
        Level("signal_dbm", "signal dBm", link => link.Signal.Dbm).Only(Outputs.Files),
        Level("interference_dbm", "interference dBm", link => link.Interference.Dbm).Only(Outputs.Files),
        Level("power_dbm", "power dBm", link => link.TransmitPower.Dbm) with
        {
            When = result => result.Rules.PowerControl,
            Always = Outputs.Table,
            Range = StoredLink.Levels,
            Store = (result, dbm) => result.Links[^1] = result.Links[^1] with { Power = StoredLink.PowerOf(dbm) },
        },
        new("channel", Measure.Index)
        {
            Number = row => row.Link?.Channel,
            Label = "channel",
            Needs = RuleKeys.Channels,
            Always = Outputs.Table,
            Range = (0, int.MaxValue - 1),
            Store = (result, channel) => result.Links[^1] = result.Links[^1] with { Channel = (int)channel },
        },
        Amount("rate", row => row.Link?.Rate) with { Label = "rate", Needs = RuleKeys.Rate, Fill = 0, Truth = row => row.Link!.Rate ?? 1 },
        Share("probability", row => row.Link?.Probability) with
        {
            Label = "probability",
            Format = "0.0000",
            Needs = RuleKeys.Reliability,
            Always = Outputs.Table,
            Truth = row => row.Link is null ? double.NaN : row.Link.Probability ?? 1,
        },
    ];

    /// <summary>A protected user's rate does not count. Its power and channel are no part of the answer, and it may fare alike on several channels.</summary>
    public static readonly Field Protected = List("protected", Subject.ProtectedUser, row => row.With(row.Result.ProtectedLinks), Prefixed(
        "protected_", [.. Link.Where(field => field.Key != "rate")
            .Select(field => field with { Store = null, IsRead = field.IsRead && field.Key != "channel" })]))
        .Only(Outputs.Json | Outputs.Arrays);

    public static Field Amount(string key, Func<Row, double?> value) => new(key, Measure.Amount) { Number = value };

    public static Field Share(string key, Func<Row, double?> value) => new(key, Measure.Share) { Number = value };

    public static Field Count(string key, Func<Row, double?> value) => new(key, Measure.Count) { Number = value };

    public static Field Flag(string key, Func<Row, bool?> value) =>
        new(key, Measure.Flag) { Number = row => value(row) is bool flag ? Convert.ToInt32(flag) : null };

    public static Field Words(string key, Func<Row, string?> value) => new(key, Measure.Text) { Text = value, IsRead = false };

    public static Field Group(string key, Subject subject, Field[] parts) => new(key, Measure.Group)
    {
        Subject = subject,
        Parts = Array.ConvertAll(parts, part => part.Parts.Length > 0 ? part : part with { Subject = subject }),
    };

    public static Field List(string key, Subject subject, Func<Row, Row[]> rows, Field[] parts) =>
        Group(key, subject, parts) with { Measure = Measure.List, Rows = rows };

    public static Field[] Prefixed(string prefix, Field[] fields) => Array.ConvertAll(fields, field => field with { FlatName = prefix + field.FlatName });

    private static Field Index(string key, Func<Row, double?> value) => new(key, Measure.Index) { Number = value, Outputs = Outputs.Arrays, IsRead = false };

    private static Field Id(string key, Func<Row, string?> value) =>
        new(key, Measure.Id) { Text = value, FlatName = key + "_id", Label = key, Outputs = Outputs.Files };

    private static Field Level(string key, string label, Func<LinkReport, double> value) =>
        new(key, Measure.Level) { Number = row => row.Link is null ? double.NaN : value(row.Link), Label = label };

    private static Field OfRates(string key, Func<Rules, string?> value) => new(key, Measure.Text)
    {
        Text = row => value(row.Result.Rules),
        When = result => value(result.Rules) is not null,
        Outputs = Outputs.Json | Outputs.Table,
    };

    // Text files always state the first three rules, and any other where it is set. Arrays show power control by having the powers.
    private static Field OfRule(RuleKey rule) => new(rule.Name, rule.Key.Kind switch
    {
        KeyKind.Flag => Measure.Flag,
        KeyKind.Integer => Measure.Count,
        KeyKind.Choice => Measure.Choice,
        _ => Measure.Amount,
    })
    {
        Number = row => rule.Get(row.Result.Rules),
        Choices = rule.Key.Kind == KeyKind.Choice ? [.. rule.Key.Choices] : null,
        Needs = rule,
        Always = RuleKeys.All.Take(3).Contains(rule) ? Outputs.Json | Outputs.Table : Outputs.None,
        Outputs = rule == RuleKeys.PowerControl ? Outputs.Json | Outputs.Table : Outputs.Files,
        Range = rule.Key.Kind == KeyKind.Flag ? (0, 1) : rule.Range,
        Store = (result, value) => result.RecordedRules = rule.Set(result.RecordedRules ?? CellMatch.Rules.Default, value),
    };
}
