namespace CellMatch.Formats.Json;

/// <summary>The keys, at most 64, of one kind of JSON object, and its name in a message, such as "a cell".</summary>
internal sealed record JsonKeys(string Owner, params string[] Names)
{
    /// <summary>Whether other keys are passed over instead of refused.</summary>
    public bool AllowsOthers { get; init; }
}
