using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Anytime;

/// <summary>
/// Raises an answer and lowers a bound in turn, until they meet or a limit ends the run. Turns are dealt by counted work and
/// never by the clock, so a longer time limit only continues the same run.
/// </summary>
internal sealed class LongSolve(Job job, Algorithm algorithm, Tactics tactics, Sizes sizes)
{
    private const double NearProof = 1.05;

    private readonly LinkTable table = job.Table;
    private readonly RunControl control = job.Control;
    private readonly int[] cells = [.. Enumerable.Range(0, job.Table.CellCount).Where(job.Table.HasLinks)];
    private Assignment[] start = [];
    private double bound, startValue;

    /// <summary>Solves, and returns nothing worse than the greedy rule's answer or the one given.</summary>
    public Answer Run(Assignment[] known)
    {
        bound = CountingBound.Of(table);
        Consider(known);
        Consider(job.Workspace.Greedy.Run(table, Rankings.RelativeGain, control));
        if (!IsOver(startValue) && SimplerProblems.Apply(table.Rules))
        {
            Consider(SimplerProblems.Solve(job, algorithm, ref bound));
        }

        control.Spend(IsOver(startValue) ? 0 : LinkPruner.Prune(table, cells, job.Options.Threads, control));
        if (IsOver(startValue) || Audience.Of(table, control) is not { } audience || NeighbourGraph.Build(table, control) is not { } graph)
        {
            return new Answer(start, bound);
        }

        var incumbent = new Incumbent(table, audience);
        _ = incumbent.TryApply([.. start.Select(pair => new Choice(new Slot(pair.Cell, pair.Channel), table.IndexOf(pair), ShareOf(pair)))]);
        Alternate(incumbent, graph);
        Consider(incumbent.Assignments());
        return new Answer(start, bound);
    }

    private double ShareOf(Assignment pair) => pair.Power is Power power ? power.Milliwatts / table.Network.CellPower[pair.Cell] : 1;

    private bool IsOver(double value) => bound <= value * (1 + (Solver.WeightRounding / 2)) || control.ShouldStop;

    private void Consider(Assignment[] pairs)
    {
        double value = table.Network.WorthOf(pairs);
        if (value > startValue)
        {
            (start, startValue) = (pairs, value);
        }

        control.Report(startValue, bound);
    }

    private void Alternate(Incumbent incumbent, NeighbourGraph graph)
    {
        PatchSearch? search = new(job, incumbent, graph, cells, sizes.Patch);
        BoundPool? bounds = tactics.HasFlag(Tactics.Prove) ? new BoundPool(job, incumbent, graph, cells, sizes) : null;
        long searched = 0, searchedAtGain = 1;
        double credit = 0;
        while (!IsOver(Math.Max(startValue, incumbent.Value)) && (bounds is not null || search is { HasStalled: false }))
        {
            long steps;
            if (search is not null && (bounds is null || credit <= 0))
            {
                double before = incumbent.Value;
                searched += steps = search.Step();
                searchedAtGain = incumbent.Value > before ? searched : searchedAtGain;
                bound = search.HasProved ? Math.Min(bound, incumbent.Value) : bound;

                // Branch and bound wants a good first incumbent and no more.
                search = tactics.HasFlag(Tactics.Improve) || !search.HasSlowed ? search : null;

                // The longer the answer has stood still, the more of the work goes to the bound; most of it only if a proof is near.
                credit += steps * Math.Clamp(((double)searched / searchedAtGain) - 0.5, 0.5, bound < NearProof * incumbent.Value ? 6 : 1);
            }
            else
            {
                credit -= steps = bounds!.Step();
                bound = Math.Min(bound, bounds.Bound);
                bounds = bounds.IsExhausted ? null : bounds;
            }

            control.Spend(steps);
            control.Report(Math.Max(startValue, incumbent.Value), bound);
        }
    }
}
