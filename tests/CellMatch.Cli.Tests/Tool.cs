namespace CellMatch.Cli.Tests;

/// <summary>Runs the built <c>cellmatch</c> as a user does, in a process of its own.</summary>
internal static class Tool
{
    public static string Path { get; } = System.IO.Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "cellmatch.exe" : "cellmatch");

    public static ProgramRun Run(params string[] arguments) => Outside.Run(Path, arguments);

    /// <summary>Runs it, expects exit status 0, and returns its standard output.</summary>
    public static string Output(params string[] arguments)
    {
        ProgramRun run = Run(arguments);
        Assert.True(run.ExitCode == 0, $"Exit status {run.ExitCode}: {run.Error}");
        return run.Output;
    }
}
