namespace CellMatch.Studies;

/// <summary>A set of whole numbers as sorted ranges, each without its end. Ranges that touch are joined, so the set stays small.</summary>
internal sealed class RangeSet
{
    private readonly List<(long Start, long End)> ranges = [];

    public IReadOnlyList<(long Start, long End)> Ranges => ranges;

    public long Count { get; private set; }

    /// <summary>Adds numbers of which none is in the set yet.</summary>
    public void Add(long start, long end)
    {
        Count += end - start;
        int at = FirstFrom(start);
        if (at < ranges.Count && ranges[at].Start == end)
        {
            end = ranges[at].End;
            ranges.RemoveAt(at);
        }

        if (at > 0 && ranges[at - 1].End == start)
        {
            ranges[at - 1] = (ranges[at - 1].Start, end);
        }
        else
        {
            ranges.Insert(at, (start, end));
        }
    }

    /// <summary>The parts of a range that are not in the set.</summary>
    public IEnumerable<(long Start, long End)> Missing(long start, long end)
    {
        for (int at = Math.Max(0, FirstFrom(start) - 1); start < end; at++)
        {
            var (from, to) = at < ranges.Count ? ranges[at] : (end, end);
            if (from > start)
            {
                yield return (start, Math.Min(from, end));
            }

            start = Math.Max(start, to);
        }
    }

    private int FirstFrom(long start) => ~ranges.BinarySearch((start, long.MinValue));
}
