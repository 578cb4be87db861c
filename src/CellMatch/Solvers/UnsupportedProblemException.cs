namespace CellMatch;

/// <summary>The algorithm refuses the problem: its size is hopeless, or it does not handle these rules. The message says which, and what to use.</summary>
public sealed class UnsupportedProblemException : NotSupportedException
{
    internal UnsupportedProblemException(string message)
        : base(message)
    {
    }
}
