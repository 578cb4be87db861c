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
    private readonly LinkRates rates = new();

    /// <summary>Each algorithm's outcome on the last drop. It has no slots if the algorithm skipped that drop.</summary>
    public Outcome[] Outcomes { get; } = [.. plan.Contenders.Select(_ => new Outcome())];

    public static long SeedOf(long seed, long drop) => (long)(new RandomStream(seed, drop, SolverStream).NextBits() >> 2);

    /// <summary>False if the drop was cancelled. Its answers may then be partial, and must not be counted.</summary>
    public bool Evaluate(int point, long number)
    {
        try
        {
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

        Network? network = point.Schedule is null ? point.NetworkOf(drop) : null;
        OfferedTraffic? traffic = point.Schedule?.Traffic is null ? null
            : new OfferedTraffic(drop, point.Schedule with { Solve = point.Solve }, CapacityWork, cancellation);
        for (int i = 0; i < algorithms.Length; i++)
        {
            Outcomes[i].Clear();
            solutions[i] = null;
            if (number < dropsOf[i])
            {
                SolveOptions options = point.Solve with { Algorithm = algorithms[i], Seed = seed };
                if (network is null)
                {
                    RunSchedule(point, drop, traffic, options, Outcomes[i]);
                }
                else
                {
                    solutions[i] = Solver.Solve(network, options, cancellation);
                }
            }
        }

        Record(point, solutions, Outcomes);
    }

    private void RunEach(Action<Algorithm, Outcome> run, long number)
    {
        Array.ForEach(Outcomes, outcome => outcome.Clear());
        foreach (int i in Enumerable.Range(0, algorithms.Length).Where(i => number < dropsOf[i]))
        {
            run(algorithms[i], Outcomes[i]);
        }
    }

    // Each algorithm earns its own fairness weights, so a slot is compared with the optimum for those weights.
    private void RunSchedule(StudyPoint point, Drop drop, OfferedTraffic? traffic, SolveOptions options, Outcome outcome)
    {
        ScheduleOptions scheduling = point.Schedule! with { Solve = options, KeepsSlots = false, OnSlot = slot => Record(point, [slot.Solution], [outcome]) };
        outcome.Schedule = new ScheduleRun(drop, scheduling, traffic).Run(cancellation);
    }

    /// <summary>Adds answers to one network to their outcomes.</summary>
    private void Record(StudyPoint point, ReadOnlySpan<Solution?> answers, ReadOnlySpan<Outcome> outcomes)
    {
        var (best, bound, network) = (0.0, double.PositiveInfinity, (Network?)null);
        foreach (Solution? answer in answers)
        {
            Consider(answer);
        }

        if (!IsKnown() && network is not null && point.Reference is not null)
        {
            Consider(Solver.Solve(network, point.Reference, cancellation));
        }

        for (int i = 0; i < answers.Length; i++)
        {
            if (answers[i] is { } answer)
            {
                Add(outcomes[i], answer, IsKnown() ? best : bound, IsKnown());
            }
        }

        bool IsKnown() => Criterion.LargestSum.Proves(best, bound);

        void Consider(Solution? answer)
        {
            if (answer is not null)
            {
                (best, bound, network) = (Math.Max(best, answer.Objective), Math.Min(bound, answer.Bound), answer.Network);
            }
        }
    }

    private void Add(Outcome outcome, Solution answer, double reference, bool isOptimum)
    {
        (double sumRate, outcome.JainRates) = rates.Of(answer);
        outcome.Slots++;
        outcome.Served += answer.Served;
        outcome.ExpectedServed += answer.Rules.Reliability is null ? answer.Served : answer.Links.Sum(link => link.Probability!.Value);
        outcome.Objective += answer.Objective;
        outcome.Reference += reference;
        outcome.Shortfall += Criterion.LargestSum.Proves(answer.Objective, reference) ? 0 : reference - answer.Objective;
        outcome.KnownOptima += isOptimum ? 1 : 0;
        outcome.Proofs += answer.Status == SolveStatus.Feasible ? 0 : 1;
        outcome.Outages += answer.Status == SolveStatus.Infeasible ? 1 : 0;
        outcome.SumRate += sumRate;
        outcome.SavedPower += answer.Rules.PowerControl ? answer.PowerSaved.Milliwatts : 0;
        outcome.Rounds += answer.Learning?.Rounds ?? 0;
        outcome.Messages += answer.Learning?.Messages ?? 0;
        outcome.Seconds += answer.SolveSeconds;
        foreach (ref readonly Assignment pair in answer.Pairs.AsSpan())
        {
            outcome.FullPower += answer.Network.CellPower[pair.Cell];
        }
    }
}
