namespace CellMatch;

/// <summary>A user whose cell is not the one that it had in the start.</summary>
/// <param name="User">The index in <see cref="Network.Users"/>.</param>
/// <param name="From">Its cell in the start; null if it had none, or one that has left the network.</param>
/// <param name="To">Its cell now; null if it has none.</param>
public readonly record struct LinkChange(int User, int? From, int? To);

/// <summary>What became of a solve's <see cref="Start"/>. Immutable.</summary>
public sealed class StartReport
{
    private readonly Assignment[] before, after;

    internal StartReport(Assignment[] before, Assignment[] after)
    {
        this.before = before;
        this.after = after;
    }

    /// <summary>What the start was worth after its repair. The answer is never worth less.</summary>
    public double Objective { get; internal init; }

    /// <summary>The links of the start whose user or cell is not in the network.</summary>
    public int LinksGone { get; internal init; }

    /// <summary>What each new link took off the objective.</summary>
    public double HandoverCost { get; internal init; }

    /// <summary>The links of the answer whose pair of user and cell is not in the start.</summary>
    public int NewLinks => Changes.Count(change => change.To is not null);

    /// <summary>The users that gained, lost or changed their cell, in the network's order. Another channel or power is no change.</summary>
    public IReadOnlyList<LinkChange> Changes => field ??= FindChanges().AsReadOnly();

    private List<LinkChange> FindChanges()
    {
        var cellBefore = new Dictionary<int, int>(before.Length);
        Array.ForEach(before, pair => cellBefore.Add(pair.User, pair.Cell));
        List<LinkChange> changes = [];
        foreach (Assignment pair in after)
        {
            int? from = cellBefore.Remove(pair.User, out int cell) ? cell : null;
            if (from != pair.Cell)
            {
                changes.Add(new LinkChange(pair.User, from, pair.Cell));
            }
        }

        changes.AddRange(cellBefore.Select(lost => new LinkChange(lost.Key, lost.Value, null)));
        changes.Sort((one, other) => one.User - other.User);
        return changes;
    }
}
