namespace CellMatch;

/// <summary>What changes the weights from slot to slot.</summary>
public enum Fairness
{
    /// <summary>Nothing: every slot is solved with the network's own weights.</summary>
    None,

    /// <summary>A user's past links lower its weight, for fairness between users.</summary>
    Users,

    /// <summary>A cell's past links lower its weight, to balance the load of cells.</summary>
    Cells,

    /// <summary>Max-weight: a user's weight is multiplied by the length of its queue. It needs <see cref="ScheduleOptions.Traffic"/>.</summary>
    Queue,
}

/// <summary>How to schedule: the slots, the weights, the traffic, the fading, and how each slot is solved.</summary>
public sealed record ScheduleOptions
{
    private const int UsualSlots = 100;

    /// <summary>The number of slots; by default 100, or with a trace all of its own.</summary>
    public int Slots
    {
        get => field > 0 ? field : Traffic?.Slots ?? UsualSlots;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(Slots), value, "At least one slot is needed.");
    }

    /// <summary>What changes the weights from slot to slot; <see cref="Fairness.Users"/> by default.</summary>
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

    /// <summary>The packets that join the users' queues. With null, the default, there are no queues and every user always has something to send.</summary>
    public Traffic? Traffic { get; init; }

    /// <summary>The algorithm, rules and limits of each slot. Its seed also seeds the fading and the arrivals. Its start is the first slot's, and a
    /// handover cost is paid from each slot to the next.</summary>
    public SolveOptions Solve { get; init => field = value ?? throw new ArgumentNullException(nameof(Solve)); } = new();

    /// <summary>Called before each slot is solved, on the caller's thread, to change that slot's weights.</summary>
    public Action<SlotWeights>? SetWeights { get; init; }

    /// <summary>Told of each slot once it is finished, on the caller's thread.</summary>
    public Action<ScheduledSlot>? OnSlot { get; init; }

    /// <summary>Whether <see cref="Schedule.Slots"/> holds every slot; true by default. Without them, memory does not grow with the slots.</summary>
    public bool KeepsSlots { get; init; } = true;

    /// <summary>To repeat an earlier run: gets a slot's network and index, and gives the answer that it had. Null to solve each slot.</summary>
    internal Func<Network, int, KnownAnswer>? KnownAnswer { get; init; }

    /// <summary>The capacity that the earlier run found, and its bound; null to find them.</summary>
    internal (double Value, double Bound)? KnownCapacity { get; init; }
}
