namespace CellMatch.Formats;

/// <summary>The words that every result format uses for a status, and for why a solve ended or a user is unserved.</summary>
internal static class ResultWords
{
    /// <summary>In the order of <see cref="SolveStatus"/>.</summary>
    public static readonly string[] Statuses = ["optimal", "feasible", "infeasible", "unknown"];

    /// <summary>In the order of <see cref="UnservedReason"/>, and then those that only frames and plans have.</summary>
    public static readonly string[] Reasons =
        ["out-of-reach", "blocked-by-protection", "crowded-out", "outage", "not-allowed", "no-weight", NoDemand, "too-weak", "interference", "cell-full", "left-out"];

    /// <summary>In the order of <see cref="StopReason"/>.</summary>
    public static readonly string[] StopReasons = ["proof", "algorithm", "time-limit", "work-limit", "interrupt"];

    public const string NoDemand = "no-demand";

    public static string Of(SolveStatus status) => Statuses[(int)status];

    public static string Of(UnservedReason reason) => Reasons[(int)reason];

    /// <summary>The key or column of a slot's length.</summary>
    public static string LengthOf(FrameGoal goal) => goal == FrameGoal.Shortest ? "repeat" : "share";

    public static string Of(LeftOutReason reason) => reason switch
    {
        LeftOutReason.OutOfReach => Of(UnservedReason.OutOfReach),
        LeftOutReason.BlockedByProtection => Of(UnservedReason.BlockedByProtection),
        LeftOutReason.NotAllowed => Of(UnservedReason.NotAllowed),
        LeftOutReason.NoDemand => NoDemand,
        LeftOutReason.NoWeight => Of(UnservedReason.NoWeight),
        _ => Of(UnservedReason.Outage),
    };

    public static string Of(HoleReason reason) => reason switch
    {
        HoleReason.OutOfReach => Of(UnservedReason.OutOfReach),
        HoleReason.NoWeight => Of(UnservedReason.NoWeight),
        HoleReason.TooWeak => "too-weak",
        HoleReason.Interference => "interference",
        HoleReason.CellFull => "cell-full",
        _ => "left-out",
    };
}
