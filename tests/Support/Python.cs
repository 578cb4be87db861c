namespace CellMatch.Testing;

/// <summary>A Python that has SciPy. The first one on PATH is often not the one that the system's packages belong to.</summary>
internal static class Python
{
    private static readonly Lazy<string?> Found = new(() => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "python.exe" : "python3"))
        .FirstOrDefault(path => File.Exists(path) && Outside.Run(path, ["-c", "import scipy"]).ExitCode == 0));

    public static string WithScipy()
    {
        Outside.Require(Found.Value is not null, "No python3 on PATH has SciPy.");
        return Found.Value!;
    }

    /// <summary>Runs a script, expects exit status 0, and returns its standard output.</summary>
    public static string Output(string script, params string[] arguments)
    {
        ProgramRun run = Outside.Run(WithScipy(), ["-X", "utf8", "-c", script, .. arguments]);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output;
    }
}
