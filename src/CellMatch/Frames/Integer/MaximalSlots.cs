using System.Numerics;
using CellMatch.Frames.Prices;

namespace CellMatch.Frames.Integer;

/// <summary>
/// Lists the sets of users that one slot can serve, that no other user can join, and that are worth at least a given amount. Whether
/// a set can be served is put to the exact algorithm, so this holds under every rule. Sets are bits of a word.
/// </summary>
internal sealed class MaximalSlots
{
    public const int MostUsers = 64;

    private readonly FrameState state;
    private readonly FrameProblem problem;
    private readonly SlotPricer pricer;
    private readonly int[] users;
    private readonly double[] prices;
    private readonly double leastWorth;
    private readonly List<ulong> sets = [];
    private long steps;

    public MaximalSlots(FrameState state, double[] prices, double leastWorth)
    {
        this.state = state;
        this.prices = prices;
        this.leastWorth = leastWorth;
        problem = state.Problem;
        pricer = new SlotPricer(problem, state.Options.Solve with { Algorithm = Algorithm.Exact }, state.Control);
        users = [.. problem.Users.OrderByDescending(user => prices[user])];
    }

    public List<Column> Columns { get; } = [];

    /// <summary>False if a limit left some set undecided.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>Yields the steps of each turn.</summary>
    public IEnumerable<long> Run() => Extend(0, ulong.MaxValue >> (MostUsers - users.Length));

    /// <summary>Lists the sets that hold all of <paramref name="chosen"/> and some of the users that can each join them.</summary>
    private IEnumerable<long> Extend(ulong chosen, ulong open)
    {
        // A set is met before any of its parts, so a part that cannot grow past a listed set is not maximal.
        for (; WorthOf(chosen | open) >= leastWorth && !sets.Exists(set => ((chosen | open) & ~set) == 0); open &= open - 1)
        {
            if (Serve(chosen | open) is { } all)
            {
                sets.Add(chosen | open);
                Columns.Add(all);
                break;
            }

            if (open == 0)
            {
                break;
            }

            ulong grown = chosen | (open & ~(open - 1)), compatible = 0;
            foreach (int bit in Bits(open & ~grown))
            {
                compatible |= Serve(grown | (1UL << bit)) is null ? 0 : 1UL << bit;
            }

            long taken = steps + (2L * sets.Count);
            steps = 0;
            foreach (long turn in Extend(grown, compatible).Prepend(taken))
            {
                yield return turn;
            }
        }
    }

    private static IEnumerable<int> Bits(ulong set)
    {
        for (; set != 0; set &= set - 1)
        {
            yield return BitOperations.TrailingZeroCount(set);
        }
    }

    private double WorthOf(ulong set) => Bits(set).Sum(bit => prices[users[bit]]);

    /// <summary>A slot that serves all of a set; null if there is none.</summary>
    private Column? Serve(ulong set)
    {
        var weights = new double[problem.UserCount];
        foreach (int bit in Bits(set))
        {
            weights[users[bit]] = 1;
        }

        PricedSlot priced = pricer.Price(weights, state.Control.StepsLeft);
        steps += priced.Steps;
        int size = BitOperations.PopCount(set);
        bool servesAll = priced.Best.Users.Length == size;
        IsComplete &= servesAll || priced.Bound < size * (1 - Goals.Goal.ProofTolerance);
        return servesAll ? priced.Best : null;
    }
}
