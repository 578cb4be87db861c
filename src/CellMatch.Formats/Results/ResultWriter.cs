using CellMatch.Formats.Fields;

namespace CellMatch.Formats.Results;

/// <summary>Writes one result after another to a stream, which it leaves open.</summary>
internal abstract class ResultWriter : IDisposable
{
    public abstract void Add(ResultView result);

    /// <summary>Writes a slot of a schedule. The schedule itself is added after its last slot, and is the stream's only result.</summary>
    public virtual void AddSlot(Row slot) => throw new NotSupportedException();

    /// <summary>Called once, after the last of at least one result.</summary>
    public abstract void Finish();

    public virtual void Dispose()
    {
    }
}
