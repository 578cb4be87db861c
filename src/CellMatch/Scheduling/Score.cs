namespace CellMatch.Scheduling;

/// <summary>How an answer that was made on an estimate fares on the true gains.</summary>
/// <param name="Truth">The true network, with the weights that the answer was made for.</param>
/// <param name="Found">The verifier's findings there.</param>
/// <param name="IsOutage">Whether the true network is in outage.</param>
internal sealed record Score(Network Truth, Verification Found, bool IsOutage)
{
    public LinkReport[] HeldLinks { get; } = [.. Found.Links.Where(link => link.Holds)];
}
