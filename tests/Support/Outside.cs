using System.Diagnostics;

namespace CellMatch.Testing;

/// <summary>What a program printed, and its exit status.</summary>
internal sealed record ProgramRun(int ExitCode, string Output, string Error);

/// <summary>Files and programs outside the test assembly. Where one is absent a test skips, except in CI, where it fails.</summary>
internal static class Outside
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>A path in the reference material beside the repository, or in the folder that CELLMATCH_SHARED names.</summary>
    public static string Shared(string relative)
    {
        string root = Environment.GetEnvironmentVariable("CELLMATCH_SHARED") ?? Path.Combine(RepositoryRoot, "..", "shared");
        string path = Path.GetFullPath(Path.Combine(root, relative));
        Require(Path.Exists(path), $"{path} is absent.");
        return path;
    }

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, name), Path.Combine(folder, name + ".exe") }).FirstOrDefault(File.Exists);
        Require(path is not null, $"{name} is not on PATH.");
        return path!;
    }

    public static void Require(bool present, string reason)
    {
        Assert.SkipWhen(!present && Environment.GetEnvironmentVariable("CI") is null or "" or "false", reason);
        Assert.True(present, reason);
    }

    /// <summary>Runs a program to its end, with nothing on its standard input.</summary>
    public static ProgramRun Run(string program, IEnumerable<string> arguments, string? folder = null, IReadOnlyDictionary<string, string>? environment = null)
    {
        using Process process = Start(program, arguments, folder, environment);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} did not end within five minutes.");
        }

        return new ProgramRun(process.ExitCode, output.GetAwaiter().GetResult(), error.GetAwaiter().GetResult());
    }

    public static Process Start(string program, IEnumerable<string> arguments, string? folder = null, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? RepositoryRoot,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        Process process = Process.Start(start)!;
        process.StandardInput.Close();
        return process;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CellMatch.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside the repository.");
        }

        return folder.FullName;
    }
}
