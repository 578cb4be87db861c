using System.CommandLine;
using CellMatch.Cli.Options;
using CellMatch.Formats;
using CellMatch.Formats.Studies;
using CellMatch.Studies;
using static System.FormattableString;

namespace CellMatch.Cli.Studies;

/// <summary>A checked study and the folder that it goes to, ready to run on this machine.</summary>
internal sealed class StudyJob
{
    /// <summary>Reads site files and checks the study, but touches nothing.</summary>
    /// <param name="source">The study file.</param>
    /// <param name="study">Its study, with what the command line changes.</param>
    /// <param name="folder">Where the results go.</param>
    public StudyJob(StudyReader source, Study study, string folder)
    {
        Folder = new StudyFolder(folder);
        Plan = Folder.LayoutOf(source.Prepare(study));
        Settings = StudySettings.Of(Plan, source.Folder);
    }

    /// <summary>All cores, or inside a Slurm job those that it was granted: a task sees every core of its node.</summary>
    public static int UsualThreads => Math.Min(Environment.ProcessorCount, Granted("SLURM_CPUS_PER_TASK") ?? Granted("SLURM_CPUS_ON_NODE") ?? int.MaxValue);

    public StudyPlan Plan { get; }

    public StudySettings Settings { get; }

    public StudyFolder Folder { get; }

    /// <summary>The <c>--out</c> of a command that fills a folder.</summary>
    public static Option<string> FolderOption(string description)
    {
        Option<string> option = CommonOptions.Parsed("--out", "DIR", description, text => text.Length > 0 ? text : throw new UsageException("Give a folder."));
        option.Required = true;
        return option;
    }

    public ShardSet Shards(int count) => new(Folder, Plan, Settings.Fingerprint, count);

    /// <summary>Does whatever is left, in the shards that the folder is split into, and writes the results.</summary>
    public FinishedStudy RunAll(int threads, string label = "")
    {
        Folder.Check(Settings, null);
        using IDisposable held = Folder.Lock(shared: false);
        ShardSet shards = Shards(Folder.Claim(Plan, Settings, null, null, 1));
        Run([.. Shard.All(shards.Count)], threads, label);
        return FinishedStudy.Write(Folder, shards);
    }

    public void RunShard(Shard shard, int threads)
    {
        Folder.Check(Settings, shard.Count);
        using IDisposable shared = Folder.Lock(shared: true), own = Folder.Lock(shard);
        _ = Folder.Claim(Plan, Settings, shard, shard.Count, shard.Count);
        Run([shard], threads, $"shard {shard} ");
    }

    private static int? Granted(string variable) => int.TryParse(Environment.GetEnvironmentVariable(variable), out int cpus) && cpus > 0 ? cpus : null;

    private void Run(Shard[] shards, int threads, string label)
    {
        int dropsOfUnit = Plan.Groups.Size;
        long[] saved = Array.ConvertAll(shards, shard => dropsOfUnit * (Folder.Load(Folder.CheckpointPath(shard), Plan, Settings.Fingerprint)?.Done.Count ?? 0));
        long done = saved.Sum(), total = dropsOfUnit * shards.Sum(shard => shard.UnitsAmong(Plan.UnitCount));
        if (done > 0)
        {
            Terminal.Note(Invariant($"{label}Resuming: checkpoints hold {done:N0} of {total:N0} drops."));
        }

        try
        {
            using var bar = new ProgressBar(label, total);
            foreach (var (shard, before) in shards.Zip(saved))
            {
                using var session = new ShardSession(Folder, Plan, Settings.Fingerprint, shard, Terminal.Note);
                long others = done - before;
                session.Run(threads, () => bar.Show(done = others + (dropsOfUnit * session.State.DoneCount)), Interrupt.Token);
            }
        }
        catch (OperationCanceledException)
        {
            Terminal.Note(Invariant($"Stopped with {done:N0} of {total:N0} drops saved. The same command resumes."));
            throw;
        }
        catch (IOException error)
        {
            throw new IOException($"{error.Message.TrimEnd('.')}. Once that is mended, the same command resumes from the last checkpoint.", error);
        }
    }
}
