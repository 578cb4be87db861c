using CellMatch.Frames.Goals;
using CellMatch.Frames.Prices;
using CellMatch.Frames.Slots;
using CellMatch.Solvers;

namespace CellMatch.Frames;

/// <summary>
/// Improves a frame and its bound until they meet or a limit ends the run. Local search runs in one lane and prices in another. Lanes
/// share what they know only between rounds of counted work, so the result depends neither on threads nor on the clock.
/// </summary>
internal static class FrameSearch
{
    /// <summary>A round adds this share to each lane's work, within these limits.</summary>
    private const double RoundShare = 0.25;
    private const long FirstRound = 2_000_000, LongestRound = 2_000_000_000;

    /// <summary>Improves the standing. Local search starts from <paramref name="first"/>, which serves each user once.</summary>
    public static void Run(Standing standing, Plan first, FrameOptions options, RunControl control, RunControl clock)
    {
        var reporter = new FrameReporter(options.Solve.Progress, standing, control);
        reporter.Note(standing);

        using Lane searching = new(0, standing.Copy(), options, clock), pricing = new(1, standing.Copy(), options, clock);
        Deal(searching, pricing, first);
        var crew = new Crew<int>(options.Solve.Threads, () => 0);
        Lane[] lanes = [.. new[] { searching, pricing }.Where(lane => !lane.IsDone)];
        for (long target = 0; lanes.Length > 0 && !standing.IsSettled && !control.ShouldStop && !clock.IsInterrupted;)
        {
            target += Math.Max(Math.Clamp((long)(RoundShare * target), FirstRound, LongestRound), lanes.Max(lane => lane.Expected));
            long before = lanes.Sum(lane => lane.Spent);
            foreach (Lane lane in lanes)
            {
                lane.Standing.Absorb(standing);
                lane.StepsLeft = 1 + (control.StepsLeft / lanes.Length);
            }

            // Starting a thread for a lane that only waits would take longer than a small network does.
            Lane[] due = Array.FindAll(lanes, lane => lane.IsDue(target));
            crew.Run(due.Length, (_, number) => due[number].RunUntil(target, reporter.Note));
            control.Spend(lanes.Sum(lane => lane.Spent) - before);
            Array.ForEach(lanes, lane => standing.Absorb(lane.Standing));
            lanes = Array.FindAll(lanes, lane => !lane.IsDone);
        }
    }

    /// <summary>Gives the lanes, which may be one, the tasks that suit their goal and size.</summary>
    public static void Deal(Lane searching, Lane pricing, Plan first)
    {
        Goal goal = pricing.Standing.Goal;
        FrameProblem problem = goal.Problem;
        bool isSmall = problem.Users.Length <= WholeNetwork.MostUsersUnaided, hasMaster = problem.Users.Length <= Master.MostUsers;
        if (goal is MaxMinGoal && problem.Rules.Rate is not null && hasMaster)
        {
            DealUnderRates(searching, pricing, first, isSmall);
            return;
        }

        if (goal is ShortestGoal || !isSmall)
        {
            searching.Start(goal is ProportionalGoal ? SlotBySlot.Run(searching) : new CoverSearch(searching).Run(first));
        }

        if (!isSmall && goal is not ProportionalGoal)
        {
            // Where there is a master, it finds the best max-min frames and gets a lane to itself. Whole slots owe more to local search.
            Lane lane = hasMaster && goal is MaxMinGoal ? searching : pricing;
            lane.Start(new CrowdedSpots(lane).Run());
        }

        if (hasMaster)
        {
            pricing.Start(WholeNetwork.Run(pricing));
        }
        else if (goal is ProportionalGoal)
        {
            pricing.Start(WholeNetwork.Bounds(pricing));
        }

        if (goal is ShortestGoal whole && problem.Rules.Rate is not null)
        {
            pricing.Start(UserCountBound.Run(pricing, whole));
        }
    }

    /// <summary>Equal slots are too coarse for rates, so they only give the master a start, which lasts longer the more users there are.</summary>
    private static void DealUnderRates(Lane second, Lane pricing, Plan first, bool isSmall)
    {
        const long WorkAlone = 300_000_000, StartEachPairOfUsers = 6000;
        pricing.Start(WholeNetwork.Run(pricing));
        if (!isSmall)
        {
            long users = second.Problem.Users.Length;
            second.Start(UpTo(StartEachPairOfUsers * users * users, new CoverSearch(second) { NotesHardness = false }.Run(first)));
            second.Start(new DearSpots(second).Run());
        }
        else if (second.Options.Solve.Algorithm == Algorithm.Auto)
        {
            // Where proofs are slow, a second master draws twice as many bounds, and each takes the other's plans.
            second.Wait(WorkAlone);
            second.Start(WholeNetwork.Run(second));
        }
    }

    private static IEnumerable<long> UpTo(long work, IEnumerable<long> task)
    {
        foreach (long steps in task)
        {
            yield return steps;
            work -= steps;
            if (work <= 0)
            {
                yield break;
            }
        }
    }
}
