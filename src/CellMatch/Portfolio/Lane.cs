namespace CellMatch.Portfolio;

/// <summary>
/// The one loop that deals out work: subsolvers take turns on a shared state, one task at a time, until the answer meets the bound or a
/// limit ends the run. Turns go by counted work and never by the clock, so a longer limit continues the same run. A task may use several
/// threads, and may run a lane of its own.
/// </summary>
internal sealed class Lane<TState> : IDisposable
    where TState : ILaneState
{
    private readonly Queue<Subsolver<TState>> unasked;
    private readonly List<LaneMember> members = [];

    /// <summary>The subsolvers that start afresh at times, each with its count when it last did.</summary>
    private readonly List<(Subsolver<TState> Subsolver, int Count)> restarting = [];
    private readonly Shares shares;
    private long spent;
    private long? delay;

    /// <summary>Nothing runs until it is asked to. Setup must come first in the list.</summary>
    public Lane(TState state, IEnumerable<Subsolver<TState>> subsolvers)
    {
        State = state;
        unasked = new(subsolvers);
        shares = new Shares(state.Best);
    }

    public TState State { get; }

    /// <summary>See <see cref="Turn.NextSteps"/>.</summary>
    public long NextSteps { get; private set; }

    /// <summary>Whether no subsolver has work left that is worth doing.</summary>
    public bool IsDone => Next() is null;

    /// <summary>Whether its next task fits before the lane has had this many steps in all. A lane whose subsolvers are all delayed starts late.</summary>
    public bool IsDue(long steps) => (delay ?? 0) + spent + NextSteps < steps;

    /// <inheritdoc cref="Shares.CountEarlierSearch"/>
    public void CountEarlierSearch(long steps) => shares.CountEarlierSearch(steps);

    /// <summary>Runs until the answer is settled, a limit is reached or the lane is done; or until it has had this many steps in all.</summary>
    public void Run(long steps = long.MaxValue)
    {
        while (IsDue(steps) && RunTask())
        {
        }
    }

    /// <summary>Runs one task. False if the run has ended instead.</summary>
    public bool RunTask()
    {
        if (State.Best.IsSettled || State.Control.ShouldStop || Next() is not { } member)
        {
            return false;
        }

        double boundBefore = State.Best.Bound;
        State.Best.LastStatedBound = null;
        var (steps, hasEnded) = Advance(member);
        spent += steps;
        member.Bound = State.Best.LastStatedBound ?? member.Bound;
        shares.Charge(member, steps, hasTightened: State.Best.Bound != boundBefore);
        if (hasEnded)
        {
            Drop(member);
        }

        Restart(member.Charged);
        State.Control.Report(State.Best);
        return true;
    }

    public void Dispose() => members.ForEach(member => member.Tasks.Dispose());

    private LaneMember? Next()
    {
        while (unasked.Count > 0 && !members.Exists(member => member.Role == Role.Setup))
        {
            Subsolver<TState> subsolver = unasked.Dequeue();
            if (subsolver.RestartCount is not null)
            {
                restarting.Add((subsolver, 0));
            }
            else if (subsolver.Applies(State))
            {
                Start(subsolver, subsolver.Delay(State));
                delay = Math.Min(delay ?? long.MaxValue, members[^1].Charged);
            }
        }

        return shares.Next(members);
    }

    private void Start(Subsolver<TState> subsolver, long charged) => members.Add(new LaneMember(subsolver.Name, subsolver.Role, TasksOf(subsolver))
    {
        Charged = charged,
        Trial = subsolver.Trial(State),
    });

    /// <summary>Puts off the call of <see cref="Subsolver{TState}.Run"/>, so that what it builds belongs to its first task.</summary>
    private IEnumerator<Turn> TasksOf(Subsolver<TState> subsolver)
    {
        foreach (Turn turn in subsolver.Run(State))
        {
            yield return turn;
        }
    }

    /// <summary>Runs a member's next task, and charges it to the run and to the statistics.</summary>
    private (long Steps, bool HasEnded) Advance(LaneMember member)
    {
        RunControl control = State.Control;
        long before = control.StepsSpent;
        Measurement measurement = control.Measure(member.Name, State.Best);
        bool hasEnded = !member.Tasks.MoveNext();
        Turn turn = hasEnded ? new Turn(0) : member.Tasks.Current;

        // A task that cost nothing could repeat for ever under a work limit.
        control.Spend(Math.Max(1, turn.Steps));
        State.Best.Collect();
        member.LastTurn = turn;
        NextSteps = turn.NextSteps;
        measurement.End(control.StepsSpent - before);
        return (control.StepsSpent - before, hasEnded);
    }

    private void Drop(LaneMember member)
    {
        member.Tasks.Dispose();
        _ = members.Remove(member);
    }

    /// <summary>A subsolver that starts afresh goes just before the one whose task gave it cause.</summary>
    private void Restart(long chargedToCause)
    {
        for (int at = 0; at < restarting.Count; at++)
        {
            var (subsolver, seen) = restarting[at];
            int count = subsolver.RestartCount!(State);
            if (count == seen)
            {
                continue;
            }

            restarting[at] = (subsolver, count);
            members.FindAll(member => member.Name == subsolver.Name).ForEach(Drop);
            if (subsolver.Applies(State))
            {
                Start(subsolver, chargedToCause - 1);
            }
        }
    }
}
