namespace CellMatch.Studies;

/// <summary>Which units of a shard are done, and their tallies. Its size follows the points, not the drops.</summary>
internal sealed class ShardState(StudyPlan plan, Shard shard)
{
    public StudyPlan Plan => plan;

    public Shard Shard => shard;

    /// <summary>Guards <see cref="Done"/> and <see cref="Tallies"/>, which always describe the same units.</summary>
    public Lock Gate { get; } = new();

    public RangeSet Done { get; } = new();

    /// <summary>By group of points, as <see cref="StudyPlan.NewGroupTallies"/> lays them out.</summary>
    public Tally[][] Tallies { get; } = [.. Enumerable.Range(0, plan.Groups.Count).Select(_ => plan.NewGroupTallies())];

    public long UnitCount { get; } = shard.UnitsAmong(plan.UnitCount);

    public long DoneCount
    {
        get
        {
            lock (Gate)
            {
                return Done.Count;
            }
        }
    }

    public bool IsComplete => DoneCount == UnitCount;

    /// <summary>Marks some units of one group as done, and empties their tallies into this shard's.</summary>
    public void Commit(int group, long start, long end, Tally[] tallies)
    {
        lock (Gate)
        {
            Done.Add(start, end);
            for (int column = 0; column < tallies.Length; column++)
            {
                Tallies[group][column].Absorb(tallies[column]);
            }
        }
    }

    /// <summary>Whether the units done are this shard's, each tally counts exactly those, and its sums could be of so many values.</summary>
    public bool IsConsistent()
    {
        if (Done.Ranges.Count > 0 && Done.Ranges[^1].End > UnitCount)
        {
            return false;
        }

        return Enumerable.Range(0, plan.Groups.Count).All(IsConsistentAt);
    }

    private bool IsConsistentAt(int group)
    {
        long firstDrop = group * plan.Study.Drops;
        long[] counts = [.. plan.Contenders.Select(contender => DoneAmong(firstDrop, firstDrop + contender.Drops))];
        return Tallies[group].Index().All(one => one.Index < plan.ValuesOfUnit
            ? FitsColumn(one.Item, plan.Columns[one.Index % plan.Columns.Length])
            : FitsContrast(one.Item, plan.Contrasts[one.Index - plan.ValuesOfUnit]));

        bool FitsColumn(Tally tally, (int Algorithm, Metric Metric) column) => tally.Count == counts[column.Algorithm]
            && (column.Metric.MayBeNegativeIn(plan.Study) ? tally.IsPossibleWithSigns() : tally.IsPossible(column.Metric.IsShare));

        bool FitsContrast(Tally tally, Contrast contrast)
        {
            var (algorithm, metric) = plan.Columns[contrast.Column];
            long shared = Math.Min(counts[algorithm], counts[plan.Columns[contrast.OtherColumn].Algorithm]);
            return (metric.IsDelay ? tally.Count >= 0 && tally.Count <= shared : tally.Count == shared) && tally.IsPossibleWithSigns();
        }
    }

    private long DoneAmong(long firstDrop, long endDrop)
    {
        long start = shard.UnitsAmong(firstDrop);
        long end = shard.UnitsAmong(endDrop);
        return end - start - Done.Missing(start, end).Sum(range => range.End - range.Start);
    }
}
