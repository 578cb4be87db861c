using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Prices;

/// <summary>
/// Bounds for a large network under rates, from prices on a subset of its users. There users slow each other more often than they exclude each
/// other, so <see cref="CliqueSubsets"/> says little. A subset is instead the users that have the highest prices in the whole network's master
/// and disturb each other most. Each subset is larger than the last.
/// </summary>
internal sealed class HighPriceSubsets(FrameState state)
{
    private const int FirstSize = 24, MostFailures = 6, MostMisses = 10;
    private const double Growth = 1.15, SlightGrowth = 1.03, WaitingShare = 0.05;

    /// <summary>Finding a subset's prices gets this much work, or a share of all before it. A proof gets twice that much, or as much as all before it.</summary>
    private const long LeastWork = 200_000_000;
    private const double SearchShare = 0.2;

    /// <summary>A subset grows much only after a proof that took less than this share of its allowance, since the work multiplies with every few cells.</summary>
    private const double EasyShare = 0.2;

    private readonly FrameProblem problem = state.Problem;
    private readonly BestFrame best = state.Best;
    private readonly Dictionary<int, float[]> conflicts = [];
    private RandomStream random = state.NewRandom();

    /// <summary>The last subset's best slots. The next subset has nearly the same users.</summary>
    private Column[] kept = [];
    private long spent, lastProof;
    private double size = FirstSize;
    private int failures;

    public static Subsolver<FrameState> Subsolver { get; } = new("high-price-subsets", Role.Bound, state => new HighPriceSubsets(state).Run())
    {
        Applies = state => !state.IsSmall && state.HasRateMaster,
    };

    private IEnumerable<Turn> Run()
    {
        while (size < problem.Users.Length && failures < MostFailures)
        {
            var subset = new UserSubset(problem, Gather((int)size));
            foreach (Turn turn in Settle(subset).Prepend(subset.Steps + (50L * (int)size * problem.Users.Length)))
            {
                spent += turn.Steps;
                yield return turn;
            }
        }
    }

    /// <summary>Grows a subset from a user with a high price, always by the one whose own price and conflict with the members' prices are greatest.</summary>
    private List<int> Gather(int count)
    {
        const int Seeds = 16;
        const double Blur = 0.1;
        double[] mass = problem.ByUser(user => best.Hardness[user] * (1 + (Blur * random.NextDouble())));
        var pull = new double[problem.UserCount];
        List<int> members = [];
        HashSet<int> others = [.. problem.Users];
        int next = problem.Users.OrderByDescending(user => mass[user]).Take(Seeds).MaxBy(user => problem.Users.Sum(other => mass[other] * ConflictsOf(user)[other]));
        while (members.Count < count)
        {
            members.Add(next);
            _ = others.Remove(next);
            float[] row = ConflictsOf(next);
            foreach (int user in others)
            {
                pull[user] += mass[next] * row[user];
            }

            next = others.MaxBy(user => Math.Sqrt(mass[user]) * pull[user]);
        }

        return members;
    }

    /// <summary>By user, from 0 to 1: how much of the room of either one's best link the other's takes.</summary>
    private float[] ConflictsOf(int user)
    {
        if (!conflicts.TryGetValue(user, out float[]? row))
        {
            row = Array.ConvertAll(problem.ByUser(other => Math.Min(1, Math.Max(Load(user, other), Load(other, user)))), value => (float)value);
            conflicts[user] = row;
        }

        return row;
    }

    private double Load(int listener, int source)
    {
        LinkTable table = problem.Coupling.Table;
        Link link = table[problem.Coupling.LinksOf(listener)[0]];
        int cell = table[problem.Coupling.LinksOf(source)[0]].Cell;
        return problem.Network.CellPower[cell] * problem.Coupling.Gain(listener, cell) / table.TellingLoad(link);
    }

    /// <summary>Finds a subset's prices by column generation, and asks once what they prove.</summary>
    private IEnumerable<Turn> Settle(UserSubset subset)
    {
        double[] needs = subset.FromWhole(best.Goal.Claims);
        using var master = new CoverMaster(subset.Problem, needs, state.Options.LinearSolver);
        master.AddRange(subset.FromWhole([.. best.Draft.Columns, .. kept]));
        var generation = new ColumnGeneration(state, subset.Problem, master, needs);
        long end = spent + Math.Max(LeastWork, (long)(SearchShare * spent));

        // Local search that once finds nothing may well find something the next time.
        for (int misses = 0; misses < MostMisses && spent < end; misses = generation.HasEnded ? misses + 1 : 0)
        {
            yield return generation.Solve();
            if (!best.WouldTighten(best.Goal.BoundAtLength(master.Lengths.Sum())))
            {
                // The whole network's prices may only be young, so they get time before a slightly larger subset is tried.
                size *= SlightGrowth;
                yield return (long)(WaitingShare * spent);
                yield break;
            }

            foreach (long steps in generation.Price())
            {
                yield return steps;
            }
        }

        double[] prices = generation.SmoothedPrices;
        long allowed = Math.Max(2 * LeastWork, spent);
        yield return new Turn(0) { NextSteps = Math.Min(allowed, 2 * lastProof) };

        var pricer = new SlotPricer(subset.Problem, state.Options.Solve, state.Control) { WantsProof = true };
        PricedSlot priced = pricer.Price(prices, Math.Min(allowed, state.Control.StepsLeft), master.Columns.MaxBy(column => column.WorthAt(prices)));
        kept = [.. master.Columns.Append(priced.Best).Select(subset.ToWhole)];
        lastProof = priced.Steps;
        best.Offer(subset.ToWhole(new DualBound(prices, priced.Bound)));
        bool isProved = priced.Bound <= priced.Best.WorthAt(prices) * (1 + best.Criterion.Tolerance);
        failures = isProved ? 0 : failures + 1;
        size *= priced.Steps < EasyShare * allowed ? Growth : SlightGrowth;
        size /= isProved ? 1 : Growth;
        yield return priced.Steps;
    }
}
