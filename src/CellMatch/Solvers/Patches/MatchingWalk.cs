using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Patches;

/// <summary>
/// Anneals large patches where slots compete for users: below 0 dB, or on several channels. A better answer then often passes users
/// along a chain of slots that is longer than any patch that can be solved.
/// </summary>
internal sealed class MatchingWalk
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

    private MatchingWalk(SolveState state)
    {
        job = state.Job;
        incumbent = state.Incumbent;
        crew = PatchSearch.CrewFor(state);
        size = Math.Min(state.Cells.Length * Math.Min(state.Table.Channels, MostChannels), AffordableSlots(state));
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("matching-annealing", Role.Search, Run)
    {
        Applies = state => state is { HasLinkWeights: true, Table: { Rules.PowerControl: false } and ({ HasSharedUsers: true } or { Channels: > 1 }) }
            && AffordableSlots(state) >= 2 * MostChannels,
    };

    private static int AffordableSlots(SolveState state)
    {
        double linksEachCell = state.Cells.Average(cell => state.Table.EndOfEssential(cell) - state.Table.FirstLink(cell));
        return (int)Math.Min(MostSlots, MostLinks / linksEachCell);
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var walk = new MatchingWalk(state);
        while (walk.idleSteps < Patience && state.WantsAnswers)
        {
            yield return walk.Step();
        }
    }

    private long Step()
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
