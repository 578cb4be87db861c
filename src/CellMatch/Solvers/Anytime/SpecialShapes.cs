using CellMatch.Solvers.Bounds;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Anytime;

/// <summary>Answers and bounds for the shapes of network that the other methods cannot see.</summary>
internal sealed class SpecialShapes(Job job, Algorithm algorithm, int[] cells, WeightGrid grid, Standing standing)
{
    /// <summary>A hub worth less than this share of the answer costs the other bounds too little to solve the network twice.</summary>
    private const double LeastShareOfHub = 0.04;

    private readonly LinkTable table = job.Table;

    public void Run()
    {
        var pacer = new Pacer(job.Control);
        if (standing.Lower(grid.RoundDown(CrowdingBound.Of(table, cells, pacer))))
        {
            // Where the number of cells is all that binds, the heaviest links meet this bound.
            standing.Consider(GreedyAlgorithm.Admit(job, Rankings.Weight, pacer));
        }

        if (standing.Lower(grid.RoundDown(AssignmentBound.Of(table, cells, job.Control, pacer))) && table.Channels == 1)
        {
            MatchHeaviestCells(pacer);
        }

        Link? found = standing.IsOver ? null : Hubs.Heaviest(table, pacer);
        job.Control.Spend(pacer.Steps);
        if (found is Link hub && hub.Weight >= LeastShareOfHub * standing.Value)
        {
            Answer answer = new HubBranches(job, algorithm, Math.Max(standing.Value, job.Cutoff)).Solve(hub);
            _ = standing.Lower(grid.RoundDown(answer.Bound));
            standing.Consider(answer.Pairs);
        }
    }

    /// <summary>Where cells compete for users, a good answer is a matching with most of them on. The lightest may not be worth their interference.</summary>
    private void MatchHeaviestCells(Pacer pacer)
    {
        const int Parts = 4;
        int[] heaviestFirst = [.. cells.OrderByDescending(cell => CountingBound.HeaviestLink(table, cell))];
        double before = -1;
        for (int parts = Parts; parts > 0 && standing.Value > before && !standing.IsOver; parts--)
        {
            before = standing.Value;
            int[] on = heaviestFirst[..(cells.Length * parts / Parts)];
            LinkRanking ranking = Rankings.Favouring(AssignmentBound.WithAllOn(table, on, job.Control, pacer));
            standing.Consider(GreedyAlgorithm.Admit(job, ranking, pacer));
        }
    }
}
