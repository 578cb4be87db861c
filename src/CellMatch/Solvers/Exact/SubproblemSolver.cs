using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>What a search chose for one slot.</summary>
/// <param name="Slot">The cell and channel.</param>
/// <param name="Link">The index in the link table; -1 for off.</param>
/// <param name="Share">The share of its full power that the cell transmits.</param>
internal readonly record struct Choice(Slot Slot, int Link, double Share)
{
    public Assignment ToAssignment(LinkTable table) => new(table[Link].User, Slot.Cell)
    {
        Channel = Slot.Channel,
        Power = table.Rules.PowerControl ? Power.FromMilliwatts(Share * table.Network.CellPower[Slot.Cell]) : null,
    };
}

/// <summary>One thread's means of solving a subproblem: build it, order it, search it.</summary>
internal sealed class SubproblemSolver
{
    /// <summary>Below this many slots the whole search costs less than ordering them.</summary>
    private const int FewSlots = 5;
    private readonly SubproblemBuilder builder = new();
    private readonly StepBudget ownBudget = new(0);
    private FixedPowerState? fixedPower;
    private PowerControlState? powerControl;
    private RunControl control = null!;
    private Slot[] slots = [];
    private bool isDivided;

    public Subproblem Problem { get; private set; } = null!;

    public DollSearch Search { get; } = new();

    public SearchPlan Plan { get; } = new();

    /// <summary>The work since the last load began.</summary>
    public long Steps { get; private set; }

    /// <summary>Loads these cells on every channel, with the other cells silent. False if they are too many or the run was interrupted.</summary>
    public bool LoadAlone(LinkTable table, ReadOnlySpan<int> cells, RunControl run)
    {
        Span<Slot> all = Buffers.Fit(ref slots, cells.Length * table.Channels);
        for (int channel = 0, at = 0; channel < table.Channels; channel++)
        {
            foreach (int cell in cells)
            {
                all[at++] = new Slot(cell, channel);
            }
        }

        return Load(table, all, null, run);
    }

    /// <summary>Loads slots that are grouped by channel. False if they are too many or the run was interrupted.</summary>
    public bool Load(LinkTable table, ReadOnlySpan<Slot> part, ISurroundings? surroundings, RunControl run)
    {
        Subproblem? problem = builder.Build(table, part, surroundings, run);
        (control, Steps, Problem, isDivided) = (run, builder.Steps, problem!, false);
        return problem is not null;
    }

    /// <summary>Plans the search, with an effort that is small beside a search of this many steps.</summary>
    public void Arrange(long searchSteps, ref RandomStream random, bool backward = false)
    {
        bool isTiny = Problem.SlotCount < FewSlots;
        if (!isDivided)
        {
            Plan.Divide(Problem, isTiny ? double.PositiveInfinity : Plan.HeavyWeight(Problem));
            isDivided = true;
        }

        Steps += isTiny ? 0 : Plan.Arrange(searchSteps, ref random);
        if (backward)
        {
            Plan.Reverse();
        }
    }

    /// <summary>Searches for at most this many more steps. True if the optimum is proved.</summary>
    public bool Solve(long steps)
    {
        ownBudget.Limit = Steps + steps;
        return Solve(ownBudget);
    }

    /// <summary>Searches until <see cref="Steps"/> reaches the budget. True if the optimum is proved.</summary>
    public bool Solve(StepBudget budget)
    {
        SearchState state = Problem.HasPowerControl ? powerControl ??= new PowerControlState() : fixedPower ??= new FixedPowerState();
        bool proved = Search.Run(Problem, Plan.Items, state, budget, Steps, control);
        Steps += state.Steps;
        return proved;
    }

    /// <summary>What the best set found does with a slot.</summary>
    public Choice ChoiceFor(int slot) =>
        new(Problem.Slots[slot], Search.Options[slot] < 0 ? -1 : Problem[Search.Options[slot]].Link, Search.Shares[slot]);

    public Assignment[] Assignments(LinkTable table)
    {
        var pairs = new Assignment[Problem.SlotCount - Search.Options[..Problem.SlotCount].Count(-1)];
        for (int slot = 0, at = 0; at < pairs.Length; slot++)
        {
            if (Search.Options[slot] >= 0)
            {
                pairs[at++] = ChoiceFor(slot).ToAssignment(table);
            }
        }

        return pairs;
    }
}
