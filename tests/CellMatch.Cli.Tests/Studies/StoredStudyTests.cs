namespace CellMatch.Cli.Tests.Studies;

/// <summary>The fixtures are studies of two shards, with checkpoints of version 1 and of version 2.</summary>
public sealed class StoredStudyTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Outside.RepositoryRoot, "tests", "CellMatch.Formats.Tests", "Fixtures");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_study_of_the_first_release_goes_on_with_its_drops_and_says_that_it_has_no_differences()
    {
        string copy = FirstShardOf("study-v1");
        string said = Tool.Output("study", Stored("study-v1", "settings.toml"), "--out", copy);

        Assert.All([said, Tool.Output("merge", copy)], text => Assert.Contains("no differences.csv: an earlier release", text, StringComparison.Ordinal));
        Assert.False(File.Exists(Path.Combine(copy, "differences.csv")));
        Assert.Equal(Service(Stored("study-v1", "drops.csv")), Service(Path.Combine(copy, "drops.csv")));

        // The later columns depend on which of several optima is returned.
        static IEnumerable<string> Service(string path) => File.ReadLines(path).Select(line => string.Join(',', line.Split(',')[..5]));
    }

    [Fact]
    public void Shards_that_were_dealt_by_different_releases_are_not_merged()
    {
        string copy = FirstShardOf("study-v1");
        _ = Tool.Output("study", Stored("study-v1", "settings.toml"), "--out", folder["new"], "--shard", "2/2");
        CopyShard(folder["new"], copy, 2);
        ProgramRun merge = Tool.Run("merge", copy);

        Assert.Equal(2, merge.ExitCode);
        Assert.Contains("shard-2-of-2.ckpt: This shard was begun by a later release", merge.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Shards_with_differences_still_merge_to_their_tables()
    {
        string copy = FirstShardOf("study-v2");
        CopyShard(Stored("study-v2", ""), copy, 2);
        _ = Tool.Output("merge", copy);

        Assert.All(["summary.csv", "differences.csv", "drops.csv"], name => Assert.Equal(File.ReadAllText(Stored("study-v2", name)), File.ReadAllText(Path.Combine(copy, name))));
    }

    [Theory]
    [InlineData("", 3)]
    [InlineData("differences = ['margin_db']", 4)]
    [InlineData("differences = []", 9)]
    public void Shards_give_the_tables_of_one_run_even_where_the_gap_is_negative(string choice, int shards)
    {
        string file = folder.Write("study.toml", $$"""
            drops = 7
            estimate_error_db = 12
            {{choice}}
            scenario = { macro_threshold_db = 25, power_dbm = 35 }
            fewer_drops.mrcg = 5
            sweep = { margin_db = [0, 1], cells = [4, 8, 16] }
            output = { figures = [], per_drop = true }
            """);
        _ = Tool.Output("study", file, "--out", folder["whole"]);
        foreach (int shard in Enumerable.Range(1, shards))
        {
            _ = Tool.Output("study", file, "--out", folder["parts"], "--shard", $"{shard}/{shards}");
        }

        _ = Tool.Output("merge", folder["parts"]);

        Assert.Contains(",gap,-", File.ReadAllText(folder["parts/summary.csv"]), StringComparison.Ordinal);
        Assert.All(["summary.csv", "differences.csv", "drops.csv"], name => Assert.Equal(File.ReadAllText(folder["whole/" + name]), File.ReadAllText(folder["parts/" + name])));
    }

    private static string Stored(string study, string name) => Path.Combine(Fixtures, study, name);

    private static void CopyShard(string from, string to, int shard)
    {
        foreach (string name in new[] { $"shard-{shard}-of-2.ckpt", $"shard-{shard}-of-2.rows" })
        {
            File.Copy(Path.Combine(from, "checkpoints", name), Path.Combine(to, "checkpoints", name));
        }
    }

    private string FirstShardOf(string study)
    {
        _ = Directory.CreateDirectory(folder["copy/checkpoints"]);
        File.Copy(Stored(study, "settings.toml"), folder["copy/settings.toml"]);
        CopyShard(Stored(study, ""), folder["copy"], 1);
        return folder["copy"];
    }
}
