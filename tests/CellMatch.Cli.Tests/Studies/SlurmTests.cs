using System.Text.RegularExpressions;

namespace CellMatch.Cli.Tests.Studies;

public partial class SlurmTests
{
    private const string AwkwardFolder = "it's a \"study\" $HOME `id` 100%j; x";

    private static readonly Dictionary<string, string> WithoutSlurm = new() { ["PATH"] = "" };

    [Fact]
    public void After_a_killed_task_a_rerun_submits_only_what_is_missing_and_gives_the_same_bytes()
    {
        using var bench = new StudyBench(500);
        using var cluster = new LocalCluster();
        string[] submit = bench.Arguments(
            AwkwardFolder, "--slurm", "--shards", "5", "--partition", "batch", "--account", "radio", "--time", "7", "--memory", "500M", "--cpus", "1",
            "--sbatch=--comment=a \"b\" #c");

        // Under these defaults sbatch would not return, would make the merge an array, and would give the jobs no environment.
        cluster.Variables["SBATCH_WAIT"] = "1";
        cluster.Variables["SBATCH_ARRAY_INX"] = "0-2";
        cluster.Variables["SBATCH_EXPORT"] = "NONE";

        // Bash reads this before a job's script, so the second task runs until it is killed.
        cluster.Variables["BASH_ENV"] = bench["stall.sh"];
        File.WriteAllText(bench["stall.sh"], $"if [ \"$SLURM_ARRAY_TASK_ID\" = 1 ]; then : > '{bench["stalled"]}'; exec sleep 300; fi");
        ProgramRun first = cluster.Run(Tool.Path, submit);
        cluster.Variables.Clear();
        Assert.True(first.ExitCode == 0, first.Error);
        string array = Submitted().Match(first.Output).Groups[1].Value;
        StudyBench.WaitUntil(() => File.Exists(bench["stalled"]));
        Assert.Single(cluster.Queue(), id => !id.Contains('_', StringComparison.Ordinal));
        string task = cluster.Run("scontrol", "show", "job", $"{array}_3").Output;
        Assert.All(["Partition=batch", "Account=radio", "TimeLimit=00:07:00", "MinMemoryNode=500M", "Comment=a \"b\" #c"], part =>
            Assert.Contains(part, task, StringComparison.Ordinal));
        Assert.Contains("still has jobs", cluster.Run(Tool.Path, submit).Error, StringComparison.Ordinal);

        // Its first line of progress shows that it follows these jobs.
        using var waiting = new StudyBench.RunningTool(cluster.Start(Tool.Path, [.. submit, "--wait"]));
        Assert.NotNull(waiting.Process.StandardError.ReadLine());
        Assert.Equal(0, cluster.Run("scancel", "--signal=KILL", "--full", $"{array}_1").ExitCode);
        string complaint = waiting.Process.StandardError.ReadToEnd();
        waiting.Process.WaitForExit();
        Assert.Equal(1, waiting.Process.ExitCode);
        Assert.Contains("ended without shard 2/5.", complaint, StringComparison.Ordinal);

        ProgramRun second = cluster.Run(Tool.Path, [.. submit, "--wait"]);
        Assert.True(second.ExitCode == 0, second.Error);
        Assert.Equal("shard 2/5", Submitted().Match(second.Output).Groups[2].Value);
        Assert.Contains(Directory.GetFiles(bench[AwkwardFolder + "/slurm"], "*.out"), log =>
            File.ReadAllText(log).Contains("summary.csv", StringComparison.Ordinal));
        Assert.Equal(bench.Expected, bench.Read(AwkwardFolder));
        Assert.Contains("nothing is submitted", cluster.Run(Tool.Path, submit).Error, StringComparison.Ordinal);

        // The saved script carries its options itself.
        string byHand = cluster.Run("sbatch", "--parsable", "--hold", bench[AwkwardFolder + "/slurm/shards.sh"]).Output.Trim();
        Assert.Contains("Comment=a \"b\" #c", cluster.Run("scontrol", "show", "job", byHand).Output, StringComparison.Ordinal);
        Assert.Contains("Invalid partition", cluster.Run(Tool.Path, bench.Arguments("other", "--slurm", "--partition", "nowhere")).Error,
            StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void The_printed_script_touches_nothing_and_runs_as_it_stands()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The script is for bash.");
        using var bench = new StudyBench(50);
        ProgramRun printed = Outside.Run(
            Tool.Path, bench.Arguments(AwkwardFolder, "--slurm", "--dry-run", "--shards", "2", "--memory", "2G"), environment: WithoutSlurm);

        Assert.Contains("\n#SBATCH --array=0-1\n#SBATCH --mem=2G\n", printed.Output, StringComparison.Ordinal);
        Assert.False(Path.Exists(bench[AwkwardFolder]));
        Assert.All(["0", "1"], task => Assert.Equal(0, Outside.Run(
            Outside.Program("bash"), ["-c", printed.Output], environment: new Dictionary<string, string> { ["SLURM_ARRAY_TASK_ID"] = task }).ExitCode));
        _ = Tool.Output("merge", bench[AwkwardFolder]);
        Assert.Equal(bench.Expected, bench.Read(AwkwardFolder));
    }

    [Fact]
    public void Without_slurm_the_submission_says_so_and_writes_nothing()
    {
        using var bench = new StudyBench(50);
        ProgramRun run = Outside.Run(Tool.Path, bench.Arguments("out", "--slurm"), environment: WithoutSlurm);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("login node", run.Error, StringComparison.Ordinal);
        Assert.False(Path.Exists(bench["out"]));
    }

    [GeneratedRegex(@"Submitted job ([0-9]+) for (.*)\.")]
    private static partial Regex Submitted();
}
