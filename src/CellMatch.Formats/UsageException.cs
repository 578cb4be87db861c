namespace CellMatch.Formats;

/// <summary>The options ask for something that cannot be done. The message gives the cause and the remedy.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Changes to the command that settle it, the likeliest first.</summary>
    public IReadOnlyList<Offer> Offers { get; init; } = [];
}
