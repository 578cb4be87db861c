using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>What a search of a block found.</summary>
/// <param name="Links">The best set, by the block's numbers in rising order.</param>
/// <param name="Bound">A value that no feasible set exceeds. It is valid even if the steps or the run ended first.</param>
/// <param name="Steps">The work that it took.</param>
internal readonly record struct BlockAnswer(int[] Links, double Bound, long Steps);

/// <summary>How hard a block is searched.</summary>
/// <param name="ArrangeFor">The length of search that the effort of ordering should suit; null to keep the carriers' order.</param>
/// <param name="Steps">The most steps of search.</param>
/// <param name="StepsEachDoll">The steps after which a doll is cut.</param>
internal readonly record struct Effort(long? ArrangeFor, long Steps, long StepsEachDoll);

/// <summary>One thread's means of searching a block under weights of its own, which go by the block's numbers.</summary>
internal sealed class BlockSearch(LinkTable table, RunControl control)
{
    /// <summary>A block's only order of a round is not blurred, and gets the effort that suits a search of this many steps for its size.</summary>
    private const long ArrangingEachCubedCarrier = 100;

    /// <summary>A doll is cut after this part of the search's steps, so that a hard block mostly ends with a bound near its optimum.</summary>
    private const long LongDollsEachSearch = 6;

    private readonly Scratch scratch = new();
    private readonly ForcedLink forced = new(table);

    /// <summary>By link of the table. Between searches they are all 0.</summary>
    private readonly double[] tableWeights = new double[table.LinkCount];

    public BlockAnswer Best(Block block, double[] weights, long mostSteps, ref RandomStream random)
    {
        if (block.Carriers.Length > 1)
        {
            long arrangeFor = Math.Min(SearchPlan.LongSearch, ArrangingEachCubedCarrier * (long)Math.Pow(block.Carriers.Length, 3));
            var effort = new Effort(arrangeFor, mostSteps, mostSteps / LongDollsEachSearch);
            return Search(block, block.Carriers, null, weights, effort, ref random).Answer;
        }

        double most = weights.DefaultIfEmpty().Max();
        return most > 0 ? new BlockAnswer([Array.IndexOf(weights, most)], most, weights.Length) : new BlockAnswer([], 0, weights.Length);
    }

    /// <summary>Searches along a new order of the carriers, which it returns without those that have no weight.</summary>
    public (BlockAnswer Answer, Carrier[] Order) TryOrder(Block block, double[] weights, Effort effort, ref RandomStream random) =>
        Search(block, block.Carriers, null, weights, effort, ref random);

    /// <summary>The best of the other carriers of an order from <see cref="TryOrder"/>, while a link of the table is on at full power and must hold.</summary>
    public BlockAnswer BestBeside(int link, Block block, Carrier[] order, double[] weights, Effort effort)
    {
        forced.Force(link);
        Carrier[] others = Array.FindAll(order, carrier => carrier.Cell != table[link].Cell);
        var unused = default(RandomStream);
        return others.Length == 0 ? new BlockAnswer([], 0, 0) : Search(block, others, forced, weights, effort with { ArrangeFor = null }, ref unused).Answer;
    }

    /// <summary>Adds to a set every link of its cells that holds while they are on, where each cell may choose among those by itself.</summary>
    public BlockAnswer Widen(Block block, BlockAnswer answer)
    {
        if (table.Rules.PowerControl || (table.HasSharedUsers && answer.Links.Length > 1))
        {
            return answer;
        }

        int[] cellsOn = Array.ConvertAll(answer.Links, link => block.Carriers[block.CarrierOfLink[link]].Cell);
        List<int> holding = [];
        for (int i = 0; i < block.Links.Length; i++)
        {
            ref readonly Link link = ref table[block.Links[i]];
            if (cellsOn.Contains(link.Cell) && (answer.Links.Contains(i) || Holds(link, cellsOn)))
            {
                holding.Add(i);
            }
        }

        return new BlockAnswer([.. holding], answer.Bound, answer.Steps + (2L * block.Links.Length * cellsOn.Length));
    }

    /// <summary>Each carrier takes one link at most.</summary>
    private static double SumOfHeaviest(Block block, double[] weights)
    {
        var heaviest = new double[block.Carriers.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            heaviest[block.CarrierOfLink[i]] = Math.Max(heaviest[block.CarrierOfLink[i]], weights[i]);
        }

        return heaviest.Sum();
    }

    private (BlockAnswer Answer, Carrier[] Order) Search(Block block, Carrier[] carriers, ISurroundings? surroundings, double[] weights, Effort effort, ref RandomStream random)
    {
        using Scratch.Loan loan = scratch.Lend();
        var pacer = new Pacer(control, control.StepsLeft);
        for (int i = 0; i < weights.Length; i++)
        {
            tableWeights[block.Links[i]] = weights[i];
        }

        Subproblem? problem = SubproblemBuilder.BuildReweighted(table, carriers, surroundings, tableWeights, scratch, pacer);
        foreach (int link in block.Links)
        {
            tableWeights[link] = 0;
        }

        if (problem is null)
        {
            return (new BlockAnswer([], SumOfHeaviest(block, weights), pacer.Steps), carriers);
        }

        var solver = new SubproblemSolver(problem, scratch, control, pacer.Steps, Division.ByCarrier) { StepsEachDoll = effort.StepsEachDoll };
        if (effort.ArrangeFor is long steps)
        {
            solver.Arrange(steps, ref random);
        }

        SearchResult result = solver.Solve(effort.Steps);
        List<int> links = [];
        for (int carrier = 0; carrier < carriers.Length; carrier++)
        {
            if (result.Options[carrier] >= 0)
            {
                links.Add(block.NumberOf(result.ChoiceFor(carrier).Link));
            }
        }

        Carrier[] order = [.. solver.Plan.Order.ToArray().Select(item => carriers[item.Carrier])];
        return (new BlockAnswer([.. links], result.Bound ?? SumOfHeaviest(block, weights), solver.Steps), order);
    }

    private bool Holds(in Link link, int[] cellsOn)
    {
        double load = 0;
        for (int i = 0; i < cellsOn.Length && load <= link.Budget; i++)
        {
            int cell = cellsOn[i];
            load += cell == link.Cell ? 0 : link.LoadFromCell(cell, table);
        }

        return load <= link.Budget;
    }
}
