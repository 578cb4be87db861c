using CellMatch.Radio;
using CellMatch.Scheduling;

namespace CellMatch.Studies;

/// <summary>Runs a study's algorithms on one drop after another. One thread owns an evaluator.</summary>
internal sealed class DropEvaluator(StudyPlan plan, CancellationToken cancellation)
{
    /// <summary>Keeps the solvers' random stream apart from those of <see cref="Purpose"/>.</summary>
    private const int SolverStream = 100;

    /// <summary>The work for a drop's capacity. It is fixed, so that no limit on the slots changes the arrivals.</summary>
    private const long CapacityWork = 1_000_000;

    private readonly Algorithm[] algorithms = [.. plan.Study.Algorithms];
    private readonly long[] dropsOf = [.. plan.Study.Algorithms.Select(plan.Study.DropsOf)];
    private readonly Solution?[] solutions = new Solution?[plan.Study.Algorithms.Count];
    private readonly Score?[] scores = new Score?[plan.Study.Algorithms.Count];
    private readonly SlotScorer scorer = new(cancellation);

    /// <summary>The drop that this thread evaluates, for an algorithm whose answers were found beforehand.</summary>
    [field: ThreadStatic]
    public static (int Point, long Drop) Current { get; private set; }

    /// <summary>Each algorithm's outcome on the last drop. It has no slots if the algorithm skipped that drop.</summary>
    public Outcome[] Outcomes { get; } = [.. plan.Contenders.Select(_ => new Outcome())];

    public static long SeedOf(long seed, long drop) => (long)(new RandomStream(seed, drop, SolverStream).NextBits() >> 2);

    /// <summary>False if the drop was cancelled. Its answers may then be partial, and must not be counted.</summary>
    public bool Evaluate(int point, long number)
    {
        try
        {
            Current = (point, number);
            RunAlgorithms(plan.Points[point], number);
            return !cancellation.IsCancellationRequested;
        }
        catch (InfeasibleAnswerException error)
        {
            (string Key, object Value)[] swept = [.. plan.Study.Axes.Select(axis => axis.Key.Name).Zip(plan.Study.ValuesAt(point))];
            string inWords = string.Join(", ", swept.Select(each => $"{each.Key} = {ScenarioKey.Format(each.Value)}"));
            error.Locate(number, swept.ToDictionary().AsReadOnly(), inWords);
            throw;
        }
    }

    private void RunAlgorithms(StudyPoint point, long number)
    {
        Drop drop = point.Scenario.Generator.Draw(plan.Study.Seed, number);
        long seed = SeedOf(plan.Study.Seed, number);
        if (point.Goal is FrameGoal goal)
        {
            var frames = new GoalEvaluator(point, goal, point.NetworkOf(drop), seed, cancellation);
            RunEach(frames.Run, number);
            frames.Finish(Outcomes.ElementAtOrDefault(algorithms.Length));
            return;
        }

        if (point.Plan is not null)
        {
            var plans = new PlanEvaluator(point, point.NetworkOf(drop), seed, cancellation);
            RunEach(plans.Run, number);
            plans.Finish(Outcomes[algorithms.Length..]);
            return;
        }

        Estimator? estimator = point.EstimatorOf(plan.Study.Seed, number);
        if (point.Schedule is null)
        {
            RunSlot(point, point.NetworkOf(drop), estimator, number);
        }
        else
        {
            RunSchedules(point, drop, estimator, number);
        }
    }

    private void RunEach(Action<Algorithm, Outcome> run, long number)
    {
        Array.ForEach(Outcomes, outcome => outcome.Clear());
        foreach (int i in Enumerable.Range(0, algorithms.Length).Where(i => number < dropsOf[i]))
        {
            run(algorithms[i], Outcomes[i]);
        }
    }

    private void RunSlot(StudyPoint point, Network truth, Estimator? estimator, long number)
    {
        long seed = SeedOf(plan.Study.Seed, number);
        Network seen = estimator?.EstimateOf(truth, slot: 0) ?? truth;
        for (int i = 0; i < algorithms.Length; i++)
        {
            Outcomes[i].Clear();
            SolveOptions options = point.OptionsOf(algorithms[i], seed);
            options = estimator is null ? options : options with { Rules = estimator.Rules };
            solutions[i] = number < dropsOf[i] ? Solver.Solve(seen, options, cancellation) : null;
            scores[i] = solutions[i] is { } answer ? estimator?.ScoreOf(answer, truth) : null;
        }

        scorer.Record(point, solutions, scores, Outcomes);
    }

    // Each algorithm earns its own fairness weights, so a slot is compared with the optimum for those weights.
    private void RunSchedules(StudyPoint point, Drop drop, Estimator? estimator, long number)
    {
        long seed = SeedOf(plan.Study.Seed, number);
        OfferedTraffic? traffic = point.Schedule!.Traffic is null ? null
            : new OfferedTraffic(drop, point.Schedule with { Solve = point.Solve }, CapacityWork, cancellation);
        RunEach(RunSchedule, number);

        void RunSchedule(Algorithm algorithm, Outcome outcome)
        {
            ScheduleOptions scheduling = point.Schedule with
            {
                Solve = point.OptionsOf(algorithm, seed),
                KeepsSlots = false,
                OnSlot = slot => scorer.Record(point, [slot.Solution], [slot.Score], [outcome]),
            };
            outcome.Schedule = new ScheduleRun(drop, scheduling, traffic, estimator).Run(cancellation);
        }
    }
}
