using System.Text;

namespace CellMatch.Formats;

/// <summary>Writes a file whole or not at all: into a neighbour first, which then takes its name.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string target, draft;
    private readonly FileStream stream;

    /// <summary>Begins a file. Unless <see cref="Commit"/> is called, whatever has this path stays as it is.</summary>
    public AtomicFile(string path)
    {
        target = Path.GetFullPath(path);
        draft = Path.Combine(Path.GetDirectoryName(target) ?? ".", $".cellmatch-{Guid.NewGuid():N}.tmp");
        stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
    }

    public Stream Stream => stream;

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        file.Guard(() => write(file.Stream));
        file.Commit();
    }

    /// <summary>Writes UTF-8 without a byte-order mark, with line feeds on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using StreamWriter writer = TextOver(stream);
        write(writer);
    });

    /// <summary>A writer of UTF-8 without a byte-order mark, with line feeds. Disposing of it leaves the stream open.</summary>
    public static StreamWriter TextOver(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };

    public void Commit() => Guard(() =>
    {
        stream.Flush(flushToDisk: true);
        stream.Dispose();
        File.Move(draft, target, overwrite: true);
    });

    /// <summary>Runs a step of writing. If the disk refuses it, the error names the user's file and not the draft.</summary>
    public void Guard(Action step)
    {
        try
        {
            step();
        }
        catch (IOException error) when (error.Message.Contains(draft, StringComparison.Ordinal))
        {
            string reason = error.Message.Replace(draft, target, StringComparison.Ordinal);
            throw new IOException($"The file was not written: {reason}", error) { HResult = error.HResult };
        }
    }

    public void Dispose()
    {
        try
        {
            stream.Dispose();
        }
        catch (IOException)
        {
            // Closing tries once more to write what a full disk refused. The draft is being thrown away.
        }

        File.Delete(draft);
    }
}
