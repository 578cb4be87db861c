using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Anytime;

/// <summary>
/// Searches of the union of two clusters, along one or more orders and from both ends of each. Any of them may solve it. If
/// none does, each has still solved a tail of its order, and two tails from opposite ends that meet split the union anew.
/// </summary>
internal sealed class UnionSearch
{
    /// <summary>A union this small is nearly always solved, so a second direction would be wasted.</summary>
    private const int FewSlots = 24;

    private readonly Slot[] slots;
    private readonly StepBudget budget;
    private readonly long limit, seed, move;
    private readonly Outcome?[] outcomes;

    public UnionSearch((int First, int Second) pair, Cluster first, Cluster second, int orders, long steps, long seed, long move)
    {
        (Pair, limit, budget, this.seed, this.move) = (pair, steps, new StepBudget(steps), seed, move);
        slots = [.. first.Slots.Concat(second.Slots).OrderBy(slot => slot.Channel)];
        outcomes = new Outcome?[slots.Length <= FewSlots && orders == 1 ? 1 : 2 * orders];
    }

    public (int First, int Second) Pair { get; }

    public int SearchCount => outcomes.Length;

    /// <summary>The work to charge. How far the losers of a race came depends on the threads, so each is charged as the winner.</summary>
    public long Steps => outcomes.Length * (Winner?.Steps ?? limit);

    /// <summary>The union as one cluster, if it was solved.</summary>
    public Cluster? Merged => Winner is { } winner ? new Cluster(slots, winner.Value) : null;

    /// <summary>The best association found for the union alone.</summary>
    public Choice[]? BestSet => (Winner ?? outcomes.MaxBy(outcome => outcome?.Value ?? 0))?.Choices;

    private Outcome? Winner => outcomes.Where(outcome => outcome is { IsProved: true }).MinBy(outcome => outcome!.Steps);

    /// <summary>Runs one of the searches. Different ones may run at once.</summary>
    public void Run(int search, SubproblemSolver solver, LinkTable table, RunControl control)
    {
        if (control.IsInterrupted || !solver.Load(table, slots, null, control))
        {
            return;
        }

        var random = new RandomStream(seed, 3 + (search / 2), move);
        solver.Arrange(slots.Length <= FewSlots ? 0 : limit, ref random, backward: search % 2 == 1);
        bool proved = solver.Solve(budget);
        if (proved)
        {
            budget.LowerTo(solver.Steps);
        }

        // Where a slot is spread over several items, a cut of the order does not part the slots.
        int[]? order = solver.Plan.SplitsSlots ? null : [.. solver.Plan.Items.ToArray().Select(item => item.Slot)];
        outcomes[search] = new Outcome(
            proved, solver.Steps, solver.Search.Value, [.. Enumerable.Range(0, slots.Length).Select(solver.ChoiceFor)], order, [.. solver.Search.TailOptima]);
    }

    /// <summary>The head and tail with the least sum of optima; null if no two searches met.</summary>
    public (Cluster Head, Cluster Tail)? BestSplit()
    {
        var random = new RandomStream(seed, 0, move);
        (int[] Order, int Head, double HeadBound, double TailBound)? best = null;
        (double Sum, double Draw) least = (double.PositiveInfinity, 0);
        for (int search = 0; search + 1 < outcomes.Length; search += 2)
        {
            if (outcomes[search] is not { Order: { } order } forward || outcomes[search + 1] is not { } backward)
            {
                continue;
            }

            for (int head = slots.Length - forward.TailOptima.Length + 1; head < backward.TailOptima.Length; head++)
            {
                double headBound = backward.TailOptima[head], tailBound = forward.TailOptima[slots.Length - head];
                (double, double) key = (headBound + tailBound, random.NextDouble());
                if (key.CompareTo(least) < 0)
                {
                    (least, best) = (key, (order, head, headBound, tailBound));
                }
            }
        }

        return best is not { } split ? null : (
            new Cluster([.. split.Order[..split.Head].Select(slot => slots[slot])], split.HeadBound),
            new Cluster([.. split.Order[split.Head..].Select(slot => slots[slot])], split.TailBound));
    }

    private sealed record Outcome(bool IsProved, long Steps, double Value, Choice[] Choices, int[]? Order, double[] TailOptima);
}
