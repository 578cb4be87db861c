using CellMatch.Formats.Fields;

namespace CellMatch.Formats.Results;

/// <summary>A file of results that takes its name only when committed. Nothing is on disk before the first result.</summary>
internal sealed class ResultOutput(string path, Func<Stream, ResultWriter> createWriter) : IDisposable
{
    private AtomicFile? file;
    private ResultWriter? writer;

    public string Path => path;

    public void Add(ResultView result) => Write(open => open.Add(result));

    /// <inheritdoc cref="ResultWriter.AddSlot"/>
    public void AddSlot(Row slot) => Write(open => open.AddSlot(slot));

    /// <summary>False, with nothing written, if there was no result.</summary>
    public bool Commit()
    {
        file?.Guard(writer!.Finish);
        file?.Commit();
        return file is not null;
    }

    /// <inheritdoc cref="AtomicFile.CommitPartial"/>
    /// <remarks>There must have been a result.</remarks>
    public string? CommitPartial()
    {
        file!.Guard(writer!.Finish);
        return file.CommitPartial();
    }

    public void Dispose()
    {
        try
        {
            writer?.Dispose();
        }
        catch (Exception error) when (AtomicFile.IsWriteFailure(error))
        {
            // It tried once more to write what the disk refused, into a draft that is being thrown away.
        }

        file?.Dispose();
    }

    private void Write(Action<ResultWriter> write)
    {
        file ??= new AtomicFile(path);
        file.Guard(() => write(writer ??= createWriter(file.Stream)));
    }
}
