using CellMatch.Studies;

namespace CellMatch.Formats.Studies;

/// <summary>All the shards of a study in its folder: how far they are, and their merged result.</summary>
internal sealed class ShardSet(StudyFolder folder, StudyPlan plan, string fingerprint, int count)
{
    public int Count => count;

    /// <summary>"shards 3/7, 5/7", or where there are many, "shards 1-30, 36 of 70".</summary>
    public static string Describe(IReadOnlyList<Shard> shards)
    {
        var indices = new RangeSet();
        foreach (Shard shard in shards)
        {
            indices.Add(shard.Index, shard.Index + 1);
        }

        IEnumerable<string> runs = indices.Ranges.Select(run => run.End - run.Start == 1 ? $"{run.Start}" : $"{run.Start}-{run.End - 1}");
        return shards.Count == 1 ? $"shard {shards[0]}"
            : shards.Count <= 8 ? $"shards {string.Join(", ", shards)}" : $"shards {string.Join(", ", runs)} of {shards[0].Count}";
    }

    /// <summary>The drops that checkpoints hold, over all points. Shards may be running.</summary>
    public long DoneCount() => Shard.All(count).Sum(shard => Load(shard)?.Done.Count ?? 0) * plan.Groups.Size;

    /// <summary>The shards that are absent, damaged or not at their end.</summary>
    public Shard[] Unfinished() => [.. Shard.All(count).Where(shard => !IsFinished(Load(shard)))];

    /// <summary>Adds the shards up. The caller has the folder alone.</summary>
    /// <exception cref="InputException">A shard is missing, unfinished, damaged, foreign, or there twice.</exception>
    public StudyResult Merge()
    {
        Tally[][] totals = new ShardState(plan, Shard.Whole).Tallies;
        HashSet<Shard> merged = [];
        foreach (string file in folder.CheckpointFiles)
        {
            if (folder.Load(file, plan, fingerprint) is { } checkpoint && IsFinished(checkpoint))
            {
                checkpoint.AddTo(totals);
                _ = merged.Add(checkpoint.Shard);
            }
        }

        string[] faults = [.. Shard.All(count).Except(merged).GroupBy(Fault).Select(group => $"{group.Key}: {Describe([.. group])}.")];
        return faults.Length == 0 ? new StudyResult(plan, totals) : throw folder.Refusal(
            $"The study cannot be merged yet. {string.Join(' ', faults)}", "Run those with 'cellmatch study --shard', or repeat 'cellmatch study --slurm'.");
    }

    /// <summary>The rows of a merged study with per-drop output, by point and drop.</summary>
    public IEnumerable<DropRow> Rows()
    {
        List<RowFile> files = [];
        try
        {
            files.AddRange(Shard.All(count).Select(OpenRows));
            var values = new double[plan.Columns.Length];
            for (long number = 0; number < plan.DropCount; number++)
            {
                var (point, drop) = Math.DivRem(number, plan.Study.Drops);
                var (group, member) = plan.Groups.PlaceOf((int)point);
                var (unit, index) = Math.DivRem((group * plan.Study.Drops) + drop, count);
                yield return files[(int)index].TryRead(unit, member, values) ? new DropRow((int)point, drop, values)
                    : throw new IOException($"{folder.RowsPath(new Shard((int)index + 1, count))} changed while it was read.");
            }
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private Checkpoint? Load(Shard shard) => folder.Load(folder.CheckpointPath(shard), plan, fingerprint);

    private RowFile OpenRows(Shard shard) => new(folder.RowsPath(shard), plan, fingerprint, shard);

    private bool IsFinished(Checkpoint? checkpoint) => checkpoint?.IsComplete(plan) == true && (!plan.Study.Output.PerDrop || HasRows(checkpoint));

    private bool HasRows(Checkpoint checkpoint)
    {
        using RowFile? rows = File.Exists(folder.RowsPath(checkpoint.Shard)) ? OpenRows(checkpoint.Shard) : null;
        return rows?.Holds(checkpoint.Done) == true;
    }

    private string Fault(Shard shard) => Load(shard) switch
    {
        null => File.Exists(folder.CheckpointPath(shard)) ? "Damaged" : "Missing",
        var checkpoint => checkpoint.IsComplete(plan) ? "With damaged or missing per-drop rows" : "Unfinished",
    };
}
