using System.Collections.Concurrent;
using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>Opens a user's file, and turns what can go wrong into bad input rather than a failed run.</summary>
internal static class InputFile
{
    /// <summary>The path that stands for standard input.</summary>
    public const string StandardInput = "-";

    /// <summary>The longest input from a pipe that is held in memory, so that the offers of a refusal can be tried on it.</summary>
    private const int MostHeldBytes = 16 << 20;

    /// <summary>What opens each pipe that is held. A pipe belongs to the whole process.</summary>
    private static readonly ConcurrentDictionary<string, (Func<Stream> Open, bool IsWhole)> Held = [];

    /// <summary>The extension in lower case, with its dot.</summary>
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    /// <summary>False for a pipe, which is empty or blocks when it is opened a second time.</summary>
    public static bool CanBeReadAgain(string path) => Held.TryGetValue(path, out var held) ? held.IsWhole
        : path != StandardInput && File.Exists(path)
            && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };

    /// <summary>Lets a short pipe be opened again and again, until the result is disposed of; null for a file.</summary>
    public static IDisposable? Hold(string path)
    {
        if (CanBeReadAgain(path))
        {
            return null;
        }

        Stream pipe = Open(path);
        byte[] bytes = GC.AllocateUninitializedArray<byte>(MostHeldBytes);
        int count = pipe.ReadAtLeast(bytes, MostHeldBytes, throwOnEndOfStream: false);
        Held[path] = count < MostHeldBytes ? (() => new MemoryStream(bytes, 0, count), true) : (() => new ResumedStream(bytes, pipe), false);
        return new Holding(path, pipe);
    }

    /// <summary>The stream cannot seek if the path is a pipe.</summary>
    public static Stream Open(string path)
    {
        if (Held.TryGetValue(path, out var held))
        {
            return held.Open();
        }

        if (Directory.Exists(path))
        {
            throw new InputException(path, null, "It is a folder.", "Name a file.");
        }

        try
        {
            // Shared for writing, since a spreadsheet program keeps its file open.
            return path == StandardInput ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, null, "There is no such file.", "Check the path.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException(path, null, "You may not read it.", "Check its permissions, and those of its folder.", error);
        }
        catch (IOException error)
        {
            throw new InputException(
                path, null, $"The system cannot open it ({error.Message.TrimEnd('.')}).", "Check the path, and that no other program has locked it.", error);
        }
    }

    private sealed class Holding(string path, Stream pipe) : IDisposable
    {
        public void Dispose()
        {
            _ = Held.TryRemove(path, out _);
            pipe.Dispose();
        }
    }
}
