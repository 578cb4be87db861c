namespace CellMatch.Cli;

/// <summary>The exit statuses of every command.</summary>
internal static class ExitCode
{
    /// <summary>Answered. An outage is an answer.</summary>
    public const int Success = 0;

    /// <summary>The run failed, or <c>verify</c> found a violation.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    public const int Interrupted = 130;
}
