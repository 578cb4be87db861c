using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Patches;

/// <summary>
/// Walks between equally good sets of cells under power control, with every power free. A patch freezes the powers around it, and
/// near an optimum those leave it no room. It applies where all of a cell's links weigh the same.
/// </summary>
internal sealed class PowerWalk : IWalk
{
    private const int MostCells = 160, Walkers = 2, RegionsEachStep = 4;

    /// <summary>It ends after this many steps for each cell without a gain.</summary>
    private const int PatienceEachCell = 6;

    private readonly SolveState state;
    private readonly Crew<int> crew;
    private PowerWalker[]? walkers;
    private int idleSteps;

    private PowerWalk(SolveState state)
    {
        this.state = state;
        crew = new(state.Job.Options.Threads, () => 0);
    }

    public bool IsDone => idleSteps >= PatienceEachCell * state.Cells.Length;

    /// <summary>Null where it does not apply.</summary>
    public static PowerWalk? For(SolveState state)
    {
        LinkTable table = state.Table;
        bool suits = table is { Rules.PowerControl: true, Channels: 1, HasSharedUsers: false, Network.CellMinPower: null } && state.Cells.Length <= MostCells;
        return suits && Array.TrueForAll(state.Cells, cell => IsLevel(table.LinksOf(cell))) ? new PowerWalk(state) : null;
    }

    public long Step()
    {
        if (walkers is null)
        {
            return Prepare();
        }

        Incumbent incumbent = state.Incumbent;
        var steps = new long[Walkers];
        crew.Run(Walkers, (_, number) => steps[number] = walkers[number].Walk(incumbent, RegionsEachStep));
        idleSteps++;
        foreach (PowerWalker walker in walkers)
        {
            if (walker.Choices is { } choices && incumbent.GainOf(choices) > 0 && incumbent.TryApply(choices))
            {
                idleSteps = 0;
            }
        }

        return steps.Sum();
    }

    private static bool IsLevel(ReadOnlySpan<Link> links)
    {
        foreach (ref readonly Link link in links)
        {
            if (link.Weight != links[0].Weight)
            {
                return false;
            }
        }

        return true;
    }

    private long Prepare()
    {
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        Slot[] slots = Array.ConvertAll(state.Cells, cell => new Slot(cell, 0));
        if (SubproblemBuilder.Build(state.Table, slots, null, Scratch.None, pacer) is not { } problem)
        {
            idleSteps = int.MaxValue;
            return pacer.Steps;
        }

        walkers = [.. Enumerable.Range(0, Walkers).Select(number => new PowerWalker(problem, new RandomStream(state.Job.Options.Seed, 11, number)))];
        return pacer.Steps;
    }
}
