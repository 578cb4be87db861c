using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Patches;

/// <summary>
/// Anneals large patches where slots compete for users: below 0 dB, or on several channels. A better answer then often passes users
/// along a chain of slots that is longer than any patch that can be solved.
/// </summary>
internal sealed class MatchingWalk : IWalk
{
    private const int MostSlots = 96, MostChannels = 4, PatchesEachStep = 2;

    /// <summary>The most links in a patch, on all its channels.</summary>
    private const int MostLinks = 20_000;

    /// <summary>A patch's steps for each pair of its slots. They double from the first to the last while nothing improves.</summary>
    private const long FirstSteps = 200, LastSteps = 12_800;

    /// <summary>It ends after this many steps without a gain.</summary>
    private const int Patience = 16;

    private readonly Job job;
    private readonly Incumbent incumbent;
    private readonly Crew<(PatchPicker Picker, PatchSolver Solver)> crew;
    private readonly int size;
    private long stepsEach = FirstSteps, patchesDone;
    private int idleSteps;

    private MatchingWalk(SolveState state, Crew<(PatchPicker, PatchSolver)> crew, int size)
    {
        job = state.Job;
        this.crew = crew;
        this.size = size;
        incumbent = state.Incumbent;
    }

    public bool IsDone => idleSteps >= Patience;

    /// <summary>Null where it does not apply.</summary>
    public static MatchingWalk? For(SolveState state, Crew<(PatchPicker, PatchSolver)> crew)
    {
        LinkTable table = state.Table;
        if (table.Rules.PowerControl || (!table.HasSharedUsers && table.Channels == 1))
        {
            return null;
        }

        double linksEachCell = state.Cells.Average(cell => table.EndOfEssential(cell) - table.FirstLink(cell));
        int slots = state.Cells.Length * Math.Min(table.Channels, MostChannels);
        int affordable = (int)Math.Min(MostSlots, MostLinks / linksEachCell);
        return affordable >= 2 * MostChannels ? new MatchingWalk(state, crew, Math.Min(slots, affordable)) : null;
    }

    public long Step()
    {
        var results = new PatchResult[PatchesEachStep];
        long steps = Math.Min(stepsEach * size * size, job.Control.StepsLeft / PatchesEachStep);
        crew.Run(PatchesEachStep, (tools, number) =>
        {
            var random = new RandomStream(job.Options.Seed, 12, patchesDone + number);
            Slot[] patch = tools.Picker.Pick(size, PickChannels(ref random), ref random);
            PatchResult result = tools.Solver.Anneal(patch, steps, ref random, job.Control);
            results[number] = result with { Steps = result.Steps + tools.Picker.Steps };
        });
        patchesDone += PatchesEachStep;
        double before = incumbent.Value;
        foreach (PatchResult result in results.OrderByDescending(result => incumbent.GainOf(result.Changes)))
        {
            _ = incumbent.TryApply(result.Changes);
        }

        bool hasGained = incumbent.Value > before * (1 + Solver.WeightRounding);
        idleSteps = hasGained ? 0 : idleSteps + 1;
        stepsEach = hasGained ? stepsEach : Math.Min(2 * stepsEach, LastSteps);
        return results.Sum(result => result.Steps);
    }

    private int[] PickChannels(ref RandomStream random)
    {
        int channels = job.Table.Channels;
        int first = random.Next(channels);
        return [.. Enumerable.Range(first, Math.Min(channels, MostChannels)).Select(channel => channel % channels)];
    }
}
