using CellMatch.Frames;
using CellMatch.Frames.Baseline;
using CellMatch.Frames.Finishing;
using CellMatch.Frames.Goals;
using CellMatch.Solvers.Links;

namespace CellMatch;

/// <summary>Plans a frame: a repeating list of slots that serves every user in reach, with a bound on how much better any frame can be.</summary>
public static class FramePlanner
{
    /// <summary>The last steps may go on this long past the time limit, or after a cancellation.</summary>
    private const double GraceSeconds = 0.1;

    /// <summary>The last steps may do this much work, or this share of the search's if that is more.</summary>
    private const long LeastFinishingSteps = 2_000_000_000;
    private const double FinishingShare = 0.5;

    /// <summary>Plans a frame, and verifies it. Safe to call from several threads at once.</summary>
    /// <param name="network">The network. Its users' demands and weights say who counts, and for how much.</param>
    /// <param name="options">The goal, rules and limits; null for the defaults.</param>
    /// <param name="cancellation">
    /// Stops the search like a time limit: the best frame and bound so far are returned, and nothing is thrown. A first frame is always finished.
    /// </param>
    /// <exception cref="UnsupportedProblemException">The algorithm refuses this size or these rules, a rate table is too fine for it, or the demands call for over 1e15 slots.</exception>
    /// <exception cref="InfeasibleAnswerException">An algorithm of your own gave a slot that fails the verifier.</exception>
    public static Frame Plan(Network network, FrameOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        options ??= new FrameOptions();
        RunControl control = options.Solve.Start(cancellation);
        if (Refusal(network, options) is string refusal)
        {
            throw new UnsupportedProblemException(refusal);
        }

        var solver = new WatchedSolver(options.LinearSolver);
        options = options with { LinearSolver = solver };
        Frame frame = Verifier.IsOutage(network, options.Solve.Rules) ? Frame.InOutage(network, options) : Run(network, options, control);
        frame.LinearSolver = solver.Used;
        frame.StoppedBy = control.ReasonFor(frame.Status != SolveStatus.Feasible);
        frame.SolveSeconds = control.Seconds;
        frame.Steps = control.StepsSpent;
        frame.Counters = control.CountersIfAny;
        return frame;
    }

    /// <summary>Why there will be no frame, with a remedy; null if there will.</summary>
    internal static string? Refusal(Network network, FrameOptions options)
    {
        if (options.Solve.WidestMargin)
        {
            return "The widest margin is a choice among the best answers of one slot, and a frame has many slots. Raise the threshold instead.";
        }

        if (options.Goal == FrameGoal.Shortest && network.Users.Sum(user => user.Demand) > ShortestGoal.MostTotalDemand)
        {
            return "The demands sum to over 1e15 slots, which cannot be counted exactly. Give them in a larger unit, or ask for max-min.";
        }

        if (options.Solve.StartFrom is not null)
        {
            return "A start is the answer of one slot, so a frame cannot start from it. Leave it out.";
        }

        return options.Solve.Algorithm.Refusal(network, options.Solve.Rules);
    }

    /// <summary>What the last steps are likely to take of the time limit. Sharing out a max-min frame's spare room takes longest.</summary>
    private static double FinishingSeconds(Network network, FrameOptions options)
    {
        const double SecondsEachUser = 4e-4, SecondsEachGain = 4e-7, MostShare = 0.25;
        double finishing = (SecondsEachGain * network.Gains.EntryCount) + (options.Goal == FrameGoal.MaxMin ? SecondsEachUser * network.Users.Length : 0);
        return options.Solve.TimeLimit is TimeSpan limit ? Math.Min(finishing, MostShare * limit.TotalSeconds) : 0;
    }

    private static Frame Run(Network network, FrameOptions options, RunControl control)
    {
        RateTableLimit.Check(network, options.Solve.Rules);
        var problem = new FrameProblem(network, options.Solve.Rules, hasWholeSlots: options.Goal == FrameGoal.Shortest);
        if (problem.Users.Length == 0)
        {
            return new Frame(network, options, SolveStatus.Optimal, [], [.. problem.LeftOut()]);
        }

        if (problem.HasWholeSlots && problem.Users.Sum(user => network.Users[user].Demand / problem.BestRates[user]) > ShortestGoal.MostTotalDemand)
        {
            throw new UnsupportedProblemException(
                "At the rates in reach the demands call for over 1e15 slots, which cannot be counted exactly. Set a threshold that leaves out the weakest users, or ask for max-min.");
        }

        var goal = Goal.Of(options.Goal, problem);
        var (baseline, association) = EqualTimeBaseline.Of(goal);
        Measurement first = control.Measure("first-frame");
        var (best, start) = FirstFrame.Of(goal);
        BaselineFrame.Offer(baseline, association, best);
        first.End(steps: 0, hasAnswered: true, hasBounded: true);

        // Setting up the search of a large network takes seconds, and cannot be cut short.
        RunControl search = control.EndingEarlier(FinishingSeconds(network, options));
        bool maySearch = problem.IsSetUp || (!search.IsInterrupted && problem.SetUpSteps <= Math.Min(search.StepsLeft, search.SecondsLeft * 1e9));
        if (!maySearch)
        {
            search.NoteLimit();
            return Verified(best, best.Draft, baseline, options);
        }

        FramePortfolio.Run(new FrameState(number: 0, best, start, options, search));
        Measurement last = control.Measure("finishing");
        RunControl finishing = FinishingControl(control);
        Draft draft = Finish.Run(best, baseline.Objective.GetValueOrDefault(), options, finishing);
        last.End(finishing.StepsSpent);
        return Verified(best, draft, baseline, options);
    }

    private static RunControl FinishingControl(RunControl control)
    {
        bool isCancelled = control.Cancellation.IsCancellationRequested;
        double seconds = GraceSeconds + (isCancelled ? 0 : Math.Max(0, control.SecondsLeft));
        TimeSpan? timeLimit = seconds < TimeSpan.MaxValue.TotalSeconds / 2 ? TimeSpan.FromSeconds(seconds) : null;
        var finishing = new RunControl(timeLimit, workLimit: null, progress: null, isCancelled ? default : control.Cancellation);
        finishing.Allow(Math.Max(LeastFinishingSteps, (long)(FinishingShare * control.StepsSpent)));
        return finishing;
    }

    private static Frame Verified(BestFrame best, Draft draft, EqualTimeBaseline baseline, FrameOptions options)
    {
        Goal goal = best.Goal;
        FrameSlot[] slots = [.. draft.Columns.Zip(draft.Lengths, (column, length) => new FrameSlot(length, column.Pairs)).OrderByDescending(slot => slot.Length)];
        FrameVerification check = FrameVerifier.Verify(goal.Problem, options.Goal, slots);
        if (!check.IsFeasible)
        {
            throw new InvalidOperationException("A frame failed verification, which is a fault in CellMatch: " + check.Violations[0]);
        }

        double bound = goal.Criterion.CheckedBound(check.Objective, best.Bound);
        SolveStatus status = goal.Criterion.Proves(check.Objective, bound) ? SolveStatus.Optimal : SolveStatus.Feasible;
        if (goal is not ShortestGoal)
        {
            baseline.RoundTo(check.Objective);
        }

        return new Frame(goal.Problem.Network, options, status, slots, [.. goal.Problem.LeftOut()])
        {
            Objective = check.Objective,
            Bound = bound,
            Baseline = baseline,
            BoundOfPrices = goal.BoundOf(best.Prices),
            Prices = Array.ConvertAll(best.Prices.Prices, price => price / best.Prices.SlotBound),
        };
    }
}
