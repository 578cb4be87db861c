namespace CellMatch;

/// <summary>Why a free user has no link.</summary>
public enum UnservedReason
{
    /// <summary>It misses its threshold, or the lowest rate, on every switchable cell, even with the others silent.</summary>
    OutOfReach,

    /// <summary>Every cell that reaches it would push a protected user below its threshold, even alone.</summary>
    BlockedByProtection,

    /// <summary>It could be served alone, but the answer spends the cells and the interference on others.</summary>
    CrowdedOut,

    /// <summary>The network is in outage, so nobody is served.</summary>
    Outage,

    /// <summary>Cells reach it, but its allowed cells or the pairing rule out every one of them.</summary>
    NotAllowed,

    /// <summary>It could be served alone, but only by links that are worth nothing: its weight is 0, or that of each cell that could serve it.</summary>
    NoWeight,
}

/// <summary>A free user without a link.</summary>
/// <param name="User">The index in <see cref="Network.Users"/>.</param>
/// <param name="Reason">Why it has none.</param>
public readonly record struct UnservedUser(int User, UnservedReason Reason);
