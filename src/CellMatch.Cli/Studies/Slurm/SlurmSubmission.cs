using System.Security.Cryptography;
using System.Text;
using CellMatch.Formats;
using CellMatch.Formats.Studies;
using CellMatch.Studies;

namespace CellMatch.Cli.Studies.Slurm;

/// <summary>Sends what a study lacks to Slurm: an array over the unfinished shards, and a merge after it.</summary>
internal sealed class SlurmSubmission(StudyJob job, SlurmRequest request)
{
    public const int UsualShards = 16;

    private const double FirstPause = 0.5, PauseGrowth = 1.05, LongestPause = 30;

    /// <summary>How long <c>--wait</c> goes on while the controller does not answer. It outlasts a restart.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromHours(1);

    private readonly string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(job.Folder.Path));

    /// <summary>The jobs are named after their folder, so that the queue itself tells whether they still run.</summary>
    private string Name => "cellmatch-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(folder)))[..8];

    private int UsualCount => (int)Math.Min(UsualShards, job.Plan.UnitCount);

    private string LogFolder => job.Folder["slurm"];

    private SlurmQueue Queue => new(Name, LogFolder);

    /// <summary>Prints the array's script, and touches nothing.</summary>
    /// <param name="study">The arguments that name the study, for want of settings in the folder.</param>
    public void Print(string[] study)
    {
        job.Folder.Check(job.Settings, request.Shards);
        if (job.Shards(job.Folder.ShardCount() ?? request.Shards ?? UsualCount).Unfinished() is not { Length: > 0 } unfinished)
        {
            Terminal.Note("Every shard is done, so nothing would be submitted.");
            return;
        }

        Console.Out.Write(SlurmJob.Array(Name, request, [.. study, "--out", folder], unfinished, MostTasks(unfinished.Length)).Script);
        Console.Out.WriteLine("\n# A second job follows, submitted with --dependency=afterany:ID of this one:");
        Console.Out.WriteLine("# " + Terminal.Safe(SlurmJob.Merge(Name, request, folder).Body.TrimEnd('\n')));
    }

    /// <summary>Returns the study if it is finished by the time this returns, and otherwise null.</summary>
    public FinishedStudy? Run()
    {
        job.Folder.Check(job.Settings, request.Shards);
        if (Queue.Jobs(TimeSpan.Zero) is { Length: > 0 } queued)
        {
            return request.Wait && job.Folder.ShardCount() is int count ? Wait(job.Shards(count), queued[0]) : throw job.Folder.Refusal(
                $"Slurm still has jobs of this study: {string.Join(", ", queued)}.",
                $"Add --wait to follow them, or end them with '{Queue.CancelCommand(queued[0])}'.");
        }

        using IDisposable submitting = job.Folder.LockSubmission();
        ShardSet shards;
        Shard[] unfinished;
        using (job.Folder.Lock(shared: false))
        {
            shards = job.Shards(job.Folder.Claim(job.Plan, job.Settings, null, request.Shards, UsualCount));
            unfinished = shards.Unfinished();
            if (unfinished.Length == 0)
            {
                Terminal.Note("Every shard is done, so nothing is submitted.");
                return FinishedStudy.Write(job.Folder, shards);
            }
        }

        if (request.Shards is null && shards.Count == 1 && UsualCount > 1)
        {
            Terminal.Note("The study in this folder was begun as one shard, so it goes on as one task. To spread it, give a new folder.");
        }

        JobId array = SubmitShards(unfinished);
        SubmitMerge(array);
        return request.Wait ? Wait(shards, array) : null;
    }

    /// <exception cref="UsageException">The cluster has no arrays, and more than one task is wanted.</exception>
    private int MostTasks(int shardCount)
    {
        int most = SlurmCluster.MostTasks();
        if (most == 0 && Math.Min(shardCount, request.Tasks ?? shardCount) > 1)
        {
            throw new UsageException("This cluster has no job arrays: its MaxArraySize is 0. Add --tasks 1 for one plain job, with many --cpus; "
                + "or submit jobs of your own that each run 'cellmatch study --shard I/N'.");
        }

        return most;
    }

    private JobId SubmitShards(Shard[] unfinished)
    {
        JobId id;
        try
        {
            // The tasks read the folder's settings, so the study file may change while they wait in the queue.
            var array = SlurmJob.Array(Name, request, [Path.GetFullPath(job.Folder.SettingsPath), "--out", folder], unfinished, MostTasks(unfinished.Length));
            id = SlurmCluster.Submit(array, ScriptPath("shards.sh"));
        }
        catch (IOException refusal) when (SlurmCluster.IsOverSubmitLimit(refusal))
        {
            ReleaseSplit();
            throw new IOException($"{refusal.Message.TrimEnd('.')}. Each task of an array counts against a limit on submitted jobs, and so does the merge. "
                + "If that is the limit, add --tasks N with N below it: each task then runs several shards.", refusal);
        }
        catch (Exception error) when (error is IOException or UsageException)
        {
            ReleaseSplit();
            throw;
        }

        Queue.Remember(id);
        Console.Out.WriteLine(Terminal.Safe($"Submitted job {id} for {ShardSet.Describe(unfinished)}."));
        return id;
    }

    // A split that was refused must not bind the next try.
    private void ReleaseSplit()
    {
        using IDisposable held = job.Folder.Lock(shared: false);
        job.Folder.ReleaseUnusedSplit();
    }

    private void SubmitMerge(JobId array)
    {
        try
        {
            // After 'afterok', a killed task would leave the merge in the queue for ever.
            JobId id = SlurmCluster.Submit(
                SlurmJob.Merge(Name, request, folder), ScriptPath("merge.sh"), [$"--dependency=afterany:{array.Number}", .. array.ClusterOption]);
            Console.Out.WriteLine(Terminal.Safe($"Submitted job {id} for the merge. Logs go to {LogFolder}."));
        }
        catch (IOException refusal) when (request.Wait)
        {
            Terminal.Note($"warning: The merge was not submitted, and will be done here. {refusal.Message}");
        }
        catch (IOException refusal)
        {
            throw new IOException(
                $"The shards are submitted, but their merge is not. {refusal.Message.TrimEnd('.')}. The same command with --wait follows them and merges.", refusal);
        }
    }

    private string ScriptPath(string name) => Path.Combine(Directory.CreateDirectory(LogFolder).FullName, name);

    private void Follow(ShardSet shards, JobId array)
    {
        try
        {
            // The controller serves a whole cluster, so it is asked less often as time goes by.
            using var bar = new ProgressBar("", job.Plan.DropCount);
            for (double pause = FirstPause; Queue.Jobs(Patience).Length > 0; pause = Math.Min(LongestPause, pause * PauseGrowth))
            {
                bar.Show(shards.DoneCount());
                SlurmQueue.Pause(pause);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            Terminal.Note($"The jobs go on. The same command follows them again, and '{Queue.CancelCommand(array)}' ends them.");
            throw;
        }
    }

    private FinishedStudy Wait(ShardSet shards, JobId array)
    {
        Follow(shards, array);
        using IDisposable held = job.Folder.Lock(shared: false);
        return shards.Unfinished() is { Length: > 0 } unfinished
            ? throw new IOException(
                $"The jobs ended without {ShardSet.Describe(unfinished)}. Their logs are in {LogFolder}. The same command submits only what is missing.")
            : File.Exists(job.Folder.SummaryPath) ? new FinishedStudy(job.Folder, shards, shards.Merge()) : FinishedStudy.Write(job.Folder, shards);
    }
}
