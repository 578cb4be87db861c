namespace CellMatch.Studies;

/// <summary>
/// One difference that a study measures in each group of points: a metric of two algorithms at one point, or of one algorithm at two values
/// of a key. Checkpoints store their tallies in the order of <see cref="ListOf"/>.
/// </summary>
/// <param name="Member">The first's point in its group.</param>
/// <param name="Column">The first's column in the plan.</param>
/// <param name="OtherMember">The same of the second, which is subtracted.</param>
/// <param name="OtherColumn">The second's column.</param>
internal readonly record struct Contrast(int Member, int Column, int OtherMember, int OtherColumn)
{
    /// <summary>Up to this many values of a key, each is compared with every earlier one. Beyond, only with the first and with the one before it.</summary>
    private const int MostValuesForAllPairs = 6;

    public static Contrast[] ListOf(StudyPlan plan)
    {
        int[] columns = [.. Enumerable.Range(0, plan.Columns.Length).Where(column => plan.Columns[column].Metric != Metric.Seconds)];
        (int Column, int Other)[] ofAlgorithms =
        [
            .. from column in columns
               from other in columns
               where plan.Columns[column].Metric == plan.Columns[other].Metric && column < other
               orderby plan.Columns[column].Algorithm, plan.Columns[other].Algorithm
               select (column, other),
        ];
        return
        [
            .. Enumerable.Range(0, plan.Groups.Size).SelectMany(member => ofAlgorithms.Select(pair => new Contrast(member, pair.Column, member, pair.Other))
                .Concat(from earlier in EarlierMembers(plan.Study.ComparedAxes, member) from column in columns select new Contrast(member, column, earlier, column))),
        ];
    }

    /// <summary>The members that a member is compared with. Members are numbered as points are, with the last key changing fastest.</summary>
    private static IEnumerable<int> EarlierMembers(IReadOnlyList<SweepAxis> axes, int member)
    {
        int stride = axes.Aggregate(1, (count, axis) => count * axis.Values.Count);
        foreach (SweepAxis axis in axes)
        {
            stride /= axis.Values.Count;
            int place = member / stride % axis.Values.Count;
            foreach (int earlier in axis.Values.Count <= MostValuesForAllPairs || place < 2 ? Enumerable.Range(0, place) : [0, place - 1])
            {
                yield return member - ((place - earlier) * stride);
            }
        }
    }
}
