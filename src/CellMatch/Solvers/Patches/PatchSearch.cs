using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Patches;

/// <summary>
/// Large-neighbourhood search: re-solves patches of the incumbent exactly and keeps whatever is no worse, so that it drifts
/// across equal answers until a better one comes within reach. Patches are as large as a budget of steps can solve, and that
/// budget grows while nothing improves.
/// </summary>
internal sealed class PatchSearch
{
    private const long FirstBudget = 150_000, LastBudget = 100_000_000;
    private const int MostInBatch = 64, FirstSize = 16;

    /// <summary>A batch covers one slot in this many, so that few of its patches clash.</summary>
    private const int SlotsEachPatched = 4;

    /// <summary>The shares by which a solved patch and an unsolved one change the size. They balance when one in six runs out of steps.</summary>
    private const double Growth = 0.02, Shrinkage = -0.1;

    /// <summary>The budget doubles after every slot has been in about this many patches without a gain.</summary>
    private const int VisitsBeforeGrowing = 60;

    /// <summary>The search gives up after this many doublings in a row without a gain.</summary>
    private const int Patience = 6;

    private readonly LinkTable table;
    private readonly Incumbent incumbent;
    private readonly RunControl control;
    private readonly Crew<(PatchPicker Picker, PatchSolver Solver)> crew;
    private readonly IWalk? walk;
    private readonly long seed;
    private readonly int slotCount, mostSlots;
    private double size, idleVisits;
    private long budget = FirstBudget, patchesDone, owedToWalk;
    private int idleDoublings;

    public PatchSearch(SolveState state)
    {
        Job job = state.Job;
        int[] cells = state.Cells;
        NeighbourGraph graph = state.Graph;
        table = job.Table;
        control = job.Control;
        seed = job.Options.Seed;
        incumbent = state.Incumbent;
        slotCount = cells.Length * table.Channels;
        mostSlots = Math.Min(slotCount, state.Sizes.Patch);
        size = Math.Min(FirstSize, mostSlots);
        crew = new(job.Options.Threads, () => (new PatchPicker(graph, cells, table.CellCount), new PatchSolver(table, incumbent)));
        walk = WeightedWalk.For(state) ?? PowerWalk.For(state) ?? (IWalk?)MatchingWalk.For(state, crew);
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("patches", Role.Search, Run);

    /// <summary>Whether a patch has covered the whole problem, which proves the incumbent.</summary>
    public bool HasProved { get; private set; }

    public bool HasSlowed => idleDoublings > 0;

    public bool HasStalled => idleDoublings >= Patience;

    /// <summary>Solves one batch of patches, and returns the steps that it took.</summary>
    public long Step()
    {
        int slots = (int)size;
        int count = Math.Clamp(slotCount / (SlotsEachPatched * slots), 2, MostInBatch);
        var results = new (PatchResult Result, int Slots)[count];
        long stepsEach = Math.Min(budget, control.StepsLeft / count);
        crew.Run(count, (tools, number) =>
        {
            var random = new RandomStream(seed, 1, patchesDone + number);
            Slot[] patch = tools.Picker.Pick(slots, PickChannels(ref random), ref random);
            PatchResult result = control.IsInterrupted ? new([], false, 0) : tools.Solver.Solve(patch, stepsEach, ref random, control);
            results[number] = (result with { Steps = result.Steps + tools.Picker.Steps }, patch.Length);
        });
        patchesDone += count;

        // The patches saw the same incumbent and may clash, so the greatest gains go first.
        double before = incumbent.Value;
        long steps = -incumbent.Steps;
        foreach (var (result, covered) in results.OrderByDescending(entry => incumbent.GainOf(entry.Result.Changes)))
        {
            bool applied = incumbent.TryApply(result.Changes);
            HasProved |= applied && result.IsProved && covered == slotCount;
            steps += result.Steps;
            Resize(result, 1.0 / Math.Sqrt(count));
        }

        steps += HasProved ? 0 : WalkFor(steps + incumbent.Steps);
        bool hasGained = incumbent.Value > before * (1 + Solver.WeightRounding);
        idleVisits = hasGained ? 0 : idleVisits + ((double)count * slots / slotCount);
        idleDoublings = hasGained ? 0 : idleDoublings;
        if (idleVisits >= VisitsBeforeGrowing)
        {
            budget = Math.Min(2 * budget, LastBudget);
            idleVisits = 0;
            idleDoublings++;
        }

        return steps + incumbent.Steps;
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var search = new PatchSearch(state);

        // Branch and bound wants a good first incumbent and no more.
        while (state.Tactics.HasFlag(Tactics.Improve) || !search.HasSlowed)
        {
            long steps = search.Step();
            if (search.HasProved)
            {
                _ = state.Best.Tighten(state.Incumbent.Value);
            }

            yield return new Turn(steps) { IsStalled = search.HasStalled };
        }
    }

    /// <summary>Gives the walk, if there is one, as many steps as the patches have taken.</summary>
    private long WalkFor(long steps)
    {
        long walked = 0;
        owedToWalk += steps;
        while (walk is { IsDone: false } && walked < owedToWalk && !control.IsInterrupted)
        {
            walked += walk.Step();
        }

        owedToWalk -= walked;
        return walked;
    }

    /// <summary>A patch on two channels can trade users between them, which filling them in turn cannot.</summary>
    private int[] PickChannels(ref RandomStream random)
    {
        int first = random.Next(table.Channels);
        return table.Channels == 1 || random.Next(3) == 0 ? [first] : [first, (first + 1 + random.Next(table.Channels - 1)) % table.Channels];
    }

    private void Resize(in PatchResult result, double rate) =>
        size = Math.Clamp(size * (1 + (rate * (result.IsProved ? Growth : Shrinkage))), 1, mostSlots);
}
