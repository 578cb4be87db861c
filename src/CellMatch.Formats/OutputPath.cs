namespace CellMatch.Formats;

/// <summary>Checks a file of output before the work begins, so that a long run is not lost at its end.</summary>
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

        string target = Resolved(path);
        string folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target) || Destination.IsSpecial(target))
        {
            throw Refusal(path, $"It is {(Directory.Exists(target) ? "a folder" : "a device or a pipe")}. Name a file.");
        }

        if (!Directory.Exists(folder))
        {
            throw Refusal(path, $"The folder {folder} does not exist. Create it first.");
        }

        if (IsAmong(inputs, target))
        {
            throw Refusal(path, "It is also an input, and would be overwritten. Choose another name.");
        }

        // A pipe does not tell which file it comes from. Only commands that write results write CSV.
        if (inputs.Contains(InputFile.StandardInput) && extensions.Contains(".csv") && HoldsNetwork(target, extension))
        {
            throw Refusal(path, "It holds a network, perhaps the one that is piped in, and would be overwritten. Choose another name, or delete it first.");
        }

        try
        {
            File.Create(AtomicFile.DraftBeside(target), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or FileNotFoundException)
        {
            throw Refusal(path, $"The folder {folder} may not be written to. Choose another.");
        }

        return extension;
    }

    /// <summary>Refuses a standard output that the shell has pointed at an input, as with <c>&gt;&gt;</c>.</summary>
    public static void CheckStandardOutput(IEnumerable<string?> inputs)
    {
        if (OperatingSystem.IsLinux() && new FileInfo("/proc/self/fd/1").LinkTarget is ['/', ..] target
            && new FileInfo(target) is { Exists: true, Length: > 0 } && IsAmong(inputs, target))
        {
            throw new UsageException($"Standard output goes to {target}, which is also an input. Send it to another file.");
        }
    }

    /// <summary>Writes every output, so that one that fails does not cost the others.</summary>
    /// <exception cref="IOException">Some failed. The message has the reason for each.</exception>
    public static void WriteEach<T>(IEnumerable<T> outputs, Action<T> write)
    {
        List<Exception> failures = [];
        foreach (T output in outputs)
        {
            try
            {
                write(output);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                failures.Add(error);
            }
        }

        if (failures.Count > 0)
        {
            throw new IOException(string.Join(' ', failures.Select(failure => failure.Message)), failures[0]);
        }
    }

    /// <summary>Tells of an <see cref="AtomicFile.CommitPartial"/>.</summary>
    /// <param name="path">The file that was asked for.</param>
    /// <param name="beside">What the commit returned.</param>
    /// <param name="amount">What it holds, such as "3 results".</param>
    public static string WrotePartial(string path, string? beside, string amount) =>
        $"Wrote {beside ?? path} with the {amount} so far.{(beside is null ? "" : $" The earlier {path} is kept.")}";

    public static UsageException Refusal(string path, string reason) => new($"{(OptionText.IsPython ? path : OptionText.Setting("--out", path))}: {reason}");

    // On Linux, /dev/stdin is a link to the file that the shell gave as standard input.
    private static bool IsAmong(IEnumerable<string?> inputs, string resolved)
    {
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return File.Exists(resolved) && inputs.Select(input => input == InputFile.StandardInput ? "/dev/stdin" : input)
            .Any(input => File.Exists(input) && Destination.Resolved(input).Equals(resolved, comparison));
    }

    /// <summary>Whether a file begins as a JSON network does, or as a table other than our results.</summary>
    private static bool HoldsNetwork(string target, string extension)
    {
        if (extension is not (".json" or ".jsonl" or ".csv") || !File.Exists(target))
        {
            return false;
        }

        using StreamReader reader = File.OpenText(target);
        var buffer = new char[1 << 12];
        string head = new(buffer, 0, reader.ReadBlock(buffer));
        return extension == ".csv"
            ? head.Split('\n', '\r') is [_, .. var rows] && rows.Any(row => row.AsSpan().ContainsAny(",;\t|")) && !Has("sinr_db,margin_db,signal_dbm,")
            : (Has("\"cells\"") || Has("\"users\"") || Has("\"gains\"") || Has("dbm\"")) && !Has("\"assignments\"") && !Has("\"algorithm\"");

        bool Has(string text) => head.Contains(text, StringComparison.OrdinalIgnoreCase);
    }

    private static string Resolved(string path)
    {
        try
        {
            return Destination.Resolved(path);
        }
        catch (IOException error)
        {
            throw Refusal(path, $"{error.Message} Name a file.");
        }
    }
}
