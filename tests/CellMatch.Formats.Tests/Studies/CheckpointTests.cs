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
        var plan = new StudyPlan(new StudyReader(settings.Text, stored.SettingsPath, Algorithm.BuiltIn).Study);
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
        sound[Array.IndexOf(sound, (byte)'\n') + 1] = 2;
        BitConverter.GetBytes(XxHash3.HashToUInt64(sound.AsSpan(..^8))).CopyTo(sound, sound.Length - 8);

        Assert.Contains("version 2", Assert.Throws<InputException>(() => Load(sound)).Message, StringComparison.Ordinal);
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
            Assert.Equal(done, session.State.Tallies.Sum(point => point[0].Count));
        }
    }

    private Checkpoint? Load(byte[] bytes)
    {
        File.WriteAllBytes(folder["shard.ckpt"], bytes);
        return Checkpoint.Load(folder["shard.ckpt"]);
    }
}
