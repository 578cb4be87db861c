using System.Security.Cryptography;
using System.Text;
using CellMatch.Formats.Studies;
using CellMatch.Studies;

namespace CellMatch.Cli.Studies.Slurm;

/// <summary>Sends what a study lacks to Slurm: an array over the unfinished shards, and a merge after it.</summary>
internal sealed class SlurmSubmission(StudyJob job, SlurmRequest request)
{
    public const int UsualShards = 16;

    private readonly string folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(job.Folder.Path));

    /// <summary>The jobs are named after their folder, so that the queue itself tells whether they still run.</summary>
    private string Name => "cellmatch-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(folder)))[..8];

    private int UsualCount => (int)Math.Min(UsualShards, job.Plan.DropCount);

    private string LogFolder => job.Folder["slurm"];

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

        Console.Out.Write(SlurmJob.Array(Name, request, [.. study, "--out", folder], unfinished, SlurmCluster.MostTasks()).Script);
        Console.Out.WriteLine("\n# A second job follows, submitted with --dependency=afterany:ID of this one:");
        Console.Out.WriteLine("# " + Terminal.Safe(SlurmJob.Merge(Name, request, folder).Body.TrimEnd('\n')));
    }

    /// <summary>Returns the study if it is finished by the time this returns, and otherwise null.</summary>
    public FinishedStudy? Run()
    {
        job.Folder.Check(job.Settings, request.Shards);
        if (SlurmCluster.JobsNamed(Name) is { Length: > 0 } queued)
        {
            return request.Wait && job.Folder.ShardCount() is int count ? Wait(job.Shards(count)) : throw job.Folder.Refusal(
                $"Slurm still has jobs of this study: {string.Join(", ", queued)}.", $"Add --wait to follow them, or end them with 'scancel --name {Name}'.");
        }

        using IDisposable submitting = job.Folder.LockSubmission();
        ShardSet shards;
        Shard[] unfinished;
        using (job.Folder.Lock(shared: false))
        {
            shards = job.Shards(job.Folder.Claim(job.Plan, job.Settings, null, request.Shards, UsualCount));
            if ((unfinished = shards.Unfinished()).Length == 0)
            {
                Terminal.Note("Every shard is done, so nothing is submitted.");
                return FinishedStudy.Write(job.Folder, shards);
            }
        }

        if (request.Shards is null && shards.Count == 1 && UsualCount > 1)
        {
            Terminal.Note("The study in this folder was begun as one shard, so it goes on as one task. To spread it, give a new folder.");
        }

        Submit(unfinished);
        return request.Wait ? Wait(shards) : null;
    }

    private void Submit(Shard[] unfinished)
    {
        // The tasks read the folder's settings, so the study file may change while they wait in the queue.
        string scripts = Directory.CreateDirectory(LogFolder).FullName;
        var array = SlurmJob.Array(Name, request, [Path.GetFullPath(job.Folder.SettingsPath), "--out", folder], unfinished, SlurmCluster.MostTasks());
        string arrayId = SlurmCluster.Submit(array, Path.Combine(scripts, "shards.sh"));
        Console.Out.WriteLine($"Submitted job {arrayId} for {ShardSet.Describe(unfinished)}.");

        // After 'afterok', a killed task would leave the merge in the queue for ever.
        string mergeId = SlurmCluster.Submit(SlurmJob.Merge(Name, request, folder), Path.Combine(scripts, "merge.sh"), $"--dependency=afterany:{arrayId}");
        Console.Out.WriteLine(Terminal.Safe($"Submitted job {mergeId} for the merge. Logs go to {LogFolder}."));
    }

    private FinishedStudy Wait(ShardSet shards)
    {
        using (var bar = new ProgressBar("", job.Plan.DropCount))
        {
            // The controller serves a whole cluster, so it is asked less often as time goes by.
            for (double pause = 0.5; SlurmCluster.JobsNamed(Name).Length > 0; pause = Math.Min(30, pause * 1.05))
            {
                bar.Show(shards.DoneCount());
                if (Interrupt.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause)))
                {
                    Terminal.Note($"The jobs go on. The same command follows them again, and 'scancel --name {Name}' ends them.");
                    throw new OperationCanceledException();
                }
            }
        }

        using IDisposable held = job.Folder.Lock(shared: false);
        return shards.Unfinished() is { Length: > 0 } unfinished
            ? throw new IOException(
                $"The jobs ended without {ShardSet.Describe(unfinished)}. Their logs are in {LogFolder}. The same command submits only what is missing.")
            : File.Exists(job.Folder.SummaryPath) ? new FinishedStudy(job.Folder, shards, shards.Merge()) : FinishedStudy.Write(job.Folder, shards);
    }
}
