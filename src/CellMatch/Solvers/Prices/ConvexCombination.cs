namespace CellMatch.Solvers.Prices;

/// <summary>The answers found for a block so far. A combination of them stands in for the block between searches.</summary>
/// <param name="carrierOfLink">The carrier of each of the block's links.</param>
internal sealed class ConvexCombination(int[] carrierOfLink)
{
    private const int IdleRoundsAllowed = 80;

    private readonly List<Family> families = [];
    private readonly List<int> picked = [];

    /// <summary>Their shares sum to 1. The first is the empty set.</summary>
    public List<BlockSolution> Solutions { get; } = [new BlockSolution([]) { Share = 1 }];

    /// <summary>Every link that a solution has or may come to have, in rising order.</summary>
    public int[] Support { get; private set; } = [];

    /// <summary>Takes in links, in rising order, of which any one for each carrier hold together; and forgets what has long been of no use.</summary>
    public void Learn(int[] links)
    {
        families.ForEach(family => family.IdleRounds++);
        _ = families.RemoveAll(family => family.IdleRounds > IdleRoundsAllowed || family.Links.AsSpan().SequenceEqual(links));
        families.Add(new Family(links));
        _ = Solutions.RemoveAll(solution => solution.Share == 0 && solution.Links.Length > 0);
        var isSupport = new bool[carrierOfLink.Length];
        foreach (int[] known in Solutions.Select(solution => solution.Links).Concat(families.Select(family => family.Links)))
        {
            foreach (int link in known)
            {
                isSupport[link] = true;
            }
        }

        Support = [.. Enumerable.Range(0, isSupport.Length).Where(link => isSupport[link])];
    }

    /// <summary>Adds the best solution that any family gives under these weights, and returns the steps that it took.</summary>
    public long AddBestSolution(double[] weights)
    {
        Family? best = null;
        double most = 0;
        long steps = 50 + (5 * Solutions.Count);
        foreach (Family family in families)
        {
            double value = Pick(family, weights);
            steps += 10 + (3 * family.Links.Length);
            if (value > most)
            {
                best = family;
                most = value;
            }
        }

        if (best is not null)
        {
            best.IdleRounds = 0;
            _ = Pick(best, weights);
            int[] links = [.. picked];
            if (!Solutions.Exists(solution => solution.Links.AsSpan().SequenceEqual(links)))
            {
                Solutions.Add(new BlockSolution(links));
            }
        }

        return steps;
    }

    /// <summary>Lists each carrier's heaviest link in a family, if it has weight, and returns their sum.</summary>
    private double Pick(Family family, double[] weights)
    {
        picked.Clear();
        double total = 0;
        int[] links = family.Links;
        for (int i = 0; i < links.Length;)
        {
            int heaviest = links[i];
            int carrier = carrierOfLink[heaviest];
            for (; i < links.Length && carrierOfLink[links[i]] == carrier; i++)
            {
                heaviest = weights[links[i]] > weights[heaviest] ? links[i] : heaviest;
            }

            if (weights[heaviest] > 0)
            {
                picked.Add(heaviest);
                total += weights[heaviest];
            }
        }

        return total;
    }

    private sealed class Family(int[] links)
    {
        public int[] Links { get; } = links;

        public int IdleRounds { get; set; }
    }
}
