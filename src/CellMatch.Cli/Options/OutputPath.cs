using CellMatch.Formats;

namespace CellMatch.Cli.Options;

/// <summary>Checks an <c>--out</c> file before the work begins, so that a long run is not lost at its end.</summary>
internal static class OutputPath
{
    /// <summary>Returns the extension in lower case, with its dot.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="extensions">The extensions that the command writes, with their dots.</param>
    /// <param name="inputs">The files that the command reads, none of which may be overwritten.</param>
    /// <exception cref="UsageException">The file has another extension, is an input, or cannot be created.</exception>
    public static string Check(string path, IReadOnlyCollection<string> extensions, params IEnumerable<string?> inputs)
    {
        string extension = InputFile.Extension(path);
        if (!extensions.Contains(extension))
        {
            throw Refusal(path, $"Its extension chooses the format. Use one of {string.Join(", ", extensions)}.");
        }

        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (Directory.Exists(path) || !Directory.Exists(folder))
        {
            throw Refusal(path, Directory.Exists(path) ? "It is a folder. Name a file." : $"The folder {folder} does not exist. Create it first.");
        }

        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (File.Exists(path) && inputs.Any(input => File.Exists(input) && Resolved(input).Equals(Resolved(path), comparison)))
        {
            throw Refusal(path, "It is also an input, and would be overwritten. Choose another name.");
        }

        try
        {
            File.Create(Path.Combine(folder, $".cellmatch-{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (UnauthorizedAccessException)
        {
            throw Refusal(path, $"The folder {folder} may not be written to. Choose another.");
        }

        return extension;
    }

    private static UsageException Refusal(string path, string reason) => new($"--out {path}: {reason}");

    /// <summary>The full path with every symbolic link along it followed.</summary>
    private static string Resolved(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not string parent)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(Resolved(parent), Path.GetFileName(path)));
        return entry.LinkTarget is string target ? Resolved(Path.Combine(entry.DirectoryName!, target)) : entry.FullName;
    }
}
