namespace CellMatch.Plans.Search;

/// <summary>Settings with their exact score and each user's cell, or -1. The arrays are never changed.</summary>
internal sealed record ScoredPlan(int[] Settings, Score Score, int[] CellOfUser);

/// <summary>The best plan so far, ties broken, and the best bound. It judges every offer from the network's own gains.</summary>
internal sealed class BestPlan(PlanProblem problem, Ranking ranking) : BestKnown(ranking.Criterion)
{
    private readonly Reception reception = problem.NewReception();
    private readonly UserMatching matching = new(problem.Network, problem.Users);
    private readonly int[] classes = problem.ChannelClasses(mindsToday: false);

    /// <summary>Null until there is one.</summary>
    public ScoredPlan? Plan { get; private set; }

    /// <summary>Whether it is proved that no plan with the same objective wins the tie.</summary>
    public bool HasBrokenTies { get; set; }

    /// <summary>About the work of one <see cref="Offer"/>.</summary>
    public long StepsOfOffer { get; } = 500 + (8L * problem.Network.Gains.EntryCount) + (60L * problem.Users.Length);

    /// <summary>A weight that every better plan reaches.</summary>
    public double LeastCovered =>
        ranking.SeeksCheapest ? ranking.Target
        : HasAnswer ? Math.Min(ranking.Target, problem.WeightGrid.Cutoff(Value))
        : 0;

    /// <summary>A cost that no better plan exceeds.</summary>
    public double MostCost => !ranking.SeeksCheapest || !HasAnswer
        ? ranking.Budget
        : Math.Min(Value * (1 - (PlanGoals.Tolerance / 4)), Value - (problem.CostGrid.Unit * (1 - PlanGoals.Tolerance)) + (Value * Criterion.SumRounding));

    /// <summary>Keeps a copy of the settings if they are valid and the best so far, which this says.</summary>
    public bool Offer(int[] settings)
    {
        int[] aligned = AlignedWithToday(settings);
        foreach (int cell in problem.Switchable)
        {
            problem.Apply(reception, cell, aligned[cell]);
        }

        if (!reception.KeepsProtected())
        {
            return false;
        }

        Score score = problem.ScoreOf(aligned, matching.Match(reception));
        return ranking.Beats(score, Plan?.Score) && Keep(new ScoredPlan(aligned, score, matching.CellOfUser()));
    }

    /// <summary>Keeps a plan that has been judged already, if it is the best so far.</summary>
    public bool Keep(ScoredPlan? plan)
    {
        if (plan is null || !ranking.Beats(plan.Score, Plan?.Score))
        {
            return false;
        }

        Plan = plan;
        _ = Improve(ranking.ValueOf(plan.Score));
        return true;
    }

    /// <summary>States that no plan is better than the best so far; without one, that there is none.</summary>
    public void Prove() => Tighten(Value);

    /// <summary>Takes whatever another lane has that is better.</summary>
    public void Absorb(BestPlan other)
    {
        _ = Keep(other.Plan);
        _ = Tighten(other.Bound);
    }

    protected override double Attainable(double bound) =>
        ranking.SeeksCheapest ? problem.CostGrid.RoundUp(bound)
        : bound < 0 ? double.NegativeInfinity
        : problem.WeightGrid.RoundDown(bound);

    /// <summary>The same plan, with interchangeable channels traded for as long as that leaves more cells as they are today.</summary>
    private int[] AlignedWithToday(int[] settings)
    {
        int count = problem.Channels.Length;
        if (!problem.KnowsToday || count == 1)
        {
            return [.. settings];
        }

        Dictionary<(int From, int To), int> kept = problem.Switchable
            .Where(cell => settings[cell] > PlanProblem.Off && problem.TodayOf(cell) > PlanProblem.Off
                && problem.StepOf(settings[cell]) == problem.StepOf(problem.TodayOf(cell)))
            .CountBy(cell => (problem.ChannelOf(settings[cell]), problem.ChannelOf(problem.TodayOf(cell)))).ToDictionary();
        int[] renamed = [.. Enumerable.Range(0, count)];
        for (bool hasGained = true; hasGained;)
        {
            hasGained = false;
            foreach (var (from, to) in kept.Keys)
            {
                int other = Array.IndexOf(renamed, to);
                if (classes[from] == classes[to] && Kept(from, to) + Kept(other, renamed[from]) > Kept(from, renamed[from]) + Kept(other, to))
                {
                    (renamed[from], renamed[other]) = (renamed[other], renamed[from]);
                    hasGained = true;
                }
            }
        }

        return Array.ConvertAll(settings, setting => setting == PlanProblem.Off
            ? setting : problem.Setting(renamed[problem.ChannelOf(setting)], problem.StepOf(setting)));

        int Kept(int from, int to) => kept.GetValueOrDefault((from, to));
    }
}
