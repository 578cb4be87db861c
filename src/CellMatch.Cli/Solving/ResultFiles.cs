using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;

namespace CellMatch.Cli.Solving;

/// <summary>The <c>--out</c> files of a run. One that fails costs none of the others. Safe from several threads, since an interrupt may commit them.</summary>
internal sealed class ResultFiles(List<ResultOutput> healthy) : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<string> failures = [];

    /// <summary>Whether some file still takes results.</summary>
    public bool AreOpen => healthy.Count > 0;

    /// <summary>Why some files were not written; null if all were.</summary>
    public IOException? Failure => failures.Count > 0 ? new IOException(string.Join(' ', failures)) : null;

    public int Count { get; private set; }

    public void Add(ResultView result)
    {
        lock (gate)
        {
            Count++;
            ForEach(file => file.Add(result));
        }
    }

    /// <inheritdoc cref="ResultWriter.AddSlot"/>
    public void AddSlot(Row slot)
    {
        lock (gate)
        {
            ForEach(file => file.AddSlot(slot));
        }
    }

    /// <summary>Completes each file, unless that was done before. Results of an unfinished run replace nothing.</summary>
    /// <param name="isComplete">Whether the run came to its end.</param>
    /// <param name="amount">What an unfinished run has, such as "3 slots"; null for its results.</param>
    /// <returns>What to tell the user. Only the first call gets any.</returns>
    public string[] Commit(bool isComplete, string? amount = null)
    {
        lock (gate)
        {
            List<string> notes = [];
            ForEach(file => notes.Add(isComplete ? CommitWhole(file) : CommitPartial(file, amount ?? Names.Count(Count, "result"))));
            Dispose();
            return [.. notes];
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            healthy.ForEach(file => file.Dispose());
            healthy.Clear();
        }
    }

    private static string CommitWhole(ResultOutput file)
    {
        _ = file.Commit();
        return $"Wrote {file.Path}.";
    }

    private static string CommitPartial(ResultOutput file, string amount) => OutputPath.WrotePartial(file.Path, file.CommitPartial(), amount);

    private void ForEach(Action<ResultOutput> write)
    {
        for (int at = 0; at < healthy.Count; at++)
        {
            try
            {
                write(healthy[at]);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Deleting its draft at once may leave room on the disk for the others.
                failures.Add(error.Message);
                healthy[at].Dispose();
                healthy.RemoveAt(at--);
            }
        }
    }
}
