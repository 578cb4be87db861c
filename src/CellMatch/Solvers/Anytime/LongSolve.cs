using CellMatch.Solvers.Bounds;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Patches;
using CellMatch.Solvers.Rates;

namespace CellMatch.Solvers.Anytime;

/// <summary>
/// Raises an answer and lowers a bound in turn, until they meet or a limit ends the run. Turns are dealt by counted work and
/// never by the clock, so a longer time limit continues the same run, once <see cref="SimplerProblems"/> has had its share of it.
/// </summary>
internal sealed class LongSolve(Job job, Algorithm algorithm, Tactics tactics, Sizes sizes)
{
    /// <summary>Gains win the search more turns only once they add up to this share of the gap.</summary>
    private const double LeastGainInGaps = 0.04;

    private readonly LinkTable table = job.Table;
    private readonly RunControl control = job.Control;
    private readonly WeightGrid grid = WeightGrid.Of(job.Table);
    private readonly int[] cells = [.. Enumerable.Range(0, job.Table.CellCount).Where(job.Table.HasLinks)];
    private readonly Standing standing = new(job);
    private double valueAtGain;

    /// <summary>Solves, and returns nothing worse than the greedy rule's answer.</summary>
    /// <param name="known">What <see cref="DirectSearch"/> found; null if it has not been tried.</param>
    public Answer Run(Assignment[]? known)
    {
        var pacer = new Pacer(control);
        Assignment[] greedy = GreedyAlgorithm.Admit(job, Rankings.RelativeGain, pacer);
        standing.Consider(greedy);
        control.Spend(pacer.Steps);
        standing.Consider(job.Start ?? []);
        if (!standing.IsOver)
        {
            control.Spend(LinkPruner.Prune(table, cells, job.Options.Threads, control));
        }

        standing.Consider(known ?? SearchDirectly());
        if (!standing.IsOver)
        {
            new SpecialShapes(job, algorithm, cells, grid, standing).Run();
        }

        if (!standing.IsOver && SimplerProblems.Apply(table.Rules))
        {
            SimplerProblems.Solve(job, algorithm, new AnytimeAlgorithm(algorithm.Name, Tactics.Improve, sizes), standing);
        }

        if (!standing.IsOver && table.Rules.Rate is not null)
        {
            standing.Consider(RateAnnealing.Improve(job, standing.Pairs, isBrief: !tactics.HasFlag(Tactics.Improve)));
        }

        if (standing.IsOver || Survey() is not { } terrain)
        {
            // The greedy rule has tried every link already.
            return new Answer(standing.Pairs == greedy ? greedy : TopUp.Of(table, standing.Pairs), standing.Bound);
        }

        Alternate(terrain);
        TopUp.Run(table, terrain.Incumbent);
        Assignment[] pairs = terrain.Incumbent.Assignments();
        return new Answer(table.WorthOf(pairs) >= standing.Value * (1 - (Solver.WeightRounding / 4)) ? pairs : standing.Pairs, standing.Bound);
    }

    private Assignment[] SearchDirectly()
    {
        if (standing.IsOver)
        {
            return [];
        }

        var (found, isProved) = DirectSearch.Run(job, sizes.Direct, persists: tactics.HasFlag(Tactics.Prove));
        if (isProved)
        {
            _ = standing.Lower(table.WorthOf(found));
        }

        return found;
    }

    /// <summary>Null if the run ended first.</summary>
    private Terrain? Survey()
    {
        var pacer = new Pacer(control, control.StepsLeft);
        Audience? audience = Audience.Of(table, pacer);
        NeighbourGraph? graph = audience is null ? null : NeighbourGraph.Build(table, pacer);
        Incumbent? incumbent = graph is null ? null : new Incumbent(table, audience!, standing.Pairs);
        control.Spend(pacer.Steps + (incumbent?.Steps ?? 0));
        return incumbent is null ? null : new Terrain(cells, graph!, incumbent, grid);
    }

    private void Alternate(Terrain terrain)
    {
        Incumbent incumbent = terrain.Incumbent;
        PatchSearch? search = new(job, terrain, sizes.Patch);
        BoundPool? bounds = tactics.HasFlag(Tactics.Prove) ? new BoundPool(job, terrain, sizes) : null;
        var turns = new Turns();
        while (!standing.IsOverWith(incumbent.Value) && (bounds is not null || search is { HasStalled: false }))
        {
            if (search is not null && (bounds is null || turns.IsSearchDue))
            {
                StepSearch(search, incumbent, turns);

                // Branch and bound wants a good first incumbent and no more.
                search = tactics.HasFlag(Tactics.Improve) || !search.HasSlowed ? search : null;
            }
            else
            {
                StepBounds(bounds!, turns);
                bounds = bounds!.IsExhausted ? null : bounds;
            }

            standing.Report(incumbent.Value);
        }
    }

    private void StepSearch(PatchSearch search, Incumbent incumbent, Turns turns)
    {
        long steps = search.Step();
        if (search.HasProved)
        {
            _ = standing.Lower(incumbent.Value);
        }

        bool hasGained = incumbent.Value - valueAtGain > LeastGainInGaps * (standing.Bound - incumbent.Value);
        valueAtGain = hasGained ? incumbent.Value : valueAtGain;
        turns.NoteSearch(steps, hasGained, incumbent.Value, standing.Bound);
        control.Spend(steps);
    }

    private void StepBounds(BoundPool bounds, Turns turns)
    {
        // A step that cost nothing would repeat for ever under a work limit.
        long steps = Math.Max(1, bounds.Step());
        bool hasFallen = standing.Lower(grid.RoundDown(bounds.Bound));
        turns.NoteBound(steps, hasFallen);
        control.Spend(steps);
    }
}
