namespace CellMatch.Tests.Portfolio;

/// <summary>Runs one subsolver on one problem, and checks its answer and bound after every task.</summary>
internal delegate RunOutcome SubsolverRun(RunLimits limits);

/// <summary>How a run is cut short, and on how many threads it runs.</summary>
internal sealed record RunLimits
{
    public int Threads { get; init; } = 1;

    /// <summary>Null for the case's own limit.</summary>
    public long? Steps { get; init; }

    /// <summary>The task, counted from 1, that finds the run cancelled as it begins.</summary>
    public int? CancelledTask { get; init; }
}

internal sealed record RunOutcome(int Tasks, long Steps, double Value, double Bound, bool HasGained);

/// <summary>A problem whose optimum is known from outside the solvers.</summary>
/// <param name="Label">What a failure calls it.</param>
/// <param name="Optimum">The optimum.</param>
/// <param name="Steps">The work that a subsolver gets.</param>
/// <param name="Prepare">Makes the state that a subsolver starts from, given the threads and a control.</param>
/// <param name="ValueOf">What the state's best answer is worth; null if it is infeasible.</param>
internal sealed record ContractCase<TState>(string Label, double Optimum, long Steps, Func<int, RunControl, TState> Prepare, Func<TState, double?> ValueOf)
    where TState : ILaneState
{
    /// <summary>The share by which the optimum itself may be off.</summary>
    public double Slack { get; init; } = 1e-9;

    public SubsolverRun RunOf(Subsolver<TState> subsolver) => limits => Run(subsolver, limits);

    private static IEnumerable<Turn> Cancelling(IEnumerable<Turn> turns, int? cancelledTask, CancellationTokenSource cancel)
    {
        using IEnumerator<Turn> tasks = turns.GetEnumerator();
        for (int task = 1; ; task++)
        {
            if (task == cancelledTask)
            {
                cancel.Cancel();
            }

            if (!tasks.MoveNext())
            {
                yield break;
            }

            yield return tasks.Current;
        }
    }

    private RunOutcome Run(Subsolver<TState> subsolver, RunLimits limits)
    {
        using var cancel = new CancellationTokenSource();
        var control = new RunControl(timeLimit: null, workLimit: null, progress: null, cancel.Token);
        TState state = Prepare(limits.Threads, control);
        control.Allow(limits.Steps ?? Steps);
        BestKnown best = state.Best;
        var before = (best.Value, best.Bound);
        Subsolver<TState> alone = subsolver with { RestartCount = null, Run = _ => Cancelling(subsolver.Run(state), limits.CancelledTask, cancel) };
        using var lane = new Lane<TState>(state, [alone]);
        int tasks = 0;
        for (double checkedValue = best.Value; lane.RunTask(); checkedValue = best.Value)
        {
            tasks++;
            Assert.False(Beats(best, Optimum, best.Bound), $"{Label}, task {tasks}: the bound {best.Bound} excludes the optimum {Optimum}.");
            if (best.Value != checkedValue)
            {
                CheckAnswer(state);
            }
        }

        return new RunOutcome(tasks, control.StepsSpent, best.Value, best.Bound, HasGained: before != (best.Value, best.Bound));
    }

    private void CheckAnswer(TState state)
    {
        BestKnown best = state.Best;
        double? value = ValueOf(state);
        Assert.True(value is not null, $"{Label}: the answer is infeasible.");
        Assert.False(Beats(best, best.Value, value.Value), $"{Label}: the answer is worth {value}, not {best.Value}.");
        Assert.False(Beats(best, value.Value, Optimum), $"{Label}: the answer {value} beats the optimum {Optimum}.");
    }

    private bool Beats(BestKnown best, double value, double other) => (best.Criterion.Minimises ? other - value : value - other) > Slack * Optimum;
}
