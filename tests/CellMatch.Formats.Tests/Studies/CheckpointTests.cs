using System.IO.Hashing;
using CellMatch.Formats.Studies;
using CellMatch.Studies;

namespace CellMatch.Formats.Tests.Studies;

/// <summary>The fixture is a study of two shards as release 1.0 wrote it.</summary>
public sealed class CheckpointTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(Outside.RepositoryRoot, "tests", "CellMatch.Formats.Tests", "Fixtures", "study-v1");

    private readonly TempFolder folder = new();
    private readonly byte[] sound = File.ReadAllBytes(new StudyFolder(Fixture).CheckpointPath(new Shard(1, 2)));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Shards_of_the_first_release_still_merge_to_its_tables()
    {
        var stored = new StudyFolder(Fixture);
        StudySettings settings = StudySettings.Load(stored.SettingsPath)!;
        StudyPlan plan = stored.LayoutOf(new StudyPlan(new StudyReader(settings.Text, stored.SettingsPath, Algorithm.BuiltIn).Study));
        var shards = new ShardSet(stored, plan, settings.Fingerprint, stored.ShardCount()!.Value);
        using var drops = new StringWriter();

        StudyFile.WriteSummary(folder["summary.csv"], shards.Merge());
        StudyCsv.WriteDrops(drops, plan, shards.Rows());

        Assert.Equal(File.ReadAllText(stored.SummaryPath), File.ReadAllText(folder["summary.csv"]));
        Assert.Equal(File.ReadAllText(stored["drops.csv"]), drops.ToString());
    }

    [Fact]
    public void Another_release_takes_the_stored_study_for_its_own()
    {
        string path = new StudyFolder(Fixture).SettingsPath, text = File.ReadAllText(path);
        StudySettings stored = StudySettings.Load(path)!;
        var plan = new StudyPlan(new StudyReader(text, path, Algorithm.BuiltIn).Study);

        Assert.Equal(stored.Fingerprint, StudySettings.Of(plan, Fixture).Fingerprint);
        Assert.Equal(stored.Fingerprint, StudySettings.Load(folder.Write("later.toml", text.Replace("\"1.0.0\"", "\"7.0.0\"", StringComparison.Ordinal)))?.Fingerprint);
    }

    [Theory]
    [InlineData("# later_key = 1\n", true)]
    [InlineData("later_key = 2\n", false)]
    public void A_later_key_changes_the_fingerprint_only_where_it_is_set(string line, bool isSame)
    {
        string path = new StudyFolder(Fixture).SettingsPath, text = File.ReadAllText(path).Replace("heard = 0\n", "heard = 0\n" + line, StringComparison.Ordinal);

        Assert.Equal(isSame ? "bd635e1d81b62cd41083a4abdcc456e4" : null, StudySettings.Load(folder.Write("later.toml", text))?.Fingerprint);
    }

    [Fact]
    public void Any_flipped_bit_or_lost_end_is_noticed()
    {
        Assert.NotNull(Load(sound));
        for (int at = 0; at < sound.Length; at++)
        {
            byte[] flipped = [.. sound];
            flipped[at] ^= (byte)(1 << (at % 8));

            Assert.Null(Load(flipped));
            Assert.Null(Load(sound[..at]));
        }
    }

    [Fact]
    public void A_sound_checkpoint_of_a_later_version_is_refused_and_not_redone()
    {
        sound[Array.IndexOf(sound, (byte)'\n') + 1] = 3;

        Assert.Contains("version 3", Assert.Throws<InputException>(() => Load(Sealed(sound[..^8]))).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("cut")]
    [InlineData("lengthened")]
    [InlineData("fewer done")]
    [InlineData("more done")]
    [InlineData("beyond the end")]
    [InlineData("count")]
    [InlineData("sum")]
    [InlineData("negative")]
    [InlineData("difference")]
    [InlineData("not a number")]
    public void An_altered_checkpoint_with_a_valid_checksum_is_redone(string alteration)
    {
        var plan = new StudyPlan(new Study { Drops = 40 });
        var place = new StudyFolder(folder.Path);
        StudySettings settings = StudySettings.Of(plan, folder.Path);
        _ = place.Claim(plan, settings, null, null, 1);
        var state = new ShardState(plan, Shard.Whole);
        new ShardRun(state, null).Run(1, () => { }, TestContext.Current.CancellationToken);
        IReadOnlyList<StudyRow> right = new StudyResult(plan, state.Tallies).Rows;
        File.WriteAllBytes(place.CheckpointPath(Shard.Whole), Altered(state, settings.Fingerprint, alteration));
        var shards = new ShardSet(place, plan, settings.Fingerprint, 1);
        List<string> notes = [];

        Assert.Contains("Damaged: shard 1/1", Assert.Throws<InputException>(shards.Merge).Message, StringComparison.Ordinal);
        using (var session = new ShardSession(place, plan, settings.Fingerprint, Shard.Whole, notes.Add))
        {
            session.Run(1, () => { }, TestContext.Current.CancellationToken);
        }

        Assert.Contains("redone", Assert.Single(notes), StringComparison.Ordinal);
        Assert.Equal(right.Select(row => (row.Mean, row.Drops)), shards.Merge().Rows.Select(row => (row.Mean, row.Drops)));
    }

    [Fact]
    public void No_changed_byte_under_a_valid_checksum_crashes_a_merge_or_changes_its_counts()
    {
        var stored = new StudyFolder(Fixture);
        StudyPlan plan = stored.LayoutOf(new StudyPlan(new StudyReader(StudySettings.Load(stored.SettingsPath)!.Text, stored.SettingsPath, Algorithm.BuiltIn).Study));
        long[] counts = Counts(Load(sound)!);
        for (int at = Array.IndexOf(sound, (byte)'\n') + 5; at < sound.Length - 8; at++)
        {
            byte[] changed = sound[..^8];
            changed[at] ^= (byte)(1 << (at % 8));
            if (Load(Sealed(changed)) is { } checkpoint && checkpoint.Fits(plan))
            {
                Assert.Equal(counts, Counts(checkpoint));
            }
        }

        long[] Counts(Checkpoint checkpoint) => [.. new StudyResult(plan, checkpoint.Restore(plan).Tallies).Rows.Select(row => row.Drops)];
    }

    [Fact]
    public void A_stopped_shard_keeps_its_drops_and_does_each_of_the_rest_once()
    {
        var plan = new StudyPlan(new Study { Drops = 5_000_000, Output = new StudyOutput { PerDrop = true } }.Sweep("cells", 2, 8));
        var place = new StudyFolder(folder.Path);
        StudySettings settings = StudySettings.Of(plan, folder.Path);
        _ = place.Claim(plan, settings, null, null, 1);
        long done = 0;
        for (int run = 0; run < 3; run++)
        {
            using var stop = new CancellationTokenSource();
            using var session = new ShardSession(place, plan, settings.Fingerprint, Shard.Whole, Assert.Fail);

            Assert.Equal(done, session.State.DoneCount);
            Assert.Throws<OperationCanceledException>(() => session.Run(2, () => stop.CancelAfter(session.State.DoneCount > done ? 0 : -1), stop.Token));
            done = session.State.DoneCount;
            Assert.Equal(done, session.State.Tallies.Sum(group => group[0].Count));
        }
    }

    private static byte[] Sealed(byte[] contents) => [.. contents, .. BitConverter.GetBytes(XxHash3.HashToUInt64(contents))];

    private static byte[] Altered(ShardState state, string fingerprint, string alteration)
    {
        var moved = new ShardState(state.Plan, state.Shard);
        moved.Commit(0, alteration == "fewer done" ? 1 : 0, alteration == "more done" ? 41 : 40, state.Tallies[0]);
        Tally served = moved.Tallies[0][0];
        served.Count += alteration == "count" ? 1 : 0;
        served.Sums[0].Add(alteration switch { "sum" => 1000, "negative" => -1000, "not a number" => double.NaN, _ => 0 });
        moved.Tallies[0][^1].Sums[0].Add(alteration == "difference" ? -1000 : 0);
        if (alteration == "beyond the end")
        {
            moved.Done.Add(50, 60);
        }

        byte[] contents = Checkpoint.Snapshot(moved, fingerprint)[..^8];
        return Sealed(alteration switch { "cut" => contents[..^3], "lengthened" => [.. contents, 0], _ => contents });
    }

    private Checkpoint? Load(byte[] bytes)
    {
        File.WriteAllBytes(folder["shard.ckpt"], bytes);
        return Checkpoint.Load(folder["shard.ckpt"]);
    }
}
