namespace CellMatch;

/// <summary>Why a solve ended.</summary>
public enum StopReason
{
    /// <summary>It proved its answer optimal, or the network in outage.</summary>
    Proof,

    /// <summary>The algorithm had nothing more to try, so a longer limit would gain nothing.</summary>
    Algorithm,

    /// <summary>Its time limit was reached.</summary>
    TimeLimit,

    /// <summary>Its work limit was reached.</summary>
    WorkLimit,

    /// <summary>The caller cancelled it.</summary>
    Cancellation,
}
