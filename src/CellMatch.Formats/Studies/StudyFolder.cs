using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CellMatch.Studies;

namespace CellMatch.Formats.Studies;

/// <summary>The folder of a study: where its files are, whose it is, and who may write there. A refusal leaves it as it was.</summary>
/// <param name="path">As the user gave it.</param>
internal sealed partial class StudyFolder(string path)
{
    private const string CheckpointsName = "checkpoints", SettingsName = "settings.toml", CheckpointEnding = ".ckpt";

    public string Path => path;

    public string SettingsPath => this[SettingsName];

    public string SummaryPath => this["summary.csv"];

    public string DifferencesPath => this["differences.csv"];

    public string FiguresPath => this["figures"];

    /// <summary>Every checkpoint file, sound or not.</summary>
    public string[] CheckpointFiles => Directory.Exists(this[CheckpointsName])
        ? [.. Directory.GetFiles(this[CheckpointsName], "*" + CheckpointEnding).Where(file => !System.IO.Path.GetFileName(file).StartsWith('.'))
            .Order(StringComparer.Ordinal)]
        : [];

    public string this[string name] => System.IO.Path.Combine(path, name);

    public string CheckpointPath(Shard shard) => ShardFile(shard, CheckpointEnding);

    public string RowsPath(Shard shard) => ShardFile(shard, ".rows");

    /// <summary>Into how many shards the study here is split; null before the first checkpoint.</summary>
    /// <exception cref="InputException">The checkpoints are of different splits.</exception>
    public int? ShardCount()
    {
        int[] counts = [.. CheckpointFiles.Select(file => CheckpointName().Match(System.IO.Path.GetFileName(file))).Where(name => name.Success)
            .Select(name => int.Parse(name.Groups[1].Value, CultureInfo.InvariantCulture)).Distinct().Order()];
        return counts.Length <= 1 ? counts.Cast<int?>().FirstOrDefault() : throw Refusal(
            $"It holds shards of a split into {string.Join(" and of one into ", counts)}, which overlap.",
            $"Remove all but one split from '{this[CheckpointsName]}'.");
    }

    /// <summary>The plan as the checkpoints here lay it out.</summary>
    public StudyPlan LayoutOf(StudyPlan plan) =>
        CheckpointFiles.Select(Checkpoint.Load).FirstOrDefault(sound => sound is not null) is { HasDifferences: false } ? plan.WithoutDifferences() : plan;

    /// <summary>A shard's checkpoint; null if it is missing, damaged or altered.</summary>
    /// <exception cref="InputException">It is of another study or layout, or is a copy of another shard's.</exception>
    public Checkpoint? Load(string file, StudyPlan plan, string fingerprint) => Checkpoint.Load(file) switch
    {
        null => null,
        var other when other.Fingerprint != fingerprint => throw new InputException(
            file, null, "This shard is foreign: it belongs to another study.",
            "Move it out of the folder, and run that shard again."),
        var copy when CheckpointPath(copy.Shard) != file => throw new InputException(
            file, null, $"This file holds shard {copy.Shard} under another name, and would overlap with it.", "Remove it, or give it back its name."),
        var mixed when mixed.HasDifferences != plan.HasDifferences => throw new InputException(
            file, null, $"This shard was begun by {(mixed.HasDifferences ? "a later" : "an earlier")} release than others here, and the two deal out the drops differently.",
            "Remove it, and run that shard again with this folder as --out."),
        var checkpoint => checkpoint.Fits(plan) ? checkpoint : null,
    };

    /// <summary>The refusal to start afresh here; null if the folder is new, or holds only study files and logs.</summary>
    public InputException? Occupied()
    {
        IEnumerable<string> names = Directory.Exists(path) ? new DirectoryInfo(path).EnumerateFileSystemInfos().Select(entry => entry.Name) : [];
        return File.Exists(path) ? Refusal("This is a file.", "Give a folder as --out.")
            : names.FirstOrDefault(IsStranger) is not string stranger ? null
            : Refusal($"The folder holds {Names.Quote(stranger)}, which is not of this study.", "Give a new or empty folder as --out.");
    }

    /// <summary>Looks, without touching anything, whether this study may use the folder.</summary>
    /// <exception cref="InputException">It holds another study, another split, or other files.</exception>
    public void Check(StudySettings settings, int? shardCount)
    {
        // The listing comes first: whatever a run that starts meanwhile adds to it is then vouched for by that run's settings.
        InputException? occupied = Occupied();
        StudySettings? present = StudySettings.Load(SettingsPath);
        if (present is null ? CheckpointFiles.Any(file => Checkpoint.Load(file) is { } sound && sound.Fingerprint != settings.Fingerprint)
            : present.Fingerprint != settings.Fingerprint)
        {
            throw Refusal(
                $"The folder holds another study{Difference(present, settings)}.",
                "Give another folder as --out, or remove this one first. 'cellmatch merge' still joins the shards that it has finished.");
        }

        if (present is null && occupied is not null && ShardCount() is null)
        {
            throw occupied;
        }

        if (ShardCount() is int count && (shardCount ?? count) != count)
        {
            throw Refusal($"The study in this folder is split into {Names.Count(count, "shard")}, and shards of {shardCount} would overlap with them.",
                $"Keep to {count}, or give another folder as --out. With --slurm, --tasks sets the number of tasks whatever the split.");
        }
    }

    /// <summary>
    /// Takes the folder for this study, and returns the number of shards: the one asked for, else that of the checkpoints here,
    /// else <paramref name="usualCount"/>. Many shards may do so at once; the first writes the settings and fixes the split.
    /// </summary>
    /// <exception cref="InputException">It holds another study, another split, or other files.</exception>
    public int Claim(StudyPlan plan, StudySettings settings, Shard? shard, int? shardCount, int usualCount)
    {
        if (StudySettings.Load(SettingsPath) == settings && ShardCount() is int count && (shardCount ?? count) == count)
        {
            return count;
        }

        using IDisposable gate = FileLock.Take(LockFile("claim"));
        Check(settings, shardCount);
        if (StudySettings.Load(SettingsPath) != settings)
        {
            AtomicFile.WriteState(SettingsPath, Encoding.UTF8.GetBytes(settings.Text));
        }

        if (ShardCount() is null)
        {
            var first = new ShardState(plan, shard ?? new Shard(1, shardCount ?? usualCount));
            AtomicFile.WriteState(CheckpointPath(first.Shard), Checkpoint.Snapshot(first, settings.Fingerprint));
        }

        return ShardCount()!.Value;
    }

    /// <summary>Frees the folder for another split, if no drop of this one is done. The caller has the folder alone.</summary>
    public void ReleaseUnusedSplit()
    {
        string[] files = CheckpointFiles;
        if (Array.TrueForAll(files, file => Checkpoint.Load(file) is { Done.Count: 0 }))
        {
            Array.ForEach(files, File.Delete);
        }
    }

    /// <summary>Shards share the folder with each other; a whole run or a merge has it alone.</summary>
    /// <exception cref="InputException">Another run is in the way.</exception>
    public IDisposable Lock(bool shared) => FileLock.TryTake(LockFile("folder"), shared)
        ?? throw Refusal("Another run is writing to this folder.", "Wait for it to end, or give another folder.");

    /// <exception cref="InputException">Another run is working on this shard.</exception>
    public IDisposable Lock(Shard shard) => FileLock.TryTake(ShardFile(shard, ".lock"))
        ?? throw Refusal($"Another run is writing shard {shard} to this folder.", "Wait for it to end, or run another shard.");

    /// <summary>Keeps other submissions to a cluster out, but not the tasks that this one starts.</summary>
    /// <exception cref="InputException">Another submission is under way.</exception>
    public IDisposable LockSubmission() => FileLock.TryTake(LockFile("submit"))
        ?? throw Refusal("Another run is submitting the study in this folder.", "Wait for it to end.");

    /// <summary>Removes what killed runs left half written. The caller has the folder alone.</summary>
    public void RemoveDrafts()
    {
        string[] folders = [path, this[CheckpointsName], FiguresPath];
        foreach (string draft in folders.Where(Directory.Exists).SelectMany(folder => Directory.GetFiles(folder, ".cellmatch-*.tmp")))
        {
            File.Delete(draft);
        }
    }

    public InputException Refusal(string cause, string remedy) => new(path, null, cause, remedy);

    private static bool IsStranger(string name) =>
        name == SettingsName || !(name.StartsWith('.') || name == CheckpointsName || System.IO.Path.GetExtension(name) is ".toml" or ".log" or ".out");

    private static string Difference(StudySettings? present, StudySettings wanted)
    {
        string[] here = present?.Text.Split('\n') ?? [], asked = wanted.Text.Split('\n');
        return here.Except(asked).FirstOrDefault(line => line.Split(' ')[0] is not ("cellmatch" or "folder")) switch
        {
            null => "",
            var line when line.Split(' ')[0] is "sites" or "rates" => ": its files have changed, or an earlier release read them otherwise",
            var line when line.Split(' ')[0] is "corrected" or "fingerprint" => ": it lacks one of these settings, or an earlier release gave it other figures",
            var line => $", with {Names.Quote(line)}",
        };
    }

    [GeneratedRegex(@"^shard-[1-9][0-9]{0,4}-of-([1-9][0-9]{0,4})\.ckpt$")]
    private static partial Regex CheckpointName();

    private string LockFile(string name) => System.IO.Path.Combine(Directory.CreateDirectory(this[CheckpointsName]).FullName, name + ".lock");

    private string ShardFile(Shard shard, string ending) =>
        System.IO.Path.Combine(this[CheckpointsName], string.Create(CultureInfo.InvariantCulture, $"shard-{shard.Index}-of-{shard.Count}{ending}"));
}
