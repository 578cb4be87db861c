using CellMatch.Formats.Fields;

namespace CellMatch.Formats.Results;

/// <summary>What it takes to read a result that is only a <c>serving_cell</c> array.</summary>
/// <param name="Users">The users of the first network, which tell a matrix's axis of users from that of networks.</param>
internal sealed record ResultReading(int Users)
{
    /// <summary>The number of the first cell, 0 or 1; null for what the file states or its format implies.</summary>
    public int? IndexBase { get; init; }

    /// <summary>Whether the ids that a file of arrays has beside its indices are read too, for a network whose order may have changed.</summary>
    public bool WantsIds { get; init; }

    /// <summary>The goal of a plan, for a result that is known to be one and names none; otherwise null.</summary>
    public PlanGoal? PlanGoal { get; init; }

    /// <summary>Fields of the whole result to read as well, which <c>verify</c> has no use for.</summary>
    public Field[] MoreFields { get; init; } = [];

    /// <summary>Told how the numbers were understood.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Settles the numbering of a file, and says so.</summary>
    public CellNumbering Numbering(string path, int usualBase)
    {
        int first = IndexBase ?? usualBase;
        Log?.Invoke($"Read {path}: each user's cell, counted from {first}, with {first - 1} for none."
            + (IndexBase is null ? $" With {OptionText.Setting("--index-base", $"{1 - first}")} they count from {1 - first}." : ""));
        return new CellNumbering(path, first, IsStated: IndexBase is not null);
    }
}
