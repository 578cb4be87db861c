using CellMatch.Frames.Goals;
using CellMatch.Frames.Prices;

namespace CellMatch.Frames.Finishing;

/// <summary>Drops the slots of least share and shares the time anew among the rest, as far as that costs next to nothing.</summary>
internal static class SlotThinning
{
    /// <summary>An unproved frame may lose this share of its value, or this share of its distance to the bound, whichever is less.</summary>
    private const double MostLoss = 2e-3, MostLossOfGap = 0.05;

    /// <summary>A slot with this share is never dropped. Of the smaller ones, this part is tried at first, and half as many after each failure.</summary>
    private const double SafeShare = 0.005, FirstPart = 0.4;
    private const int MostFailures = 5;

    /// <summary>The work of sharing the time anew, in passes over the slots; the first solve starts from nothing, and gets more.</summary>
    private const long Passes = 1500, FirstPasses = 10_000;

    public static Plan Run(BestFrame best, double floor, FrameOptions options, RunControl control)
    {
        Goal goal = best.Goal;
        Plan plan = best.Plan;
        if (plan.Lengths.Min() >= SafeShare || goal.Problem.Users.Length > Master.MostUsers)
        {
            return plan;
        }

        double least = Math.Max(floor, LeastValue(best)), part = FirstPart;
        using Master master = Master.For(goal, options);
        master.AddRange(plan.Columns);
        _ = master.Solve(control.Part(FirstPasses * master.Entries));
        for (int failures = 0; failures < MostFailures && !control.ShouldStop;)
        {
            HashSet<Column> dropped = Smallest(goal.Problem, plan, part);
            if (dropped.Count == 0)
            {
                break;
            }

            master.AddRange(plan.Columns);
            master.Retain([.. plan.Columns.Except(dropped)]);
            _ = master.Solve(control.Part(Math.Max(Master.LeastSteps, Passes * master.Entries)));
            Plan thinner = master.Plan.AsShares();
            if (goal.ValueOf(thinner) >= least)
            {
                plan = thinner;
                continue;
            }

            failures = dropped.Count == 1 ? MostFailures : failures + 1;
            part /= 2;
        }

        return plan;
    }

    private static double LeastValue(BestFrame best)
    {
        const double ToleranceUsed = 0.9;
        return best.Criterion.Proves(best.Value, best.Bound)
            ? Math.Min(best.Value, best.Bound * (1 - (ToleranceUsed * Goal.ProofTolerance)))
            : best.Value - Math.Min(MostLoss * best.Value, MostLossOfGap * (best.Bound - best.Value));
    }

    /// <summary>A part of the small slots, the smallest first, but never the last slot of a user.</summary>
    private static HashSet<Column> Smallest(FrameProblem problem, Plan plan, double part)
    {
        var slotsOfUser = new int[problem.UserCount];
        foreach (int user in plan.Columns.SelectMany(column => column.Users))
        {
            slotsOfUser[user]++;
        }

        int[] small = [.. Enumerable.Range(0, plan.Columns.Length).Where(at => plan.Lengths[at] < SafeShare).OrderBy(at => plan.Lengths[at])];
        HashSet<Column> dropped = [];
        foreach (Column column in small.Select(at => plan.Columns[at]))
        {
            if (dropped.Count < part * small.Length && Array.TrueForAll(column.Users, user => slotsOfUser[user] > 1))
            {
                _ = dropped.Add(column);
                Array.ForEach(column.Users, user => slotsOfUser[user]--);
            }
        }

        return dropped;
    }
}
