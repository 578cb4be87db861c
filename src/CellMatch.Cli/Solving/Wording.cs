using CellMatch.Declarations;
using static System.FormattableString;

namespace CellMatch.Cli.Solving;

/// <summary>Quantities and rules as people read them.</summary>
internal static class Wording
{
    public static string Duration(double seconds) =>
        seconds < 1e-3 ? Invariant($"{seconds * 1e6:0.#} µs") : seconds < 1 ? Invariant($"{seconds * 1e3:0.#} ms") : Invariant($"{seconds:0.##} s");

    /// <summary>The end of a headline.</summary>
    public static string Of(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "optimal (proved).",
        SolveStatus.Feasible => "feasible (not proved optimal).",
        _ => "infeasible. The network is in outage: a protected user fails even with every switchable cell silent.",
    };

    /// <summary>What follows the time that a solve took; empty unless something cut it short.</summary>
    public static string Of(StopReason reason) => reason switch
    {
        StopReason.TimeLimit => ", until its time limit",
        StopReason.WorkLimit => ", until its work limit",
        StopReason.Cancellation => ", until it was interrupted",
        _ => "",
    };

    /// <summary>A gap to a bound, which is only a limit on the gap to the optimum. That of a proof rounds to 0.</summary>
    public static string Gap(double share) => share > Frame.Tolerance ? $"gap at most {Percent(share)}" : "gap 0%";

    public static string Percent(double share) => Invariant($"{100 * share:0.##}%");

    /// <summary>A level to two decimals; a dash for that of no power at all.</summary>
    public static string Level(double db) => double.IsFinite(db) ? Invariant($"{Math.Round(db, 2) + 0.0:0.00}") : "-";

    /// <summary>Such as " with power control, 2 channels"; empty for the default rules.</summary>
    public static string With(Rules rules) => rules == Rules.Default ? "" : " with " + string.Join(", ", RuleKeys.Phrases(rules));
}
