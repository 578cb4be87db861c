using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Neighbourhoods;

/// <summary>
/// Large-neighbourhood search: re-solves neighbourhoods of the incumbent exactly and keeps whatever is no worse, so that it moves
/// among equal answers until a better one comes within reach. Neighbourhoods are as large as a budget of steps can solve, and that
/// budget grows while nothing improves.
/// </summary>
internal sealed class NeighbourhoodSearch
{
    private const long FirstBudget = 150_000, LastBudget = 100_000_000;
    private const int MostInBatch = 64, FirstSize = 16;

    /// <summary>A batch covers one carrier in this many, so that few of its neighbourhoods clash.</summary>
    private const int CarriersEachResolved = 4;

    /// <summary>The shares by which a solved neighbourhood and an unsolved one change the size. They balance when one in six runs out of steps.</summary>
    private const double Growth = 0.02, Shrinkage = -0.1;

    /// <summary>The budget doubles after every carrier has been in about this many neighbourhoods without a gain.</summary>
    private const int VisitsBeforeGrowing = 60;

    /// <summary>The search gives up after this many doublings in a row without a gain.</summary>
    private const int Patience = 6;

    private readonly LinkTable table;
    private readonly Incumbent incumbent;
    private readonly RunControl control;
    private readonly Crew<(NeighbourhoodPicker Picker, NeighbourhoodSolver Solver)> crew;
    private readonly long seed;
    private readonly int carrierCount, mostCarriers;
    private double size, idleVisits, valueSeen;
    private long budget = FirstBudget, neighbourhoodsDone;
    private int idleDoublings;

    public NeighbourhoodSearch(SolveState state)
    {
        Job job = state.Job;
        table = job.Table;
        control = job.Control;
        seed = job.Options.Seed;
        incumbent = state.Incumbent;
        carrierCount = state.Cells.Length * table.Channels;
        mostCarriers = Math.Min(carrierCount, state.Sizes.Neighbourhood);
        size = Math.Min(FirstSize, mostCarriers);
        crew = CrewFor(state);
        valueSeen = incumbent.Value;
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("neighbourhood-search", Role.Search, Run) { Applies = state => state.HasLinkWeights };

    /// <summary>Whether a neighbourhood has covered the whole problem, which proves the incumbent.</summary>
    public bool HasProved { get; private set; }

    public bool HasSlowed => idleDoublings > 0;

    public bool HasStalled => idleDoublings >= Patience;

    /// <summary>Threads that each pick neighbourhoods and solve them.</summary>
    public static Crew<(NeighbourhoodPicker Picker, NeighbourhoodSolver Solver)> CrewFor(SolveState state) => new(
        state.Job.Options.Threads, () => (new NeighbourhoodPicker(state.Graph, state.Cells, state.Table.CellCount), new NeighbourhoodSolver(state.Table, state.Incumbent)));

    /// <summary>Solves one batch of neighbourhoods, and returns the steps that it took.</summary>
    public long Step()
    {
        int carriers = (int)size;
        int count = Math.Clamp(carrierCount / (CarriersEachResolved * carriers), 2, MostInBatch);
        var results = new (NeighbourhoodResult Result, int Carriers)[count];
        long stepsEach = Math.Min(budget, control.StepsLeft / count);
        crew.Run(count, (tools, number) =>
        {
            var random = new RandomStream(seed, 1, neighbourhoodsDone + number);
            Carrier[] neighbourhood = tools.Picker.Pick(carriers, PickChannels(ref random), ref random);
            NeighbourhoodResult result = control.IsInterrupted ? new([], false, 0) : tools.Solver.Solve(neighbourhood, stepsEach, ref random, control);
            results[number] = (result with { Steps = result.Steps + tools.Picker.Steps }, neighbourhood.Length);
        });
        neighbourhoodsDone += count;

        // The neighbourhoods saw the same incumbent and may clash, so the greatest gains go first.
        long steps = -incumbent.Steps;
        foreach (var (result, covered) in results.OrderByDescending(entry => incumbent.GainOf(entry.Result.Changes)))
        {
            bool applied = incumbent.TryApply(result.Changes);
            HasProved |= applied && result.IsProved && covered == carrierCount;
            steps += result.Steps;
            Resize(result, 1.0 / Math.Sqrt(count));
        }

        NoteVisits((double)count * carriers / carrierCount);
        return steps + incumbent.Steps;
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var search = new NeighbourhoodSearch(state);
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

    /// <summary>A gain counts whoever made it, since it opens new neighbourhoods too.</summary>
    private void NoteVisits(double visitsEachCarrier)
    {
        bool hasGained = incumbent.Value > valueSeen * (1 + Solver.WeightRounding);
        valueSeen = incumbent.Value;
        idleVisits = hasGained ? 0 : idleVisits + visitsEachCarrier;
        idleDoublings = hasGained ? 0 : idleDoublings;
        if (idleVisits >= VisitsBeforeGrowing)
        {
            budget = Math.Min(2 * budget, LastBudget);
            idleVisits = 0;
            idleDoublings++;
        }
    }

    /// <summary>A neighbourhood on two channels can trade users between them, which filling them in turn cannot.</summary>
    private int[] PickChannels(ref RandomStream random)
    {
        int first = random.Next(table.Channels);
        return table.Channels == 1 || random.Next(3) == 0 ? [first] : [first, (first + 1 + random.Next(table.Channels - 1)) % table.Channels];
    }

    private void Resize(in NeighbourhoodResult result, double rate) =>
        size = Math.Clamp(size * (1 + (rate * (result.IsProved ? Growth : Shrinkage))), 1, mostCarriers);
}
