using CellMatch.Frames.Goals;

namespace CellMatch.Frames.Baseline;

/// <summary>Makes sure that the frame in hand is at least as good as a valid baseline. Slots are built only if it is not, since they can be many.</summary>
internal static class BaselineFrame
{
    /// <summary>Equal slots are tried with up to this many for each user of the fullest cell.</summary>
    private const int MostTurns = 4;

    public static void Offer(EqualTimeBaseline baseline, FixedAssociation association, BestFrame best)
    {
        if (!baseline.IsValid)
        {
            return;
        }

        if (best.Goal is ProportionalGoal)
        {
            OfferEqualTimes(association, baseline.Objective.GetValueOrDefault(), best);
        }
        else
        {
            OfferNeededTimes(association, best);
        }
    }

    /// <summary>A cell that gives each user the time that it needs is done no later than one that gives them all the longest of those times.</summary>
    private static void OfferNeededTimes(FixedAssociation association, BestFrame best)
    {
        Goal goal = best.Goal;
        bool isWhole = goal is ShortestGoal;
        double[] times = goal.Problem.ByUser(user => goal.Claims[user] / association.Rates[user]);
        var timetable = new Timetable(association, isWhole ? Array.ConvertAll(times, SlotLengths.WholeAtLeast) : times, isWhole);
        if (goal.Criterion.Beats(isWhole ? timetable.Length : 1 / timetable.Length, best.Value))
        {
            best.Offer(timetable.ToDraft(goal.Problem));
        }
    }

    /// <summary>
    /// Exactly equal times take a slot for each fraction k / n of each cell's n users: hundreds in a city. A few equal slots lose a little, which
    /// balancing the cells' loads nearly always makes up for. So the exact times come last.
    /// </summary>
    private static void OfferEqualTimes(FixedAssociation association, double value, BestFrame best)
    {
        FrameProblem problem = best.Goal.Problem;
        if (value <= best.Value)
        {
            return;
        }

        FixedAssociation balanced = association.Balanced();
        for (int turns = 1; turns <= MostTurns && value > best.Value; turns *= 2)
        {
            best.Offer(new Timetable(balanced, EqualWholeTimes(balanced, turns), isWhole: true).ToDraft(problem));
        }

        if (value > best.Value)
        {
            double[] times = problem.ByUser(user => 1 / association.TurnsOf(user));
            best.Offer(new Timetable(association, times, isWhole: false).ToDraft(problem));
        }
    }

    /// <summary>As many slots as the fullest cell needs for these turns each, which every cell shares as evenly as it can.</summary>
    private static double[] EqualWholeTimes(FixedAssociation association, int turns)
    {
        int channels = association.Cells.ChannelsEachCell;
        double slots = Math.Ceiling((double)turns * association.UsersOfCell.Max(cell => cell.Count()) / channels);
        var times = new double[association.Rates.Length];
        foreach (IGrouping<int, int> cell in association.UsersOfCell)
        {
            int count = cell.Count();
            foreach (var (at, user) in cell.Index())
            {
                times[user] = Math.Min(slots, Math.Floor(((slots * channels) + at) / count));
            }
        }

        return times;
    }
}
