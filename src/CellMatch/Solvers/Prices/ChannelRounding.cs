using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>
/// Turns the combination of a block that has every cell into an answer on several channels, at full power. Each channel draws a solution
/// by its share, and is then solved again for the users that the others leave. Where the prices' bound is tight, the combination is made
/// of an optimum's channels, which a search of one or two channels at a time seldom finds.
/// </summary>
internal sealed class ChannelRounding(Job job, Block block)
{
    private const int Sweeps = 2;

    private readonly LinkTable table = job.Table;
    private readonly int[][] linksOfChannel = new int[job.Table.Channels][];
    private readonly int[] takers = new int[job.Table.UserCount];
    private readonly double[] weights = new double[block.Links.Length];
    private readonly BlockSearch search = new(job.Table, job.Control);

    /// <summary>Offers one answer to the incumbent, and returns the steps that it took.</summary>
    public long OfferTo(Incumbent incumbent, ref RandomStream random)
    {
        long steps = 0;
        for (int channel = 0; channel < table.Channels; channel++)
        {
            Take(channel, Draw(ref random));
            steps += 10L * block.Combination.Solutions.Count * block.Carriers.Length;
        }

        for (int turn = 0; turn < Sweeps * table.Channels; turn++)
        {
            if (job.Control.IsInterrupted || steps > job.Control.StepsLeft)
            {
                return steps;
            }

            steps += SolveAgain(turn % table.Channels, ref random);
        }

        Choice[] choices = [.. Choices()];
        _ = incumbent.TryImprove(choices);
        return steps + (50L * choices.Length);
    }

    private ref readonly Link LinkOf(int number) => ref table[block.Links[number]];

    private void Take(int channel, int[] links)
    {
        linksOfChannel[channel] = links;
        Array.ForEach(links, link => takers[LinkOf(link).User]++);
    }

    /// <summary>A solution by its share, and far less readily the more of its users are taken.</summary>
    private int[] Draw(ref RandomStream random)
    {
        const double EachClash = 0.05;
        int[] drawn = [];
        double total = 0;
        foreach (BlockSolution solution in block.Combination.Solutions)
        {
            double chance = solution.Share * Math.Pow(EachClash, solution.Links.Count(link => takers[LinkOf(link).User] > 0));
            total += chance;
            if (random.NextDouble() * total < chance)
            {
                drawn = solution.Links;
            }
        }

        return drawn;
    }

    private long SolveAgain(int channel, ref RandomStream random)
    {
        Array.ForEach(linksOfChannel[channel], link => takers[LinkOf(link).User]--);
        for (int link = 0; link < weights.Length; link++)
        {
            weights[link] = takers[LinkOf(link).User] > 0 ? 0 : LinkOf(link).Weight;
        }

        long mostSteps = Math.Min(4 * block.SearchSteps, job.Control.StepsLeft / table.Channels);
        BlockAnswer answer = search.Best(block, weights, mostSteps, ref random);
        Take(channel, answer.Links);
        return answer.Steps + (2L * weights.Length);
    }

    private IEnumerable<Choice> Choices()
    {
        for (int channel = 0; channel < table.Channels; channel++)
        {
            Dictionary<int, int> linkOfCell = linksOfChannel[channel].ToDictionary(link => LinkOf(link).Cell, link => block.Links[link]);
            for (int cell = 0; cell < table.CellCount; cell++)
            {
                yield return new Choice(new Carrier(cell, channel), linkOfCell.GetValueOrDefault(cell, -1), 1);
            }
        }
    }
}
