namespace CellMatch.Formats.Results;

/// <summary>A file of results that takes its name only when committed. Nothing is on disk before the first result.</summary>
internal sealed class ResultOutput(string path, Func<Stream, ResultWriter> createWriter) : IDisposable
{
    private AtomicFile? file;
    private ResultWriter? writer;

    public string Path => path;

    public void Add(Solution solution)
    {
        file ??= new AtomicFile(path);
        file.Guard(() => (writer ??= createWriter(file.Stream)).Add(solution));
    }

    /// <summary>False, with nothing written, if there was no result.</summary>
    public bool Commit()
    {
        file?.Guard(writer!.Finish);
        file?.Commit();
        return file is not null;
    }

    public void Dispose()
    {
        writer?.Dispose();
        file?.Dispose();
    }
}
