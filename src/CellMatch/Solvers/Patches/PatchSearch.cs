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
    private readonly long seed;
    private readonly int slotCount, mostSlots;
    private double size, idleVisits, valueSeen;
    private long budget = FirstBudget, patchesDone;
    private int idleDoublings;

    public PatchSearch(SolveState state)
    {
        Job job = state.Job;
        table = job.Table;
        control = job.Control;
        seed = job.Options.Seed;
        incumbent = state.Incumbent;
        slotCount = state.Cells.Length * table.Channels;
        mostSlots = Math.Min(slotCount, state.Sizes.Patch);
        size = Math.Min(FirstSize, mostSlots);
        crew = CrewFor(state);
        valueSeen = incumbent.Value;
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("patches", Role.Search, Run) { Applies = state => state.HasLinkWeights };

    /// <summary>Whether a patch has covered the whole problem, which proves the incumbent.</summary>
    public bool HasProved { get; private set; }

    public bool HasSlowed => idleDoublings > 0;

    public bool HasStalled => idleDoublings >= Patience;

    /// <summary>Threads that each pick patches and solve them.</summary>
    public static Crew<(PatchPicker Picker, PatchSolver Solver)> CrewFor(SolveState state) => new(
        state.Job.Options.Threads, () => (new PatchPicker(state.Graph, state.Cells, state.Table.CellCount), new PatchSolver(state.Table, state.Incumbent)));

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
        long steps = -incumbent.Steps;
        foreach (var (result, covered) in results.OrderByDescending(entry => incumbent.GainOf(entry.Result.Changes)))
        {
            bool applied = incumbent.TryApply(result.Changes);
            HasProved |= applied && result.IsProved && covered == slotCount;
            steps += result.Steps;
            Resize(result, 1.0 / Math.Sqrt(count));
        }

        NoteVisits((double)count * slots / slotCount);
        return steps + incumbent.Steps;
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var search = new PatchSearch(state);
        while (state.WantsAnswers)
        {
            long steps = search.Step();
            if (search.HasProved)
            {
                _ = state.Best.Tighten(state.Incumbent.Value);
            }

            state.HasSearchSlowed = search.HasSlowed;
            yield return new Turn(steps) { IsStalled = search.HasStalled };
        }
    }

    /// <summary>A gain counts whoever made it, since it opens new patches too.</summary>
    private void NoteVisits(double visitsEachSlot)
    {
        bool hasGained = incumbent.Value > valueSeen * (1 + Solver.WeightRounding);
        valueSeen = incumbent.Value;
        idleVisits = hasGained ? 0 : idleVisits + visitsEachSlot;
        idleDoublings = hasGained ? 0 : idleDoublings;
        if (idleVisits >= VisitsBeforeGrowing)
        {
            budget = Math.Min(2 * budget, LastBudget);
            idleVisits = 0;
            idleDoublings++;
        }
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
