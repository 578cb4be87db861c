using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Neighbourhoods;

/// <summary>
/// Walks between equally good sets of cells under power control, with every power free. A neighbourhood freezes the powers around it, and
/// near an optimum those leave it no room. It applies where all of a cell's links weigh the same.
/// </summary>
internal static class PowerSearch
{
    private const int MostCells = 160, Walkers = 2, RegionsEachStep = 4;

    /// <summary>It ends after this many steps for each cell without a gain.</summary>
    private const int PatienceEachCell = 6;

    public static Subsolver<SolveState> Subsolver { get; } = new("power-search", Role.Search, Run) { Applies = Applies };

    private static bool Applies(SolveState state) =>
        state is { HasLinkWeights: true, Cells.Length: <= MostCells }
        && state.Table is { Rules.PowerControl: true, Channels: 1, HasSharedUsers: false, Network.CellMinPower: null }
        && Array.TrueForAll(state.Cells, cell => HaveOneWeight(state.Table.LinksOf(cell)));

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        Subproblem? problem = SubproblemBuilder.Build(state.Table, Carrier.Every(state.Cells, 1), null, Scratch.None, pacer);
        yield return pacer.Steps;
        if (problem is null)
        {
            yield break;
        }

        SolveOptions options = state.Job.Options;
        PowerSearchThread[] walkers = [.. Enumerable.Range(0, Walkers).Select(number => new PowerSearchThread(problem, new RandomStream(options.Seed, 11, number)))];
        var crew = new Crew<int>(options.Threads, () => 0);
        for (int idleSteps = 0; idleSteps < PatienceEachCell * state.Cells.Length && state.WantsAnswers;)
        {
            var steps = new long[Walkers];
            crew.Run(Walkers, (_, number) => steps[number] = walkers[number].Walk(state.Incumbent, RegionsEachStep, state.Control));
            idleSteps++;
            foreach (PowerSearchThread walker in walkers)
            {
                if (walker.Choices is { } choices && state.Incumbent.TryImprove(choices))
                {
                    idleSteps = 0;
                }
            }

            yield return steps.Sum();
        }
    }

    private static bool HaveOneWeight(ReadOnlySpan<Link> links)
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
}
