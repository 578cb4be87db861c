namespace CellMatch.Formats.Studies;

/// <summary>The operating system's lock on an empty file. It ends with its process however that ends, so it is never stale.</summary>
internal static class FileLock
{
    /// <summary>Null if another holder is in the way.</summary>
    public static IDisposable? TryTake(string path, bool shared = false)
    {
        try
        {
            // On NFS a shared lock needs a file that is open for reading, and an exclusive one a file that is open for writing.
            return File.OpenHandle(path, FileMode.OpenOrCreate, shared ? FileAccess.Read : FileAccess.ReadWrite, shared ? FileShare.Read : FileShare.None);
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
    }

    /// <summary>Waits for a lock that is only ever held briefly.</summary>
    public static IDisposable Take(string path)
    {
        IDisposable? held;
        for (long deadline = Environment.TickCount64 + 120_000; (held = TryTake(path)) is null; Thread.Sleep(20))
        {
            if (Environment.TickCount64 > deadline)
            {
                throw new IOException($"Another process has held '{path}' for two minutes. End it, or try again later.");
            }
        }

        return held;
    }

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private static bool IsHeld(IOException error) =>
        error.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);
}
