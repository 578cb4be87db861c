namespace CellMatch.Cli.Tests.Studies;

/// <summary>Runs a script whose mounts only it can see, and which end with it.</summary>
internal static class PrivateMounts
{
    public static ProgramRun Run(string script, params string[] arguments)
    {
        Outside.Require(OperatingSystem.IsLinux() && Start("true", []).ExitCode == 0, "This user may not make a mount namespace.");
        return Start(script, arguments);
    }

    private static ProgramRun Start(string script, string[] arguments) =>
        Outside.Run(Outside.Program("unshare"), ["--mount", "bash", "-ec", script, "script", .. arguments]);
}
