namespace CellMatch.Solvers.Distributed;

/// <summary>What a user in a cell's reach tells it after a round. It names no other cell.</summary>
/// <param name="Worth">The weight of serving this user from this cell.</param>
/// <param name="WouldHold">Whether the user would have held its threshold from this cell, with all else as it was.</param>
/// <param name="ServedElsewhere">The weight of the link that another cell gave it, or 0.</param>
/// <param name="WouldBeLost">Whether that link would have failed with this cell on.</param>
internal readonly record struct UserReport(double Worth, bool WouldHold, double ServedElsewhere, bool WouldBeLost);

/// <summary>All that a cell learns from a round.</summary>
/// <param name="reports">A report from each user in its reach, always in the same order.</param>
/// <param name="succeeded">Whether the user that it transmitted to acknowledged.</param>
/// <param name="blame">If it heard an alarm, its own share of the protected user's interference; otherwise 0.</param>
internal readonly ref struct Observation(ReadOnlySpan<UserReport> reports, bool succeeded, double blame)
{
    public ReadOnlySpan<UserReport> Reports { get; } = reports;

    public bool Succeeded { get; } = succeeded;

    public double Blame { get; } = blame;
}
