namespace CellMatch.Portfolio;

/// <summary>A subsolver at work in a lane.</summary>
internal sealed class LaneMember(string name, Role role, IEnumerator<Turn> tasks)
{
    public string Name => name;

    public Role Role => role;

    public IEnumerator<Turn> Tasks => tasks;

    /// <summary>See <see cref="Subsolver{TState}.Trial"/>.</summary>
    public required long Trial { get; init; }

    public long Steps { get; set; }

    /// <summary>Its steps, as <see cref="Shares"/> has weighed them.</summary>
    public long Charged { get; set; }

    /// <summary>The last bound that it stated.</summary>
    public double? Bound { get; set; }

    public Turn LastTurn { get; set; }
}
