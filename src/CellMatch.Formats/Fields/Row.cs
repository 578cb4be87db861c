namespace CellMatch.Formats.Fields;

/// <summary>What a field takes its value from: a result, and in a list of it one slot, link, user or cell.</summary>
/// <param name="Result">The result.</param>
/// <param name="NetworkIndex">Its place in its batch.</param>
internal sealed record Row(ResultView Result, int NetworkIndex = 0)
{
    /// <summary>The place of its slot or round, or of its entry in a list of a schedule.</summary>
    public int Place { get; init; } = -1;

    public ScheduledSlot? Slot { get; init; }

    public int User { get; init; } = -1;

    public int Cell { get; init; } = -1;

    public LinkReport? Link { get; init; }

    /// <summary>Why its user is unserved, as a place in <see cref="ResultWords.Reasons"/>.</summary>
    public double? Reason { get; init; }

    public Solution? Solution => Result.Solution;

    public Frame? Frame => Result.Frame;

    public CellPlan? Plan => Result.Plan;

    /// <summary>How its user fares in a plan, and what its cell does there.</summary>
    public PlannedUser? Planned => User < 0 ? null : Plan?.Users[User];

    public PlannedCell? PlannedCell => Cell < 0 ? null : Plan?.Cells[Cell];

    public Schedule Schedule => Result.Schedule!;

    /// <summary>How its user fares in a frame.</summary>
    public UserThroughput? Service => Result.Users.TryGetValue(User, out UserThroughput user) ? user : null;

    public CellLoad? Load => Result.Cells.TryGetValue(Cell, out CellLoad cell) ? cell : null;

    /// <summary>A row for each of some places. A loop, since LINQ over numbers is compiled only when it is first run.</summary>
    public static Row[] Each(int count, Func<int, Row> rowAt)
    {
        var rows = new Row[count];
        for (int place = 0; place < count; place++)
        {
            rows[place] = rowAt(place);
        }

        return rows;
    }

    public Row With(LinkReport link) => this with { Link = link, User = link.User, Cell = link.Cell };

    public Row[] With(IReadOnlyList<LinkReport> links) => Each(links.Count, place => With(links[place]));

    public Row Unserved(int user, string reason) => this with { User = user, Reason = Array.IndexOf(ResultWords.Reasons, reason) };

    public Row[] Places(int count) => Each(count, place => this with { Place = place });
}
