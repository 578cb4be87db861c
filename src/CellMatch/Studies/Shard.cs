namespace CellMatch.Studies;

/// <summary>
/// One of several equal parts of a study. A unit is one drop at one group of points. The units of all groups are numbered through, and dealt to
/// the shards in turn, so that each gets its share of the slow points. A shard numbers its own units from 0.
/// </summary>
/// <param name="Index">From 1.</param>
/// <param name="Count">The number of shards.</param>
internal readonly record struct Shard(int Index, int Count)
{
    public const int Most = 10_000;

    public static Shard Whole => new(1, 1);

    public bool IsValid => Index >= 1 && Index <= Count && Count <= Most;

    public static IEnumerable<Shard> All(int count) => Enumerable.Range(1, count).Select(index => new Shard(index, count));

    /// <summary>How many of the study's first units are this shard's.</summary>
    public long UnitsAmong(long units) => (units + Count - Index) / Count;

    public long DropOf(long unit, long drops) => ((unit * Count) + Index - 1) % drops;

    public override string ToString() => FormattableString.Invariant($"{Index}/{Count}");
}
