namespace CellMatch.Portfolio;

/// <summary>What a subsolver's work is for, which decides its share.</summary>
internal enum Role
{
    /// <summary>It runs to its end before anything later in the list is asked whether it applies.</summary>
    Setup,

    /// <summary>It finds better answers.</summary>
    Search,

    /// <summary>It tightens the bound, and may find answers on the way.</summary>
    Bound,
}

/// <summary>What a subsolver says when it pauses. A plain number of steps converts to one.</summary>
/// <param name="Steps">The work of the task, beyond what it has charged to the <see cref="RunControl"/> itself.</param>
internal readonly record struct Turn(long Steps)
{
    /// <summary>Whether a search has gone so long without a gain that it is worth running only while a bound is.</summary>
    public bool IsStalled { get; init; }

    /// <summary>The likely work of the next task if that is long, so that other lanes get as much to do meanwhile.</summary>
    public long NextSteps { get; init; }

    /// <summary>How many times the work of another subsolver of its role it should get, as far as this task goes.</summary>
    public double Share { get; init; } = 1;

    public static implicit operator Turn(long steps) => new(steps);
}

/// <summary>
/// One method of a portfolio. It holds no state, so one instance serves every solve.
/// </summary>
/// <remarks>
/// <para>
/// <see cref="Run"/> is an iterator that does one task and yields a <see cref="Turn"/>, until more work would be wasted. It gives its
/// answers and bounds to the state's <see cref="BestKnown"/>, and sees those of others only between its tasks.
/// </para>
/// <para>
/// It must give only feasible answers and valid bounds, after any task and however a limit cuts one. What it finds and the steps that
/// it counts must depend neither on threads nor on the clock. A long task must watch the state's <see cref="RunControl"/>, and may
/// solve another problem under a <see cref="RunControl.Part"/> of it. It may be dropped between any two tasks.
/// </para>
/// </remarks>
/// <param name="Name">Its name in statistics.</param>
/// <param name="Role">What its work is for.</param>
/// <param name="Run">Its tasks.</param>
internal sealed record Subsolver<TState>(string Name, Role Role, Func<TState, IEnumerable<Turn>> Run)
{
    /// <summary>Asked once before it starts, when the setup before it has ended.</summary>
    public Func<TState, bool> Applies { get; init; } = _ => true;

    /// <summary>The steps that each other subsolver gets before its first task.</summary>
    public Func<TState, long> Delay { get; init; } = _ => 0;

    /// <summary>The steps for which it gets a full share, even if its bound is not the tightest.</summary>
    public Func<TState, long> Trial { get; init; } = _ => long.MaxValue;

    /// <summary>If given, it waits until this count is above 0, and starts afresh each time that the count changes.</summary>
    public Func<TState, int>? RestartCount { get; init; }

    /// <summary>The same subsolver under a further condition, for a list that needs it only then.</summary>
    public Subsolver<TState> Where(Func<TState, bool> condition) => this with { Applies = state => condition(state) && Applies(state) };
}
