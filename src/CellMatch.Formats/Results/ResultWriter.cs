namespace CellMatch.Formats.Results;

/// <summary>Writes one result after another to a stream, which it leaves open.</summary>
internal abstract class ResultWriter : IDisposable
{
    /// <summary>Raised when a field changes its meaning or goes; new fields may join without it.</summary>
    public const int Version = 1;

    public abstract void Add(Solution solution);

    /// <summary>Called once, after the last of at least one result.</summary>
    public abstract void Finish();

    public virtual void Dispose()
    {
    }
}
