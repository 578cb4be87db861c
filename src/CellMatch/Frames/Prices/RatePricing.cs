using CellMatch.Solvers;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Rates;

namespace CellMatch.Frames.Prices;

/// <summary>
/// Heuristic pricing under rates, in place of <see cref="LocalPricing"/>. There a newcomer lowers its neighbours' rates more often than it evicts them, so
/// the annealing is that of a single slot under rates, with the prices as weights.
/// </summary>
internal sealed class RatePricing(FrameProblem problem, RandomStream random, RunControl clock) : IColumnSearch
{
    private readonly NeighbourGraph graph = NeighbourGraph.Build(problem.Table, new Pacer(null))!;
    private RandomStream random = random;
    private RateAnnealing? search;
    private double[] prices = [];
    private long steps;

    public long TakeSteps()
    {
        long taken = steps;
        steps = 0;
        return taken;
    }

    public void SetPrices(double[] newPrices)
    {
        prices = newPrices;
        var pacer = new Pacer(null);
        LinkTable table = Presolve.Run(problem.Priced(prices), problem.Rules, Scratch.None, pacer)!;
        var job = new Job(table, new SolveOptions { Seed = (long)random.NextBits() }, clock, Scratch.None);
        search = table.LinkCount == 0 ? null : RateAnnealing.From(job, problem.Coupling.GainsByCell, graph, [], pacer);
        steps += pacer.Steps;
    }

    public Column? Anneal(IReadOnlyList<Column> starts, int sweeps, double least)
    {
        if (search is null)
        {
            return null;
        }

        steps += search.AnnealFrom(Array.FindAll(starts[random.Next(starts.Count)].Pairs, pair => prices[pair.User] > 0), sweeps);
        Column? best = search.Value > least ? problem.ColumnOf(search.Assignments()) : null;
        return best?.WorthAt(prices) > least ? best : null;
    }
}
