namespace CellMatch.Portfolio;

/// <summary>
/// Runs lanes side by side, each on a state of its own with a control from <see cref="RunControl.ForLane"/>. They share what they know
/// only between rounds of counted work, so the result depends neither on threads nor on the clock.
/// </summary>
internal static class ParallelLanes
{
    /// <summary>A round adds this share to each lane's work, within these limits.</summary>
    private const double RoundShare = 0.25;
    private const long FirstRound = 2_000_000, LongestRound = 2_000_000_000;

    /// <summary>Runs until the shared answer is settled, a limit is reached or all lanes are done.</summary>
    /// <param name="lanes">The lanes.</param>
    /// <param name="shared">The state that gathers their answers and bounds, and whose control pays for their work.</param>
    /// <param name="threads">The most threads.</param>
    /// <param name="absorb">Gives the first state all that the second knows.</param>
    public static void Run<TState>(Lane<TState>[] lanes, TState shared, int threads, Action<TState, TState> absorb)
        where TState : ILaneState
    {
        RunControl control = shared.Control;
        var crew = new Crew<int>(threads, () => 0);
        Lane<TState>[] working = Array.FindAll(lanes, lane => !lane.IsDone);
        for (long target = 0; working.Length > 0 && !shared.Best.IsSettled && !control.ShouldStop;)
        {
            long round = Math.Clamp((long)(RoundShare * target), FirstRound, LongestRound);
            target += Math.Max(round, working.Max(lane => lane.NextSteps));
            long before = SpentBy(working);
            foreach (Lane<TState> lane in working)
            {
                absorb(lane.State, shared);
                lane.State.Control.Allow(1 + (control.StepsLeft / working.Length));
            }

            // Starting a thread for a lane that only waits would take longer than a small problem does.
            Lane<TState>[] due = Array.FindAll(working, lane => lane.IsDue(target));
            crew.Run(due.Length, (_, number) => due[number].Run(target));
            control.Spend(SpentBy(working) - before);
            Array.ForEach(working, lane => absorb(shared, lane.State));
            working = Array.FindAll(working, lane => !lane.IsDone);
        }

        Array.ForEach(lanes, lane => control.Counters.AddPartsOf(lane.State.Control.Counters));
    }

    private static long SpentBy<TState>(Lane<TState>[] lanes)
        where TState : ILaneState => lanes.Sum(lane => lane.State.Control.StepsSpent);
}
