namespace CellMatch.Formats.Claims;

/// <summary>
/// Every figure that we write beside the objective, the bound and the number served. The readers of all formats take their names from
/// here, so a figure that is listed is checked in each.
/// </summary>
internal static class Figures
{
    /// <summary>The share by which an objective and a bound that count as equal may differ, twice over.</summary>
    private const double ProofSlack = 2 * Frame.Tolerance;

    /// <summary>The words for why a user is unserved or left out.</summary>
    public static string[] Reasons { get; } = [.. Enum.GetValues<UnservedReason>().Select(ResultWords.Of).Union(Enum.GetValues<LeftOutReason>().Select(ResultWords.Of))];

    public static Figure Demand { get; } = new(Subject.ServedUser, "demand", Measure.Amount, (facts, user) => facts.Frame?.Network.Users[user].Demand);

    public static Figure Price { get; } = new(Subject.ServedUser, "price", Measure.Amount, (_, _) => null);

    public static Figure Reason { get; } = new(Subject.UnservedUser, "reason", Measure.Reason, (facts, user) => facts.ReasonOf(user));

    public static Figure UsersOfCell { get; } = new(Subject.Cell, "users", Measure.Count, (facts, cell) => facts.Cells?.GetValueOrDefault(cell).UsersServed);

    private static readonly Figure[] All =
    [
        new(Subject.Result, "gap", Measure.Amount, (facts, _) => facts.Gap) { Slack = (facts, _) => ProofSlack + facts.GapSlack },
        new(Subject.Result, "sum_rate", Measure.Amount, (facts, _) => facts.Frame is null ? facts.Links.Sum(link => link.Rate ?? 1) : null) { Needs = "--rate" },
        new(Subject.Result, "power_saved_mw", Measure.Amount, (facts, _) => facts.Frame is null ? facts.PowerSaved : null)
        {
            Slack = (facts, _) => Rounding.SixDigits * facts.Links.Sum(link => link.TransmitPower.Milliwatts),
        },
        new(Subject.Result, "jain", Measure.Share, (facts, _) => facts.Frame?.Jain) { Slack = (facts, _) => 4 * facts.ThroughputError },

        new(Subject.Baseline, "objective", Measure.Amount, (facts, _) => facts.Baseline?.Objective),
        new(Subject.Baseline, "starved", Measure.Count, (facts, _) => facts.Baseline?.Starved),
        new(Subject.Baseline, "jain", Measure.Share, (facts, _) => facts.Baseline?.Jain),
        new(Subject.Baseline, "keeps_protected", Measure.Flag, (facts, _) => facts.Baseline is { } baseline ? Convert.ToInt32(baseline.KeepsProtected) : null),

        .. OfLinks(Subject.Link, (facts, link) => facts.Links[link]),
        new(Subject.Link, "rate", Measure.Amount, (facts, link) => facts.Links[link].Rate ?? 1) { Needs = "--rate" },
        .. OfLinks(Subject.ProtectedUser, (facts, user) => facts.Protected.GetValueOrDefault(user)),
        new(Subject.ProtectedUser, "power_dbm", Measure.Level, (facts, user) => facts.Protected.GetValueOrDefault(user)?.TransmitPower.Dbm ?? double.NaN),

        Demand,
        Price,
        new(Subject.ServedUser, "throughput", Measure.Amount, (facts, user) => facts.Users?.GetValueOrDefault(user).Throughput)
        {
            Slack = (facts, user) => facts.ThroughputError * facts.Users!.GetValueOrDefault(user).Throughput,
        },
        new(Subject.ServedUser, "longest_wait", Measure.Share, (facts, user) => facts.Users?.ContainsKey(user) == true ? facts.Users[user].LongestWait : null)
        {
            Slack = (facts, _) => facts.LengthError,
        },
        new(Subject.ServedUser, "baseline_throughput", Measure.Amount, (facts, user) => facts.Baseline?.Throughputs[user]),
        Reason,

        new(Subject.Cell, "load", Measure.Share, (facts, cell) => facts.Cells?.TryGetValue(cell, out CellLoad load) == true ? load.Load : null)
        {
            Slack = (facts, _) => 2 * facts.LengthError,
        },
        UsersOfCell,
    ];

    public static Figure[] Of(Subject subject) => Array.FindAll(All, figure => figure.Subject == subject);

    /// <summary>Its name as a column or an array, where no object around it tells its subject.</summary>
    public static string FlatName(Figure figure) => figure.Subject switch
    {
        Subject.Baseline => "baseline_",
        Subject.ProtectedUser => "protected_",
        Subject.Cell => "cell_",
        _ => "",
    } + figure.Key;

    /// <summary>The value of a claim that gives this reason. A word of another program's own claims only that the user is unserved.</summary>
    public static double ReasonOf(string word) => Array.IndexOf(Reasons, word.ToLowerInvariant());

    private static Figure[] OfLinks(Subject subject, Func<Facts, int, LinkReport?> linkOf)
    {
        return
        [
            Of("sinr_db", Measure.Level, link => link.Sinr.Db),
            Of("margin_db", Measure.Level, link => link.Margin.Db),
            Of("signal_dbm", Measure.Level, link => link.Signal.Dbm),
            Of("interference_dbm", Measure.Level, link => link.Interference.Dbm),
            Of("probability", Measure.Share, link => link.Probability ?? 1) with { Needs = "--reliability" },
        ];

        Figure Of(string key, Measure measure, Func<LinkReport, double> valueOf) =>
            new(subject, key, measure, (facts, index) => linkOf(facts, index) is { } link ? valueOf(link) : double.NaN);
    }
}
