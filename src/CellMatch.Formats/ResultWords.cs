namespace CellMatch.Formats;

/// <summary>The words that every result format uses for a status and for the reason why a user is unserved.</summary>
internal static class ResultWords
{
    public static string Of(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "optimal",
        SolveStatus.Feasible => "feasible",
        _ => "infeasible",
    };

    /// <summary>The key or column of a slot's length.</summary>
    public static string LengthOf(FrameGoal goal) => goal == FrameGoal.Shortest ? "repeat" : "share";

    public static string Of(LeftOutReason reason) => reason switch
    {
        LeftOutReason.OutOfReach => Of(UnservedReason.OutOfReach),
        LeftOutReason.BlockedByProtection => Of(UnservedReason.BlockedByProtection),
        LeftOutReason.NotAllowed => Of(UnservedReason.NotAllowed),
        LeftOutReason.NoDemand => "no-demand",
        LeftOutReason.NoWeight => Of(UnservedReason.NoWeight),
        _ => Of(UnservedReason.Outage),
    };

    public static string Of(UnservedReason reason) => reason switch
    {
        UnservedReason.OutOfReach => "out-of-reach",
        UnservedReason.BlockedByProtection => "blocked-by-protection",
        UnservedReason.CrowdedOut => "crowded-out",
        UnservedReason.NotAllowed => "not-allowed",
        UnservedReason.NoWeight => "no-weight",
        _ => "outage",
    };
}
