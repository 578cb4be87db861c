namespace CellMatch.Plans.Search;

/// <summary>
/// Settings that a local search changes one cell at a time, with their score. The weight is never overstated. Changes are on trial until
/// <see cref="Keep"/> or <see cref="Undo"/>.
/// </summary>
internal sealed class WorkingPlan
{
    private readonly PlanProblem problem;
    private readonly CoverageCount coverage;
    private readonly ProtectedRoom room;
    private readonly LocalMatching? matching;
    private readonly List<(int Cell, int Setting)> log = [];
    private readonly int allQuanta;
    private double cost, keptCost;
    private int changes;
    private long chargedSteps;

    /// <summary>Starts with every switchable cell off.</summary>
    public WorkingPlan(PlanProblem problem)
    {
        this.problem = problem;
        Settings = new int[problem.Costs.Length];
        coverage = new CoverageCount(problem);
        room = new ProtectedRoom(problem);
        matching = problem.HasCapacities ? new LocalMatching(problem, coverage, Settings) : null;
        allQuanta = problem.Quanta.Sum();
        changes = problem.ScoreOf(Settings, 0).Changes;
        for (int cell = 0; cell < Settings.Length && matching is not null; cell++)
        {
            if (problem.Network.IsAlwaysOn[cell])
            {
                matching.Mend(cell);
            }
        }

        Keep();
    }

    /// <summary>By cell. Only <see cref="Put"/> changes them.</summary>
    public int[] Settings { get; }

    public Score Score => new(Math.Max(0, problem.TotalWeight - (problem.Quantum * (allQuanta - (matching?.Served ?? coverage.Covered)))), cost, changes);

    /// <inheritdoc cref="ProtectedRoom.Violations"/>
    public int Violations => room.Violations;

    /// <summary>The work since <see cref="TakeSteps"/>.</summary>
    public long Steps => coverage.Steps + room.Steps + (matching?.Steps ?? 0) - chargedSteps;

    /// <summary>The cells that are on trial, each with its setting before.</summary>
    public List<(int Cell, int Setting)> OnTrial => log;

    public long TakeSteps()
    {
        long steps = Steps;
        chargedSteps += steps;
        return steps;
    }

    /// <summary>Counts work of the caller's own.</summary>
    public void Count(long steps) => chargedSteps -= steps;

    public bool IsCovered(int point) => coverage.IsCovered(point);

    public bool Beats(Ranking ranking, in Score? other) => Violations == 0 && ranking.Beats(Score, other);

    /// <summary>The weight that switching on a cell would gain, capacities and protected users aside.</summary>
    public double GainOf(int cell, int setting) => problem.Quantum * coverage.GainOf(cell, problem.ChannelOf(setting), problem.StepOf(setting));

    public void Put(int cell, int setting)
    {
        if (setting != Settings[cell])
        {
            log.Add((cell, Settings[cell]));
            Switch(cell, setting);
            matching?.Mend(cell);
        }
    }

    public void Keep()
    {
        log.Clear();
        matching?.Keep();
        keptCost = cost;
    }

    public void Undo()
    {
        for (int at = log.Count - 1; at >= 0; at--)
        {
            Switch(log[at].Cell, log[at].Setting);
        }

        log.Clear();
        matching?.Undo();
        cost = keptCost;
    }

    public void Settle(bool isKept)
    {
        if (isKept)
        {
            Keep();
        }
        else
        {
            Undo();
        }
    }

    /// <summary>Takes these settings for good, and their best matching if that is known.</summary>
    public void Load(int[] settings, int[]? cellOfUser = null)
    {
        foreach (int cell in problem.Switchable)
        {
            Put(cell, settings[cell]);
        }

        if (cellOfUser is not null)
        {
            matching?.Adopt(cellOfUser);
        }

        // This clears the rounding that the running sum has gathered.
        cost = problem.ScoreOf(Settings, 0).Cost;
        Count(4L * Settings.Length);
        Keep();
    }

    private void Switch(int cell, int setting)
    {
        int old = Settings[cell];
        Settings[cell] = setting;
        cost = Math.Max(0, cost + (problem.CostOf(cell, setting) - problem.CostOf(cell, old)));
        changes += problem.ChangeOf(cell, setting) - problem.ChangeOf(cell, old);
        if (old != PlanProblem.Off)
        {
            coverage.Remove(cell, problem.ChannelOf(old), problem.StepOf(old));
            room.Change(cell, problem.ChannelOf(old), problem.StepOf(old), sign: -1);
        }

        if (setting != PlanProblem.Off)
        {
            coverage.Add(cell, problem.ChannelOf(setting), problem.StepOf(setting));
            room.Change(cell, problem.ChannelOf(setting), problem.StepOf(setting), sign: 1);
        }
    }
}
