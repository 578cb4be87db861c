using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using CellMatch.Formats;

namespace CellMatch.Cli.Studies.Slurm;

/// <summary>Talks to Slurm through its own commands, never through a shell.</summary>
internal static partial class SlurmCluster
{
    /// <summary>Slurm's default MaxArraySize.</summary>
    private const int UsualMostTasks = 1001;

    /// <summary>The most tasks of one array; Slurm's default where the cluster cannot be asked.</summary>
    public static int MostTasks()
    {
        try
        {
            return ArrayLimit().Matches(Run("scontrol", ["show", "config"])).Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
                .Where(limit => limit > 0).DefaultIfEmpty(UsualMostTasks).Min();
        }
        catch (Exception error) when (error is IOException or UsageException)
        {
            return UsualMostTasks;
        }
    }

    /// <summary>The ids of the jobs of this name that wait or run.</summary>
    public static string[] JobsNamed(string name) =>
        [.. Run("squeue", ["--noheader", "--all", "--format=%F", $"--name={name}"])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Distinct().Order()];

    /// <summary>Saves the job's script, submits it from the script's folder, where its log then goes, and returns its id.</summary>
    public static string Submit(SlurmJob job, string scriptPath, params string[] moreOptions)
    {
        AtomicFile.WriteText(scriptPath, writer => writer.Write(job.Script));

        // On the command line the options outrank SBATCH_* variables, which those in the script do not.
        string answer = Run("sbatch", ["--parsable", .. job.Options, .. moreOptions, Path.GetFileName(scriptPath)], Path.GetDirectoryName(scriptPath));
        return JobId().Match(answer) is { Success: true } id ? id.Groups[1].Value : throw new IOException($"sbatch gave no job id, but {Names.Quote(answer)}.");
    }

    private static string Run(string program, string[] arguments, string? folder = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = folder ?? "" };

        // A user's own defaults for squeue would hide jobs.
        start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToList().ForEach(name => start.Environment.Remove(name));
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new IOException($"{program} failed: {error.GetAwaiter().GetResult().Trim().ReplaceLineEndings(" ")}");
        }
        catch (Win32Exception)
        {
            throw new UsageException(
                $"--slurm needs Slurm's sbatch and squeue, and {program} is not on PATH. Run this on the cluster's login node, or leave --slurm out.");
        }
    }

    [GeneratedRegex(@"(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)([0-9]{1,9})", RegexOptions.Multiline)]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^([0-9]+)(;.*)?$", RegexOptions.Multiline)]
    private static partial Regex JobId();
}
