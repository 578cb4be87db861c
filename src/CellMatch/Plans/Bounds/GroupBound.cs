using CellMatch.Plans.Exact;
using CellMatch.Plans.Search;
using Block = CellMatch.Plans.Bounds.GroupRelaxation.Block;

namespace CellMatch.Plans.Bounds;

/// <summary>
/// Bounds from a <see cref="GroupRelaxation"/> with ever fewer and larger groups. For each partition, local search guides the prices, and one
/// exact search of each block then makes them a bound. With a single group, <see cref="SetCombination"/> goes on to a proof.
/// </summary>
internal static class GroupBound
{
    private const long StepsEachTask = 1_000_000;

    /// <summary>No group with more items is searched.</summary>
    private const int MostItems = 400;

    /// <summary>The points of each of the first groups.</summary>
    private const int FirstPoints = 60;

    /// <summary>The rounds of prices for each partition: about the first number over the points, within the other two.</summary>
    private const int PointRounds = 5_000_000, LeastRounds = 300, MostRounds = 3000;

    /// <summary>As shares of a weight. More rounds end with shorter steps.</summary>
    private const double FirstStep = 0.1, LastStepTimesRounds = 1.5;

    /// <summary>The local searches of a block in each round, and for the set that its exact search starts from.</summary>
    private const int Tries = 4, LastTries = 200;

    /// <summary>A network of so few cells is soon one group, and is swept. The doll search does not pay where all cells hear each other.</summary>
    private const int FewCells = 32, FewCellsOnOneChannel = 56;

    public static Subsolver<PlanState> Subsolver { get; } =
        new("groups", Role.Bound, state => Run(state, isBackward: false)) { Applies = state => state.Problem.Users.Length > 0, Trial = _ => 2_000_000_000 };

    /// <summary>The time of a sweep differs severalfold with its direction, so the other lane sweeps the other way.</summary>
    public static Subsolver<PlanState> Backward { get; } = new("groups", Role.Bound, state => Run(state, isBackward: true)) { Applies = SweepsBothWays };

    /// <summary>Whether one long sweep of one channel settles the problem.</summary>
    public static bool SweepsBothWays(PlanState state) =>
        state.Problem is { Channels.Length: 1, HasCapacities: false, Users.Length: > 0, Switchable.Length: > FewCells and <= FewCellsOnOneChannel, StepCount: 1 }
        && double.IsInfinity(state.Ranking.Target) && double.IsInfinity(state.Ranking.Budget) && !state.Ranking.LimitsChanges
        && !state.BreaksTiesOnly && state.Problem.Options.Solve.Algorithm != Algorithm.Search;

    private static IEnumerable<Turn> Run(PlanState state, bool isBackward)
    {
        PlanProblem problem = state.Problem;
        var partition = new UserPartition(problem.Network);
        var shared = new SharedPrices(problem);
        RandomStream random = state.NewRandom();
        bool hasOneChannel = problem.Channels.Length == 1;
        bool isSmall = problem.Switchable.Length <= (hasOneChannel ? FewCellsOnOneChannel : FewCells);

        // Two groups take a small part of the time of one, and leave a bound if that does not end.
        int parts = problem.Switchable.Length <= FewCells || isBackward ? 1 : isSmall ? 2 : Math.Max(1, problem.Users.Length / FirstPoints);
        for (int rounds = Math.Clamp(PointRounds / Math.Max(1, problem.Users.Length), LeastRounds, MostRounds); ;)
        {
            long before = partition.Steps;
            if (Tables(problem, partition, parts, isSwept: isSmall && parts == 1, isBackward) is not { } tables)
            {
                yield break;
            }

            var relaxation = new GroupRelaxation(state, tables, shared);
            long pricing = partition.Steps - before, searching = 0;
            yield return pricing;

            // One channel without limits has nothing to share out.
            bool needsPrices = !hasOneChannel || relaxation.CostLimit > 0 || state.Ranking.LimitsChanges;
            foreach (long steps in Optimise(relaxation, needsPrices ? rounds : 0))
            {
                pricing += steps;
                yield return steps;
            }

            Dictionary<Block, long> worths = [];
            List<ChannelSearch> searches = [];
            foreach (Block block in relaxation.Blocks)
            {
                relaxation.Round(block);
                var search = new ChannelSearch(block.Table, block.Channels[0], block.WholeWeights, block.WholePrices);
                if (!isSmall || parts > 1)
                {
                    search.SkipDolls(block.Sets.Improve(block.WholeWeights, block.WholePrices, LastTries, ref random).Worth);
                }

                for (bool hasEnded = false; !hasEnded;)
                {
                    hasEnded = search.Advance(StepsEachTask);
                    long steps = search.TakeSteps();
                    searching += steps;
                    yield return steps;
                }

                worths[block] = search.Best;
                searches.AddRange(parts == 1 ? [search] : []);
            }

            double total = relaxation.Total(block => worths[block]);
            _ = state.Best.Tighten(relaxation.BoundOf(total));
            yield return relaxation.TakeSteps();

            if (parts > 1)
            {
                parts = Math.Min(parts - 1, (int)Math.Ceiling(parts / (searching < pricing / 4 ? 2 : 1.3)));
                continue;
            }

            if (tables[0].Cells.Length > SetCombination.MostCells)
            {
                yield break;
            }

            foreach (long steps in new SetCombination(state, relaxation, [.. searches], total).Run())
            {
                yield return steps;
            }

            // The sets were too many. Better prices, or a better plan, leave fewer.
            rounds = (int)Math.Min(3L * rounds, 1_000_000);
        }
    }

    /// <summary>Null if a group would be too large.</summary>
    private static DenseTable[]? Tables(PlanProblem problem, UserPartition partition, int parts, bool isSwept, bool isBackward)
    {
        Dictionary<int, int> pointOf = problem.Users.Index().ToDictionary(user => user.Item, user => user.Index);
        int[] users = [.. problem.Users];
        Reception alone = problem.NewReception();
        List<DenseTable> tables = [];
        int start = 0;
        foreach (int size in partition.Split(users, parts))
        {
            int[] group = users[start..(start + size)];
            start += size;
            if (size > 1)
            {
                _ = partition.Sweep(group, size / 2);
            }

            int[] points = Array.ConvertAll(group, user => pointOf[user]);
            points.AsSpan(0, isBackward ? size : 0).Reverse();
            int[] cells = CellsOf(problem, points, isSwept);
            cells = parts == 1 ? [.. problem.Switchable.Except(cells), .. cells] : cells;
            if (cells.Length * problem.StepCount > MostItems)
            {
                return null;
            }

            tables.Add(new DenseTable(problem, points, cells, alone));
        }

        return [.. tables];
    }

    /// <summary>
    /// The switchable cells that have links to some points. A sweep has them by the mean place of their points, and otherwise those with the most
    /// points come first.
    /// </summary>
    private static int[] CellsOf(PlanProblem problem, int[] points, bool isSwept) =>
    [
        .. points.SelectMany((point, place) => problem.CellsOf[point].Select((cell, rank) => (Cell: cell, Place: place, Share: 1.0 / (1 + rank))))
            .Where(link => !problem.Network.IsAlwaysOn[link.Cell])
            .GroupBy(link => link.Cell)
            .OrderBy(links => isSwept ? links.Sum(link => link.Share * link.Place) / links.Sum(link => link.Share) : -links.Sum(link => Math.Sqrt(link.Share)))
            .Select(links => links.Key),
    ];

    /// <summary>Subgradient steps that shrink by a constant factor. The prices end at their mean over the last rounds, which is far steadier.</summary>
    private static IEnumerable<long> Optimise(GroupRelaxation relaxation, int rounds)
    {
        int averaged = rounds / 4;
        var means = new double[relaxation.PriceCount];
        long steps = 0;
        for (int round = 0; round < rounds; round++)
        {
            double step = FirstStep * Math.Pow(LastStepTimesRounds / rounds / FirstStep, (double)round / rounds);
            Array.ForEach(relaxation.Blocks, block => relaxation.Price(block, step, Tries));
            relaxation.Move(step);
            if (round >= rounds - averaged)
            {
                relaxation.AddPricesTo(means, 1.0 / averaged);
            }

            steps += relaxation.TakeSteps();
            if (steps > StepsEachTask)
            {
                yield return steps;
                steps = 0;
            }
        }

        if (averaged > 0)
        {
            relaxation.SetPrices(means);
            relaxation.Shared.DropFaint();
        }

        yield return steps + relaxation.TakeSteps();
    }
}
