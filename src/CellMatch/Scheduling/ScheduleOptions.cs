namespace CellMatch;

/// <summary>Whose past service lowers their weight in the next slot.</summary>
public enum Fairness
{
    /// <summary>Nobody's: every slot is solved with the network's own weights.</summary>
    None,

    /// <summary>The users', for fairness between them.</summary>
    Users,

    /// <summary>The cells', to balance their load.</summary>
    Cells,
}

/// <summary>How to schedule: the slots, the fairness weights, the fading, and how each slot is solved.</summary>
public sealed record ScheduleOptions
{
    /// <summary>The number of slots; 100 by default.</summary>
    public int Slots
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(Slots), value, "At least one slot is needed.");
    } = 100;

    /// <summary>Whose weight is divided by one more than their links in the window; the users' by default.</summary>
    public Fairness Fairness
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Fairness), value, "There is no such fairness.");
    } = Fairness.Users;

    /// <summary>How many slots before the current one count toward the weights; 50 by default, as in the paper.</summary>
    public int Window
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(Window), value, "The window must be at least one slot.");
    } = 50;

    /// <summary>The fading drawn anew in each slot, with the network's gains as its means; none by default.</summary>
    public Fading Fading { get; init => field = value ?? throw new ArgumentNullException(nameof(Fading)); } = Fading.None;

    /// <summary>The algorithm, rules and limits of each slot. Its seed also seeds the fading.</summary>
    public SolveOptions Solve { get; init => field = value ?? throw new ArgumentNullException(nameof(Solve)); } = new();
}
