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

    public static Draft Run(BestFrame best, double floor, FrameOptions options, RunControl control)
    {
        Goal goal = best.Goal;
        Draft draft = best.Draft;
        if (draft.Lengths.Min() >= SafeShare || goal.Problem.Users.Length > RestrictedMaster.MostUsers)
        {
            return draft;
        }

        double least = Math.Max(floor, LeastValue(best)), part = FirstPart;
        using RestrictedMaster master = RestrictedMaster.For(goal, options);
        master.AddRange(draft.Columns);
        _ = master.Solve(control.Part(FirstPasses * master.Entries));
        for (int failures = 0; failures < MostFailures && !control.ShouldStop;)
        {
            HashSet<Column> dropped = Smallest(goal.Problem, draft, part);
            if (dropped.Count == 0)
            {
                break;
            }

            master.AddRange(draft.Columns);
            master.Retain([.. draft.Columns.Except(dropped)]);
            _ = master.Solve(control.Part(Math.Max(RestrictedMaster.LeastSteps, Passes * master.Entries)));
            Draft thinner = master.Draft.AsShares();
            if (goal.ValueOf(thinner) >= least)
            {
                draft = thinner;
                continue;
            }

            failures = dropped.Count == 1 ? MostFailures : failures + 1;
            part /= 2;
        }

        return draft;
    }

    private static double LeastValue(BestFrame best)
    {
        const double ToleranceUsed = 0.9;
        return best.Criterion.Proves(best.Value, best.Bound)
            ? Math.Min(best.Value, best.Bound * (1 - (ToleranceUsed * best.Criterion.Tolerance)))
            : best.Value - Math.Min(MostLoss * best.Value, MostLossOfGap * (best.Bound - best.Value));
    }

    /// <summary>A part of the small slots, the smallest first, but never the last slot of a user.</summary>
    private static HashSet<Column> Smallest(FrameProblem problem, Draft draft, double part)
    {
        var slotsOfUser = new int[problem.UserCount];
        foreach (int user in draft.Columns.SelectMany(column => column.Users))
        {
            slotsOfUser[user]++;
        }

        int[] small = [.. Enumerable.Range(0, draft.Columns.Length).Where(at => draft.Lengths[at] < SafeShare).OrderBy(at => draft.Lengths[at])];
        HashSet<Column> dropped = [];
        foreach (Column column in small.Select(at => draft.Columns[at]))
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
