namespace CellMatch.Frames.Prices;

/// <summary>
/// Bounds for a large network from prices on its most crowded place, where the heaviest slot is small enough to prove. A subset starts as a
/// clique, and grows by the users that the local search finds hardest to fit in, for as long as it can be priced.
/// </summary>
internal sealed class CliqueSubsets(FrameState state)
{
    private const double Growth = 1.3, StaleShare = 0.05;
    private const int LeastGrowth = 8, MostUsers = 1024, SeedsEachTime = 12, MostRestarts = 12;
    private const long FirstEffort = 100_000_000;

    /// <summary>A subset is too hard once it has taken this many times the effort.</summary>
    private const int PricingsEachSubset = 8;

    private readonly FrameProblem problem = state.Problem;
    private readonly BestFrame best = state.Best;
    private readonly HashSet<int> triedSeeds = [];
    private readonly List<int> members = [];
    private IReadOnlyList<Column> columns = [];

    /// <summary>The work that one pricing gets. It doubles each time that a subset proves too hard, and the next starts again from the clique.</summary>
    private long effort = FirstEffort;
    private bool wasTooHard;

    public static Subsolver<FrameState> Subsolver { get; } = new("clique-subsets", Role.Bound, state => new CliqueSubsets(state).Run())
    {
        Applies = state => !state.IsSmall && !state.HasRateMaster,
    };

    private IEnumerable<Turn> Run()
    {
        var cliques = new UserCliques(problem, best.Goal.Claims, state.NewRandom());
        double value = best.Value;
        for (int restarts = 0; restarts < MostRestarts;)
        {
            int[] earlier = cliques.Best;
            foreach (long steps in Hardest(triedSeeds.Contains, SeedsEachTime).Where(triedSeeds.Add).SelectMany(cliques.SearchAround))
            {
                yield return steps;
            }

            if (cliques.Best != earlier)
            {
                var clique = new UserSubset(problem, cliques.Best);
                yield return clique.Steps + PriceEqually(clique.Problem, clique.ToWhole);
            }

            members.AddRange([.. cliques.Best.Except(members)]);
            members.AddRange(Hardest(members.ToHashSet().Contains, Math.Max(LeastGrowth, (int)((Growth - 1) * members.Count))));
            foreach (long steps in Settle(new UserSubset(problem, members)))
            {
                yield return steps;
            }

            // A much better frame means that other users are the hard ones now.
            bool isStale = Math.Abs(best.Value - value) > StaleShare * value;
            bool isOutgrown = wasTooHard || members.Count >= Math.Min(MostUsers, problem.Users.Length);
            if (isOutgrown)
            {
                yield return MayPriceAllEqually() ? PriceEqually(problem, bound => bound) : 0;
                effort *= 2;
                restarts++;
            }

            if (isStale || isOutgrown)
            {
                members.Clear();
                columns = [];
                value = best.Value;
            }
        }
    }

    private int[] Hardest(Func<int, bool> isTaken, int count) =>
        [.. problem.Users.Where(user => !isTaken(user)).OrderByDescending(user => best.Hardness[user]).Take(count)];

    /// <summary>Equal prices on everybody suit an evenly crowded network. The fullest slot in hand shows the most that they could prove.</summary>
    private bool MayPriceAllEqually() => best.WouldTighten(
        best.Goal.BoundOf(new DualBound(problem.ByUser(_ => 1), best.Draft.Columns.Max(column => column.Rates.Sum()))));

    private long PriceEqually(FrameProblem part, Func<DualBound, DualBound> toWhole)
    {
        double[] prices = part.ByUser(_ => 1);
        PricedSlot priced = new SlotPricer(part, state.Options.Solve, state.Control).Price(prices, Math.Min(effort, state.Control.StepsLeft));
        best.Offer(toWhole(new DualBound(prices, priced.Bound)));
        return priced.Steps;
    }

    /// <summary>Generates columns on a subset until its prices can no longer tighten the bound, or its work is spent.</summary>
    private IEnumerable<long> Settle(UserSubset subset)
    {
        double[] needs = subset.FromWhole(best.Goal.Claims);
        using var master = new CoverMaster(subset.Problem, needs, state.Options.LinearSolver);
        master.AddRange(columns);
        master.AddRange(subset.FromWhole(best.Draft.Columns));
        var generation = new ColumnGeneration(state, subset.Problem, master, needs)
        {
            OnBound = bound => best.Offer(subset.ToWhole(bound)),
            Effort = effort,
        };
        yield return subset.Steps + (100L * problem.Users.Length);

        wasTooHard = false;
        long spent = 0;
        while (!generation.HasEnded && !wasTooHard)
        {
            long solving = generation.Solve();
            spent += solving;
            yield return solving;
            if (!best.WouldTighten(best.Goal.BoundAtLength(master.Lengths.Sum())))
            {
                break;
            }

            foreach (long steps in generation.Price())
            {
                spent += steps;
                yield return steps;
            }

            wasTooHard = !generation.HasEnded && (spent > PricingsEachSubset * effort || generation.Effort > effort);
        }

        columns = master.Columns;
    }
}
