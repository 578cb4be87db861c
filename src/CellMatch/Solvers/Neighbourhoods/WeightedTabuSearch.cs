using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Neighbourhoods;

/// <summary>
/// Walks over all cells of a small weighted network at once. With weights the neighbourhoods that can be solved are small, and a better
/// answer often differs from the incumbent nearly everywhere.
/// </summary>
internal sealed class WeightedTabuSearch
{
    private const int MostCells = 100, MostLinks = 4000, MovesEachCell = 6, WalksEachStep = 2;

    /// <summary>It ends after this many steps without a gain.</summary>
    private const int Patience = 40;

    private readonly LinkTable table;
    private readonly SolveState state;
    private readonly int[] links;
    private readonly double[] weights;
    private readonly Crew<CellTabuSearch> crew;
    private readonly long seed;
    private int walksDone, idleSteps;

    private WeightedTabuSearch(SolveState state)
    {
        table = state.Table;
        seed = state.Job.Options.Seed;
        this.state = state;
        links = EssentialLinks(state);
        double heaviest = links.Max(link => table[link].Weight);
        weights = Array.ConvertAll(links, link => table[link].Weight / heaviest);
        crew = new(state.Job.Options.Threads, () => new CellTabuSearch(table, links, starts: 1, MovesEachCell));
    }

    public static Subsolver<SolveState> Subsolver { get; } = new("tabu-search", Role.Search, state => new WeightedTabuSearch(state).Run()) { Applies = Applies };

    private static bool Applies(SolveState state)
    {
        LinkTable table = state.Table;
        if (!state.HasLinkWeights || state.Cells.Length > MostCells || table.Channels > 1 || !CellTabuSearch.Suits(table))
        {
            return false;
        }

        int[] links = EssentialLinks(state);
        return links.Length <= MostLinks && Array.Exists(links, link => table[link].Weight != table[links[0]].Weight);
    }

    private static int[] EssentialLinks(SolveState state) =>
        [.. state.Cells.SelectMany(cell => Enumerable.Range(state.Table.FirstLink(cell), state.Table.EndOfEssential(cell) - state.Table.FirstLink(cell)))];

    private IEnumerable<Turn> Run()
    {
        while (idleSteps < Patience && state.WantsAnswers)
        {
            yield return Step();
        }
    }

    private long Step()
    {
        var found = new (int[] Holding, long Steps)[WalksEachStep];
        crew.Run(WalksEachStep, (walk, number) =>
        {
            var random = new RandomStream(seed, 10, walksDone + number);
            found[number] = (walk.Run(weights, ref random), walk.Steps);
        });
        walksDone += WalksEachStep;
        idleSteps++;
        foreach (var (holding, _) in found)
        {
            if (state.Incumbent.TryImprove(ChoicesOf(holding)))
            {
                idleSteps = 0;
            }
        }

        return found.Sum(walk => walk.Steps);
    }

    private Choice[] ChoicesOf(int[] holding)
    {
        ILookup<int, int> byCell = holding.Select(number => links[number]).ToLookup(link => table[link].Cell);
        return Array.ConvertAll(state.Cells, cell => new Choice(new Carrier(cell, 0), byCell[cell].Any() ? byCell[cell].MaxBy(link => table[link].Weight) : -1, 1));
    }
}
