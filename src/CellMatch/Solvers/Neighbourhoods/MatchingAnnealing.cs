using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Neighbourhoods;

/// <summary>
/// Anneals large neighbourhoods where carriers compete for users: below 0 dB, or on several channels. A better answer then often passes users
/// along a chain of carriers that is longer than any neighbourhood that can be solved.
/// </summary>
internal sealed class MatchingAnnealing
{
    private const int MostCarriers = 96, MostChannels = 4, NeighbourhoodsEachStep = 2;

    /// <summary>The most links in a neighbourhood, on all its channels.</summary>
    private const int MostLinks = 20_000;

    /// <summary>A neighbourhood's steps for each pair of its carriers. They double from the first to the last while nothing improves.</summary>
    private const long FirstSteps = 200, LastSteps = 12_800;

    /// <summary>It ends after this many steps without a gain.</summary>
    private const int Patience = 16;

    /// <summary>Where only channels share users, exact neighbourhoods gain several times as much for their work.</summary>
    private const double ShareAmongChannels = 0.2;

    private readonly Job job;
    private readonly Incumbent incumbent;
    private readonly Crew<(NeighbourhoodPicker Picker, NeighbourhoodSolver Solver)> crew;
    private readonly int size;
    private long stepsEach = FirstSteps, neighbourhoodsDone;
    private int idleSteps;

    private MatchingAnnealing(SolveState state)
    {
        job = state.Job;
        incumbent = state.Incumbent;
        crew = NeighbourhoodSearch.CrewFor(state);
        size = Math.Min(state.Cells.Length * Math.Min(state.Table.Channels, MostChannels), AffordableCarriers(state));
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("matching-annealing", Role.Search, Run)
    {
        Applies = state => state is { HasLinkWeights: true, Table: { Rules.PowerControl: false } and ({ HasSharedUsers: true } or { Channels: > 1 }) }
            && AffordableCarriers(state) >= 2 * MostChannels,
    };

    private static int AffordableCarriers(SolveState state)
    {
        double linksEachCell = state.Cells.Average(cell => state.Table.EndOfEssential(cell) - state.Table.FirstLink(cell));
        return (int)Math.Min(MostCarriers, MostLinks / linksEachCell);
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var walk = new MatchingAnnealing(state);
        while (walk.idleSteps < Patience && state.WantsAnswers)
        {
            yield return new Turn(walk.Step()) { Share = state.Table.HasSharedUsers ? 1 : ShareAmongChannels };
        }
    }

    private long Step()
    {
        var results = new NeighbourhoodResult[NeighbourhoodsEachStep];
        long steps = Math.Min(stepsEach * size * size, job.Control.StepsLeft / NeighbourhoodsEachStep);
        crew.Run(NeighbourhoodsEachStep, (tools, number) =>
        {
            var random = new RandomStream(job.Options.Seed, 12, neighbourhoodsDone + number);
            Carrier[] neighbourhood = tools.Picker.Pick(size, PickChannels(ref random), ref random);
            NeighbourhoodResult result = tools.Solver.Anneal(neighbourhood, steps, ref random, job.Control);
            results[number] = result with { Steps = result.Steps + tools.Picker.Steps };
        });
        neighbourhoodsDone += NeighbourhoodsEachStep;
        double before = incumbent.Value;
        foreach (NeighbourhoodResult result in results.OrderByDescending(result => incumbent.GainOf(result.Changes)))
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
