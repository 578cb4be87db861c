namespace CellMatch;

/// <summary>The problem is refused: its size is hopeless, or its rules do not suit the algorithm or the network. The message says which, and what to use.</summary>
public sealed class UnsupportedProblemException : NotSupportedException
{
    internal UnsupportedProblemException(string message)
        : base(message)
    {
    }
}
