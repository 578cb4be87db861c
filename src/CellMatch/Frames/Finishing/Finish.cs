using CellMatch.Frames.Goals;
using CellMatch.Frames.Slots;
using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Finishing;

/// <summary>Turns the best draft into the one that is handed out. Each step keeps it valid, so the control may cut any of them short.</summary>
internal static class Finish
{
    /// <param name="best">The best draft and bound.</param>
    /// <param name="floor">A frame of shares is not thinned to below this value.</param>
    /// <param name="options">The options.</param>
    /// <param name="control">The limits.</param>
    public static Draft Run(BestFrame best, double floor, FrameOptions options, RunControl control)
    {
        Goal goal = best.Goal;
        Draft draft = goal is ShortestGoal ? WithoutSurplus(goal, best.Draft) : SlotThinning.Run(best, floor, options, control);
        if (goal is MaxMinGoal)
        {
            draft = WithSpareRoomUsed(goal, draft, control);
        }

        if (goal.Problem.Rules.PowerControl)
        {
            draft = new Draft([.. draft.Columns.Select(column => AtLeastPowers(goal.Problem, column, control))], draft.Lengths);
            draft = goal is MaxMinGoal && !goal.Problem.Rules.HasContinuousPowers ? PowerFill.Run(goal, draft, control) : draft;
        }

        return draft;
    }

    /// <summary>Takes each user out of the slots that it can do without, so that no cell transmits for nothing.</summary>
    private static Draft WithoutSurplus(Goal goal, Draft draft)
    {
        double[] got = draft.Throughputs(goal.Problem.UserCount);
        List<Column> columns = [];
        foreach (var (column, length) in draft.Columns.Zip(draft.Lengths))
        {
            List<Assignment> kept = [];
            foreach (var (pair, rate) in column.Pairs.Zip(column.Rates))
            {
                if (got[pair.User] - (length * rate) >= goal.Claims[pair.User])
                {
                    got[pair.User] -= length * rate;
                }
                else
                {
                    kept.Add(pair);
                }
            }

            columns.Add(goal.Problem.ColumnOf([.. kept]));
        }

        return new Draft(columns, draft.Lengths);
    }

    /// <summary>Fills the slots, the worst served users first, and then evens out what was gained. Nobody falls below the frame's value.</summary>
    private static Draft WithSpareRoomUsed(Goal goal, Draft draft, RunControl control)
    {
        double value = goal.ValueOf(draft);
        var search = new SharingSearch(goal.Problem, draft, goal.Claims, goal.Problem.ByUser(user => value * goal.Claims[user]));
        foreach (long steps in search.Pass(mayEvict: false).Concat(search.Pass(mayEvict: true)).Concat(search.Pass(mayEvict: false)))
        {
            control.Spend(steps);
            if (control.ShouldStop)
            {
                break;
            }
        }

        // Under Shannon rates a newcomer costs the others a little, which the search does not see.
        return goal.Problem.Table.HasShannonRates && goal.ValueOf(search.Draft) < value ? draft : search.Draft;
    }

    private static Column AtLeastPowers(FrameProblem problem, Column column, RunControl control)
    {
        Assignment[] pairs = [.. column.Pairs];
        if (!control.IsInterrupted || problem.Rules.HasContinuousPowers)
        {
            LeastPowers.Lower(problem.Table, pairs, control);
        }

        return problem.ColumnOf(pairs);
    }
}
