using System.Text;

namespace CellMatch.Formats;

/// <summary>
/// Writes a file whole or not at all: into a neighbour first, which then takes its name. A symbolic link is followed, and a file
/// that is replaced keeps its permissions.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private const int BufferBytes = 1 << 16;

    /// <summary>The drafts that exist. It is also the lock under which one is made, renamed or deleted.</summary>
    private static readonly HashSet<string> Drafts = [];

    private readonly string target, draft;
    private readonly FileStream stream;

    /// <summary>Begins a file. Unless <see cref="Commit"/> is called, whatever has this path stays as it is.</summary>
    public AtomicFile(string path)
    {
        target = Destination.Resolved(path);
        if (Destination.IsSpecial(target))
        {
            throw new IOException($"{path} is a device or a pipe, and cannot be written whole or not at all. Name a file.");
        }

        draft = DraftBeside(target);
        lock (Drafts)
        {
            stream = Create(draft, Destination.ModeOf(target));
            _ = Drafts.Add(draft);
        }
    }

    public Stream Stream => stream;

    /// <summary>Whether the contents are kept under another name if the file cannot be replaced.</summary>
    private bool IsPrecious { get; init; } = true;

    public static string DraftBeside(string target) => Path.Combine(Path.GetDirectoryName(target) ?? ".", $".cellmatch-{Guid.NewGuid():N}.tmp");

    /// <summary>Deletes every draft, for a process that is about to end without unwinding. From then on other threads' files wait for ever.</summary>
    public static void DeleteDraftsAndStop()
    {
        Monitor.Enter(Drafts);
        foreach (string draft in Drafts)
        {
            Delete(draft);
        }
    }

    /// <summary>Whether the system refused a write. .NET reports a file that passes a size limit as a "value" out of range.</summary>
    public static bool IsWriteFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value", Source: "System.Private.CoreLib" or "System.Console" };

    /// <summary>The system's reason for a <see cref="IsWriteFailure"/>.</summary>
    public static string ReasonOf(Exception failure) => failure is ArgumentOutOfRangeException
        ? "It would be larger than a file may be here. Raise the limit (ulimit -f), or write to another disk." : failure.Message;

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        file.Guard(() => write(file.Stream));
        file.Commit();
    }

    /// <summary>Writes a file that is ours and not the user's, such as a checkpoint, of which a copy under another name would only be in the way.</summary>
    public static void WriteState(string path, byte[] contents)
    {
        using var file = new AtomicFile(path) { IsPrecious = false };
        file.Guard(() => file.Stream.Write(contents));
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

    /// <exception cref="IOException">The disk refused; or the file cannot be replaced, and the message says where the contents are instead.</exception>
    public void Commit()
    {
        Close();
        try
        {
            Rename(target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error.Message.Replace(draft, target, StringComparison.Ordinal).TrimEnd('.');
            string kept = IsPrecious && KeepUnderAnotherName() is string other ? $" What it should hold is in {other}." : "";
            throw new IOException($"{target} cannot be replaced, as when another program has it open ({reason}).{kept}", error);
        }
    }

    /// <summary>
    /// Commits what an unfinished run has, without replacing anything: if the file has contents, these go beside it, such as to result.partial.csv.
    /// </summary>
    /// <returns>That other path; null if they took the file's own name.</returns>
    public string? CommitPartial()
    {
        if (new FileInfo(target) is not { Exists: true, Length: > 0 })
        {
            Commit();
            return null;
        }

        Close();
        string beside = FreeName(".partial");
        Rename(beside, overwrite: false);
        return beside;
    }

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
        catch (ArgumentOutOfRangeException error) when (IsWriteFailure(error))
        {
            throw new IOException($"{target} was not written. {ReasonOf(error)}", error);
        }
    }

    public void Dispose()
    {
        try
        {
            stream.Dispose();
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            // Closing tries once more to write what a full disk refused. The draft is being thrown away.
        }

        lock (Drafts)
        {
            _ = Drafts.Remove(draft);
            Delete(draft);
        }
    }

    private static void Delete(string draft)
    {
        try
        {
            File.Delete(draft);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            // Its folder is gone or closed to us. The run's other files must still be dealt with.
        }
    }

    // The draft has its permissions from the start, so that nobody else can open it meanwhile.
    private static FileStream Create(string path, UnixFileMode? mode)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, Share = FileShare.Delete, BufferSize = BufferBytes };
        if (mode is null || OperatingSystem.IsWindows())
        {
            return new FileStream(path, options);
        }

        options.UnixCreateMode = mode;
        var created = new FileStream(path, options);
        try
        {
            File.SetUnixFileMode(created.SafeFileHandle, mode.Value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // This only gives back what the umask took, and some file systems have no permissions to set.
        }

        return created;
    }

    private void Close() => Guard(() =>
    {
        stream.Flush(flushToDisk: true);
        stream.Dispose();
    });

    private void Rename(string path, bool overwrite)
    {
        lock (Drafts)
        {
            File.Move(draft, path, overwrite);
        }
    }

    /// <summary>The file's path with a mark before its extension, and with a number too if that is taken.</summary>
    private string FreeName(string mark) => Enumerable.InfiniteSequence(1, 1)
        .Select(number => $"{Path.ChangeExtension(target, null)}{mark}{(number > 1 ? $"-{number}" : "")}{Path.GetExtension(target)}")
        .First(name => name != target && !Path.Exists(name));

    /// <summary>Such as result-2.csv; null if the folder takes no other name either.</summary>
    private string? KeepUnderAnotherName()
    {
        string other = FreeName("");
        try
        {
            Rename(other, overwrite: false);
            return other;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
