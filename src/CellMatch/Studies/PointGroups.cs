namespace CellMatch.Studies;

/// <summary>
/// The points of a sweep, in groups whose members differ only in the compared keys. One thread solves a drop at all points of a group, so
/// that their differences can be summed at once and no drop's values need be kept. Without a compared key each point is a group.
/// </summary>
internal sealed class PointGroups
{
    private readonly int[][] points;
    private readonly (int Group, int Member)[] places;

    /// <param name="study">The study.</param>
    /// <param name="compared">Some of its axes.</param>
    public PointGroups(Study study, IReadOnlyList<SweepAxis> compared)
    {
        int[] others = [.. study.Axes.Index().Where(axis => !compared.Contains(axis.Item)).Select(axis => axis.Index)];
        points = [.. Enumerable.Range(0, study.PointCount).GroupBy(PlacesOnOthers).Select(group => group.ToArray())];
        places = new (int, int)[study.PointCount];
        for (int group = 0; group < Count; group++)
        {
            for (int member = 0; member < Size; member++)
            {
                places[points[group][member]] = (group, member);
            }
        }

        string PlacesOnOthers(int point) => string.Join(' ', others.Select(axis => study.PlacesAt(point)[axis]));
    }

    public int Count => points.Length;

    /// <summary>The members of each group. They are in the order of the points, and so a member has the same compared values in every group.</summary>
    public int Size => points[0].Length;

    public int PointOf(int group, int member) => points[group][member];

    public (int Group, int Member) PlaceOf(int point) => places[point];
}
