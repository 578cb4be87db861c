namespace CellMatch;

/// <summary>A scenario's key is unknown, out of range, or at odds with its other keys. The message gives the cause and the remedy.</summary>
public sealed class ScenarioException : ArgumentException
{
    internal ScenarioException(string key, FormattableString message)
        : base(FormattableString.Invariant(message)) => Key = key;

    /// <summary>The name of the key at fault, such as <c>radius_m</c>.</summary>
    public string Key { get; }
}
