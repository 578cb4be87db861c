using System.Globalization;

namespace CellMatch.Cli.Tests.Studies;

public class StudyCommandTests
{
    [Fact]
    public void One_thread_two_threads_and_seven_shards_give_the_same_bytes()
    {
        using var bench = new StudyBench(3001);
        _ = Tool.Output(bench.Arguments("two", "--threads", "2", "--per-drop"));
        Parallel.For(1, 8, shard => Tool.Output(bench.Arguments("seven", "--shard", $"{shard}/7", "--per-drop")));
        _ = Tool.Output("merge", bench["seven"]);

        Assert.StartsWith("cells,algorithm,metric,mean,ci95,drops\n4,exact,served,", bench.Expected, StringComparison.Ordinal);
        Assert.Equal(bench.Expected, bench.Read("two"));
        Assert.Equal(bench.Expected, bench.Read("seven"));
        Assert.Equal(bench.Read("two", "drops.csv"), bench.Read("seven", "drops.csv"));
    }

    [Fact]
    public void Per_drop_rows_add_up_to_the_summary_and_name_the_drops_of_generate()
    {
        using var bench = new StudyBench(40);
        _ = Tool.Output(bench.Arguments("out", "--per-drop"));
        string[][] rows = [.. bench.Read("out", "drops.csv").TrimEnd().Split('\n').Select(line => line.Split(','))];
        int[] served = [.. rows.Where(row => row is ["16", _, "exact", ..]).Select(row => int.Parse(row[3], CultureInfo.InvariantCulture))];

        Assert.Equal(["cells", "drop", "algorithm", "served"], rows[0][..4]);
        Assert.Equal(Enumerable.Range(0, 40).Select(drop => Solver.Solve(Scenario.Paper.Drop(3, drop)).Served), served);
        Assert.Contains(FormattableString.Invariant($"\n16,exact,served,{served.Average()},"), bench.Read("out"), StringComparison.Ordinal);
    }

    [Fact]
    public void Another_study_or_other_files_are_refused_and_left_untouched()
    {
        using var bench = new StudyBench(10);
        _ = Tool.Output(bench.Arguments("study"));
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(bench["mine"]).FullName, "summary.csv"), "my own");
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(bench["mine/checkpoints"]).FullName, "model.ckpt"), "another program's");

        AssertRefused(bench, "study", "another study, with 'seed = 3'", bench.Arguments("study", "--seed", "4"));
        AssertRefused(bench, "study", "overlap", bench.Arguments("study", "--shard", "1/2"));
        AssertRefused(bench, "mine", "'summary.csv'", bench.Arguments("mine"));
        AssertRefused(bench, "mine", "no study here", "merge", bench["mine"]);
        AssertRefused(bench, "mine", "'summary.csv'", "reproduce", "--out", bench["mine"]);
        File.Delete(bench["study/settings.toml"]);
        AssertRefused(bench, "study", "another study", bench.Arguments("study", "--drops", "11"));
    }

    [Fact]
    public void A_folder_that_is_being_written_is_refused_until_the_writer_dies()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test pauses a process with a signal.");
        using var bench = new StudyBench(1_000_000_000);
        using (StudyBench.RunningTool first = bench.Start("out", "--shard", "1/2", "--threads", "1"))
        {
            StudyBench.WaitUntil(() => bench.Saved("out") > 0);
            StudyBench.Signal(first.Process, "STOP");

            AssertRefused(bench, "out", "Another run", bench.Arguments("out", "--shard", "1/2"));
            AssertRefused(bench, "out", "Another run", bench.Arguments("out"));
            AssertRefused(bench, "out", "Another run", "merge", bench["out"]);
        }

        AssertRefused(bench, "out", "Unfinished: shard 1/2. Missing: shard 2/2.", "merge", bench["out"]);
    }

    [Fact]
    public void Merge_names_missing_shards_and_refuses_foreign_and_overlapping_ones()
    {
        using var bench = new StudyBench(20);
        _ = Tool.Output(bench.Arguments("out", "--shard", "2/3"));
        _ = Tool.Output(bench.Arguments("foreign", "--shard", "1/3", "--seed", "9"));
        _ = Tool.Output(bench.Arguments("halves", "--shard", "1/2"));

        AssertRefused(bench, "out", "Missing: shards 1/3, 3/3.", "merge", bench["out"]);
        WithCopy("foreign/checkpoints/shard-1-of-3.ckpt", "shard-1-of-3.ckpt", "foreign");
        WithCopy("halves/checkpoints/shard-1-of-2.ckpt", "shard-1-of-2.ckpt", "overlap");
        WithCopy("out/checkpoints/shard-2-of-3.ckpt", "shard-3-of-3.ckpt", "overlap");

        // A plain run finishes whatever split it finds.
        _ = Tool.Output(bench.Arguments("out"));
        Assert.Equal(bench.Expected, bench.Read("out"));

        void WithCopy(string source, string name, string expected)
        {
            File.Copy(bench[source], bench["out/checkpoints/" + name]);
            AssertRefused(bench, "out", expected, "merge", bench["out"]);
            File.Delete(bench["out/checkpoints/" + name]);
        }
    }

    [Theory]
    [InlineData("--shard", "0/3")]
    [InlineData("--shard", "4/3")]
    [InlineData("--shard", "3")]
    [InlineData("--partition", "long")]
    [InlineData("--slurm", "--time", "5\n#SBATCH --exclusive")]
    [InlineData("--slurm", "--sbatch=--array=1-9")]
    public void Bad_options_are_refused_before_anything_is_written(params string[] options)
    {
        using var bench = new StudyBench(10);
        ProgramRun run = Outside.Run(Tool.Path, bench.Arguments("out", options), environment: new Dictionary<string, string> { ["PATH"] = "" });

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(options.Last(word => word.StartsWith('-')).Split('=')[0], run.Error, StringComparison.Ordinal);
        Assert.False(Path.Exists(bench["out"]));
    }

    [Fact]
    public void Figures_are_the_same_with_the_systems_fonts_hidden()
    {
        using var bench = new StudyBench(20, "'served'");
        _ = Tool.Output(bench.Arguments("with"));
        ProgramRun run = PrivateMounts.Run("""[ ! -d /usr/share/fonts ] || mount -t tmpfs none /usr/share/fonts; exec "$@" """, [Tool.Path, .. bench.Arguments("without")]);

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.All(["png", "svg", "pdf"], ending =>
            Assert.Equal(File.ReadAllBytes(bench[$"with/figures/served.{ending}"]), File.ReadAllBytes(bench[$"without/figures/served.{ending}"])));
    }

    private static void AssertRefused(StudyBench bench, string output, string expected, params string[] arguments)
    {
        string[] before = bench.Listing(output);
        ProgramRun run = Tool.Run(arguments);

        Assert.Contains(expected, run.Error, StringComparison.Ordinal);
        Assert.Equal(2, run.ExitCode);
        Assert.Equal(before, bench.Listing(output));
    }
}
