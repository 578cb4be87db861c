namespace CellMatch.Cli.Tests.Studies;

public class ResumeTests
{
    [Fact]
    public void A_run_killed_at_twenty_random_moments_gives_the_same_bytes()
    {
        using var bench = new StudyBench(80_000);
        var random = new Random(20);
        long saved = 0;
        for (int kill = 0; kill < 20; kill++)
        {
            using (StudyBench.RunningTool run = bench.Start("out", "--per-drop", "--threads", $"{1 + (kill % 2)}"))
            {
                // However slow the machine, some of the kills come after a new checkpoint.
                StudyBench.WaitUntil(() => kill is not (3 or 12) || run.Process.HasExited || bench.Saved("out") > saved);
                _ = run.Process.WaitForExit(random.Next(500));
            }

            Assert.InRange(bench.Saved("out"), saved, 160_000);
            saved = bench.Saved("out");
        }

        ProgramRun last = Tool.Run(bench.Arguments("out", "--per-drop"));
        _ = Tool.Output(bench.Arguments("calm", "--per-drop"));

        Assert.Contains("Resuming", last.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("damaged", last.Error, StringComparison.Ordinal);
        Assert.Equal(bench.Read("calm"), bench.Read("out"));
        Assert.Equal(bench.Read("calm", "differences.csv"), bench.Read("out", "differences.csv"));
        Assert.True(File.ReadLines(bench["calm/drops.csv"]).SequenceEqual(File.ReadLines(bench["out/drops.csv"])));
        Assert.Empty(Directory.GetFiles(bench["out"], "*.tmp", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_signal_saves_every_finished_drop()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a signal.");
        using var bench = new StudyBench(1_000_000_000);
        using StudyBench.RunningTool run = bench.Start("out");
        StudyBench.WaitUntil(() => bench.Saved("out") > 0);
        StudyBench.Signal(run.Process, "TERM");
        string error = run.Process.StandardError.ReadToEnd();
        run.Process.WaitForExit();

        Assert.Equal(130, run.Process.ExitCode);
        Assert.Contains(FormattableString.Invariant($"Stopped with {bench.Saved("out"):N0} of"), error, StringComparison.Ordinal);
        Assert.False(File.Exists(bench["out/summary.csv"]));
    }

    [Theory]
    [InlineData("checkpoints/shard-1-of-1.ckpt")]
    [InlineData("checkpoints/shard-1-of-1.rows")]
    [InlineData("checkpoints/shard-1-of-1.ckpt", "settings.toml")]
    public void Damage_is_noticed_and_redone(params string[] names)
    {
        using var bench = new StudyBench(300);
        _ = Tool.Output(bench.Arguments("out", "--per-drop"));
        var before = (bench.Read("out"), bench.Read("out", "drops.csv"));
        foreach (string path in names.Select(name => bench["out/" + name]))
        {
            byte[] bytes = File.ReadAllBytes(path);
            bytes[bytes.Length / 2] ^= 4;
            File.WriteAllBytes(path, bytes);
        }

        ProgramRun merge = Tool.Run("merge", bench["out"]), rerun = Tool.Run(bench.Arguments("out", "--per-drop"));

        Assert.Equal((2, 0), (merge.ExitCode, rerun.ExitCode));
        Assert.All([merge, rerun], run => Assert.Contains("damaged", run.Error, StringComparison.OrdinalIgnoreCase));
        Assert.Equal(before, (bench.Read("out"), bench.Read("out", "drops.csv")));
    }

    [Fact]
    public void After_a_full_disk_the_same_command_resumes()
    {
        using var bench = new StudyBench(20_000);
        ProgramRun run = PrivateMounts.Run("""
            disk=$1; shift
            mount -t tmpfs -o size=1m none "$disk"
            "$@" >/dev/null || echo "status $?"
            mount -o remount,size=64m "$disk"
            "$@" >/dev/null
            cat "$disk/out/summary.csv"
            """, [Directory.CreateDirectory(bench["disk"]).FullName, Tool.Path, .. bench.Arguments("disk/out", "--per-drop")]);

        Assert.Equal("status 1\n" + bench.Expected, run.Output);
        Assert.Matches("No space left.*the same command resumes", run.Error);
    }
}
