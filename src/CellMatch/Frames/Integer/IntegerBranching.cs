using CellMatch.Frames.Goals;
using CellMatch.Frames.Prices;

namespace CellMatch.Frames.Integer;

/// <summary>
/// Settles a small network whose whole slots outnumber its fractional bound. It lists every slot that a shorter frame could use, and
/// branches on their lengths. Each branch is closed by prices that are checked against that list, not by the linear solver's word.
/// </summary>
internal static class IntegerBranching
{
    /// <summary>A length within this of a whole number is not branched on.</summary>
    private const double Whole = 1e-6;

    /// <summary>Continuous powers give endlessly many slots.</summary>
    public static bool Takes(FrameProblem problem) => problem.Users.Length <= MaximalSlots.MostUsers && !problem.Rules.HasContinuousPowers;

    /// <summary>Yields the steps of each turn.</summary>
    public static IEnumerable<long> Run(FrameState state)
    {
        BestFrame best = state.Best;

        // A frame of n slots delivers the worth Σ price · need, and all its other slots deliver at most n - 1 slot bounds.
        var (prices, slotBound) = best.Prices;
        double worth = Kernels.Dot(prices, best.Goal.Claims), others = best.Value - 2;
        double leastWorth = (worth * (1 - 1e-9)) - (others * slotBound);
        foreach (long steps in state.Problem.Rules.Rate is null ? OverSets(state, prices, leastWorth) : OverRates(state, prices, leastWorth))
        {
            yield return steps;
        }
    }

    private static IEnumerable<long> OverRates(FrameState state, double[] prices, double leastWorth)
    {
        var slots = new RatedSlots(state, prices, leastWorth);
        return (slots.TryList() ? Branch(state, slots.Columns) : []).Prepend(slots.Steps);
    }

    private static IEnumerable<long> OverSets(FrameState state, double[] prices, double leastWorth)
    {
        var slots = new MaximalSlots(state, prices, leastWorth);
        foreach (long steps in slots.Run())
        {
            yield return steps;
        }

        foreach (long steps in slots.IsComplete ? Branch(state, slots.Columns) : [])
        {
            yield return steps;
        }
    }

    private static IEnumerable<long> Branch(FrameState state, List<Column> columns)
    {
        BestFrame best = state.Best;
        double[] claims = best.Goal.Claims;
        using var master = new CoverMaster(state.Problem, claims, state.Options.LinearSolver);
        master.AddRange(columns);

        // No shortest frame uses a slot more often than its neediest user asks.
        double[] most = [.. columns.Select(column => column.Users.Zip(column.Rates, (user, rate) => Math.Ceiling(claims[user] / rate)).Max())];
        Stack<Node> open = new([new Node(new double[columns.Count], most)]);
        while (open.TryPop(out Node? node))
        {
            double[] reach = Draft.Throughputs(columns, node.Most, claims.Length), given = Draft.Throughputs(columns, node.Least, claims.Length);
            if (state.Problem.Users.Any(user => reach[user] < claims[user]) || node.Least.Sum() >= best.Value)
            {
                continue;
            }

            master.Needs = [.. claims.Zip(given, (claim, got) => Math.Max(0, claim - got))];
            if (master.Needs.Max() == 0)
            {
                best.Offer(new Draft(columns, node.Least));
                continue;
            }

            const long StepsEachNode = 20_000_000;
            master.Limits = [.. node.Most.Zip(node.Least, (upper, lower) => upper - lower)];
            RunControl control = state.Control.Apart(StepsEachNode);
            _ = master.Solve(control);
            double[] lengths = [.. node.Least.Zip(master.Lengths, (lower, more) => lower + more)];
            best.Offer(new Draft(columns, lengths));
            if (node.Least.Sum() + ShortestGoal.RoundUp(BoundOf(master)) < best.Value)
            {
                Split(node, lengths, open);
            }

            yield return StepsEachNode - control.StepsLeft;
        }

        _ = best.Tighten(best.Value);
        yield return 0;
    }

    /// <summary>Σ length ≥ Σ price · need + Σ length · (1 - worth), whose last term is least with each column worth over 1 at its limit.</summary>
    private static double BoundOf(CoverMaster master)
    {
        double worth = Kernels.Dot(master.Prices, master.Needs);
        double excess = master.Columns.Select((column, at) => master.Limits![at] * Math.Max(0, column.WorthAt(master.Prices) - 1)).Sum();
        return (worth * (1 - 1e-12)) - excess;
    }

    /// <summary>Splits the range of the column that is nearest to another whole slot, and tries the longer half first.</summary>
    private static void Split(Node node, double[] lengths, Stack<Node> open)
    {
        int at = Enumerable.Range(0, lengths.Length).Where(at => node.Least[at] < node.Most[at]).MaxBy(at => (lengths[at] + Whole) % 1);
        double cut = Math.Clamp(Math.Floor(lengths[at]), node.Least[at], node.Most[at] - 1);
        Node shorter = node with { Most = [.. node.Most] }, longer = node with { Least = [.. node.Least] };
        shorter.Most[at] = cut;
        longer.Least[at] = cut + 1;
        open.Push(shorter);
        open.Push(longer);
    }

    /// <summary>The range of each column's length.</summary>
    private sealed record Node(double[] Least, double[] Most);
}
