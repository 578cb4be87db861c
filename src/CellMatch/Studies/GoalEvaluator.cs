using CellMatch.Frames;
using CellMatch.Frames.Goals;

namespace CellMatch.Studies;

/// <summary>
/// Scores one drop of a study that has a goal. Without a schedule, each algorithm prices a frame. With one, the algorithms schedule the
/// drop's gains, held fixed, and the best frame on those gains stands beside them.
/// </summary>
internal sealed class GoalEvaluator(StudyPoint point, FrameGoal goal, Network network, long seed, CancellationToken cancellation)
{
    private readonly FrameProblem? problem = Verifier.IsOutage(network, point.Solve.Rules) ? null : new FrameProblem(network, point.Solve.Rules);
    private readonly List<(Outcome Outcome, double Value)> scored = [];
    private readonly List<Frame> frames = [];

    public void Run(Algorithm algorithm, Outcome outcome)
    {
        SolveOptions options = point.Solve with { Algorithm = algorithm };
        if (point.Schedule is null)
        {
            Add(Plan(options), outcome);
        }
        else
        {
            RunSchedule(options, outcome);
        }
    }

    /// <summary>Compares every outcome with the best frame.</summary>
    /// <param name="beside">The outcome for the frame that stands beside the schedules, or without a schedule for the baseline; null for neither.</param>
    public void Finish(Outcome? beside)
    {
        if (beside is null && scored.Count == 0)
        {
            return;
        }

        if (beside is not null && point.Schedule is not null)
        {
            Add(Plan(point.Solve), beside);
        }
        else if ((point.Reference is not null || frames.Count == 0) && frames.TrueForAll(frame => frame.Status == SolveStatus.Feasible))
        {
            _ = Plan(point.Reference ?? point.Solve);
        }

        if (beside is not null && point.Schedule is null)
        {
            Add(frames[0].Baseline, beside);
        }

        Frame? proved = frames.Find(frame => frame.Status != SolveStatus.Feasible);
        Criterion criterion = Goal.CriterionOf(goal, point.Solve.Rules);
        double best = frames.Select(frame => frame.Objective).Aggregate(criterion.Better);
        double bound = criterion.CheckedBound(best, frames.Select(frame => frame.Bound).Aggregate(criterion.Tighter));
        foreach (var (outcome, value) in scored)
        {
            double reference = proved?.Objective ?? bound;
            outcome.Reference = Criterion.GapScale(value, reference);
            outcome.Shortfall = Criterion.Gap(value, reference) <= Goal.ProofTolerance ? 0 : Math.Abs(reference - value);
            outcome.KnownOptima = proved is null ? 0 : 1;
        }
    }

    private Frame Plan(SolveOptions options)
    {
        frames.Add(FramePlanner.Plan(network, new FrameOptions { Goal = goal, Solve = options with { Seed = seed } }, cancellation));
        return frames[^1];
    }

    private void Add(Frame frame, Outcome outcome)
    {
        double total = frame.Slots.Sum(slot => slot.Length);
        var throughputs = new double[network.Users.Length];
        foreach (UserThroughput user in frame.Users)
        {
            throughputs[user.User] = user.Throughput / total;
        }

        Measure(outcome, throughputs);
        outcome.Served = frame.Slots.Sum(slot => slot.Length / total * slot.Assignments.Count);
        outcome.FrameLength = goal == FrameGoal.Shortest ? frame.Objective : 0;
        outcome.Proofs = frame.Status == SolveStatus.Feasible ? 0 : 1;
        outcome.Seconds = frame.SolveSeconds;
        scored.Add((outcome, frame.Objective));
    }

    /// <summary>Breaking a protected user is an outage, in which nobody counts as served.</summary>
    private void Add(EqualTimeBaseline? baseline, Outcome outcome)
    {
        bool counts = baseline is { KeepsProtected: true };
        Measure(outcome, counts ? [.. baseline!.Throughputs] : new double[network.Users.Length]);
        outcome.Outages = baseline is { KeepsProtected: false } ? 1 : outcome.Outages;
        outcome.Served = counts ? baseline!.Links : 0;
        scored.Add((outcome, counts ? baseline!.Objective.GetValueOrDefault() : 0));
    }

    private void RunSchedule(SolveOptions options, Outcome outcome)
    {
        ScheduleOptions scheduling = point.Schedule! with
        {
            Solve = options with { Seed = seed },
            KeepsSlots = false,
            OnSlot = slot => outcome.Seconds += slot.Solution!.SolveSeconds,
        };
        Schedule schedule = Scheduler.Run(network, scheduling, cancellation);
        var throughputs = new double[network.Users.Length];
        foreach (ServiceShare user in schedule.Users)
        {
            throughputs[user.Index] = user.Share;
        }

        Measure(outcome, throughputs);
        outcome.Served = schedule.MeanServed;
        scored.Add((outcome, goal == FrameGoal.MaxMin ? outcome.LeastThroughput : outcome.GeometricMean));
    }

    /// <summary>Fills in what follows from the throughputs in unit time.</summary>
    private void Measure(Outcome outcome, double[] throughputs)
    {
        outcome.Slots = 1;
        outcome.Outages = problem is null ? 1 : 0;
        if (problem is { Users.Length: > 0 })
        {
            outcome.LeastThroughput = new MaxMinGoal(problem).ValueOf(throughputs);
            outcome.GeometricMean = new ProportionalGoal(problem).ValueOf(throughputs);
            outcome.JainThroughputs = FrameAccount.JainOf(Array.ConvertAll(problem.Users, user => throughputs[user]));
        }
    }
}
