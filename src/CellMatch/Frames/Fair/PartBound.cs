using CellMatch.Solvers.Annealing;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;
using CellMatch.Solvers.Powers;

namespace CellMatch.Frames.Fair;

/// <summary>A bound on a large frame from parts of its network that are small enough to prove. Each round has larger parts than the last.</summary>
/// <remarks>
/// Divide the cells into parts. What a slot has on one channel in one part stays feasible, and loses no rate, when all other cells fall silent. So at
/// any prices no slot is worth more than the sum of the parts' heaviest slots, times the channels, and that is all that a <see cref="DualBound"/> needs.
/// The best prices for this sum are not the network's, but those of one whose parts do not hear each other. A fair scheduler of that network finds them.
/// </remarks>
/// <param name="state">The lane's.</param>
/// <param name="firstCells">The most cells of a part in the first round.</param>
internal sealed class PartBound(FrameState state, int firstCells)
{
    private const int FirstCells = 12;

    /// <summary>Continuous powers are far harder to prove, so their parts start smaller, and are proved only to this share.</summary>
    private const int FirstCellsWithPowers = 4;
    private const double ToleranceOfPowers = 0.02;

    /// <summary>The factor by which the parts grow each round, and the slots from which its prices come.</summary>
    private const double Growth = 1.25;

    /// <summary>The first round schedules up to this many slots, or as few as the second number if they would take more than this share of the run.</summary>
    private const double MostFirstSlots = 260, LeastFirstSlots = 30, FirstShare = 0.3;

    /// <summary>The scheduler remembers about this share of a round's slots, and anneals each with these sweeps from this heat.</summary>
    private const double Memory = 0.33, Heat = 0.1;
    private const int Sweeps = 2;

    /// <inheritdoc cref="FairWeights.Steepness"/>
    private const int Steepness = 8;

    /// <summary>A round's searches may together take this many times the work of all before them.</summary>
    private const long MostSearchInPastWork = 8;

    private readonly FrameProblem problem = state.Problem;
    private readonly Rules rules = state.Problem.Rules with { Channels = 1 };
    private readonly FairWeights fair = new(state.Goal) { Steepness = Steepness };
    private readonly Scratch scratch = new();
    private double? slots;
    private long spent;
    private bool isTooHard;

    public static Subsolver<FrameState> Subsolver { get; } = Of(FirstCells);

    /// <summary>The same with other parts, so that tests can divide a network that can be enumerated.</summary>
    public static Subsolver<FrameState> Of(int firstCells) =>
        new("part-bound", Role.Bound, state => new PartBound(state, state.Problem.Rules.HasContinuousPowers ? FirstCellsWithPowers : firstCells).Run())
        {
            Applies = state => state.SchedulesFairly,
        };

    private IEnumerable<Turn> Run()
    {
        // The steps of a table would only repeat each pair in the graph.
        Rules pairs = rules.Rate is { IsShannon: true } ? rules : rules with { Rate = null };
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        LinkTable? table = Presolve.Run(problem.Unweighted.WithLeastSinrs(rules), pairs, Scratch.None, pacer);
        if (table is null)
        {
            yield return pacer.Steps;
            yield break;
        }

        int[] cells = [.. Enumerable.Range(0, table.CellCount).Where(table.HasLinks)];
        Array.ForEach(cells, cell => table.SortEssential(cell, pacer));
        NeighbourGraph? graph = NeighbourGraph.Build(table, pacer);
        yield return pacer.Steps;
        for (double size = Math.Min(firstCells, cells.Length); graph is not null && !isTooHard && size < Growth * cells.Length; size *= Growth)
        {
            pacer = new Pacer(null);
            int[][] parts = CellParts.Of(graph, cells, (int)size, pacer);
            foreach (long steps in Round(parts).Prepend(pacer.Steps))
            {
                spent += steps;
                yield return steps;
            }
        }
    }

    private IEnumerable<long> Round(int[][] parts)
    {
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        var use = new AnnealingUse { PartOf = CellParts.ByCell(parts, problem.Network.Cells.Length) };
        LoadMatrix? matrix = LoadMatrix.Of(problem.Unweighted, rules, use, Scratch.None, pacer);
        yield return pacer.Steps;
        if (matrix is null)
        {
            isTooHard = true;
            yield break;
        }

        var annealer = new SlotAnnealer(matrix, rules, state.NewRandom(), Scratch.None);
        var prices = new double[problem.UserCount];
        foreach (long steps in Schedule(annealer, prices).Concat(Prove(parts, prices)))
        {
            yield return steps;
        }
    }

    /// <summary>Runs a fair scheduler that forgets its older slots. The prices are the sum of its later weights, each scaled so that the claims are worth 1.</summary>
    private IEnumerable<long> Schedule(SlotAnnealer annealer, double[] prices)
    {
        double affordable = FirstShare * state.Control.ExpectedSteps / (1 + (Sweeps * annealer.StepsEachSweep));
        double count = Growth * slots ?? Math.Clamp(affordable, LeastFirstSlots, MostFirstSlots);
        slots = count;
        for (int slot = 0; slot < count; slot++)
        {
            var pacer = new Pacer(state.Control, state.Control.StepsLeft);
            double[] weights = fair.Weigh(pacer);
            annealer.Run(weights, Sweeps, Heat, pacer);
            fair.Scale(1 - (1 / (Memory * count)));
            fair.Add(annealer.Links);
            double scale = slot < count / 2 ? 0 : 1 / Kernels.Dot(weights, state.Goal.Claims);
            foreach (int user in problem.Users)
            {
                prices[user] += scale * weights[user];
            }

            yield return pacer.Steps + (2L * prices.Length);
        }
    }

    private IEnumerable<long> Prove(int[][] parts, double[] prices)
    {
        var pacer = new Pacer(state.Control, state.Control.StepsLeft);
        LinkTable? table = Presolve.Run(problem.Priced(prices), rules, Scratch.None, pacer);
        yield return pacer.Steps;
        if (table is null)
        {
            yield break;
        }

        long stepsEach = MostSearchInPastWork * spent / parts.Length;
        double sum = 0;
        foreach (int[] part in parts)
        {
            var (bound, steps) = HeaviestSlot(table, part, Math.Min(stepsEach, state.Control.StepsLeft));
            sum += bound;
            yield return steps;
        }

        state.Best.Offer(new DualBound(prices, sum * problem.Rules.Channels * (1 + Solver.WeightRounding)));
        yield return 0;
    }

    /// <summary>A worth that no slot of a part's cells exceeds on one channel.</summary>
    private (double Bound, long Steps) HeaviestSlot(LinkTable table, int[] part, long mostSteps)
    {
        using Scratch.Loan loan = scratch.Lend();
        RunControl control = state.Control.Apart(mostSteps);
        var pacer = new Pacer(control, mostSteps);
        pacer.Count(table.HasShannonRates ? 0 : LinkPruner.Prune(table, part, threads: 1, control));
        double? bound = null;
        long steps = pacer.Steps;
        if (rules.HasContinuousPowers)
        {
            int[] linked = Array.FindAll(part, table.HasLinks);
            bound = linked.Length == 0 ? 0 : PowerProof.BoundOf(table, linked, ToleranceOfPowers, control, pacer, mostSteps);
            steps = pacer.Steps;
        }
        else if (SubproblemBuilder.Build(table, Carrier.Every(part, 1), null, scratch, pacer) is { } subproblem)
        {
            var solver = new SubproblemSolver(subproblem, scratch, control, pacer.Steps);
            RandomStream random = state.NewRandom();
            solver.Arrange(SearchPlan.LongSearch, ref random);
            bound = solver.Solve(mostSteps).Bound;
            steps = solver.Steps;
        }

        isTooHard |= bound is null;
        return (bound ?? part.Sum(cell => CountingBound.HeaviestLink(table, cell)), steps);
    }
}
