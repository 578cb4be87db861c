using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Prices;

/// <summary>The heaviest way to give a user of its own to every cell of several <see cref="CellSet"/>s, under weights by the block's numbers.</summary>
internal sealed class SetMatching
{
    private readonly Matching matching;
    private readonly int[] firstPlace, firstLane, links, users, chosen;
    private readonly double[] shifted;
    private readonly ulong[] all;

    /// <summary>What is added to every weight, since the matching takes none below 0.</summary>
    private readonly double shift;
    private readonly List<int> places = [];

    public SetMatching(LinkTable table, Block block, CellSet[] sets, double[] weights)
    {
        int[][] cells = [.. sets.SelectMany(set => set.Links).Select(own => own.OrderByDescending(link => weights[link]).ToArray())];
        firstPlace = Starts(sets.Select(set => set.Links.Length));
        firstLane = Starts(cells.Select(own => own.Length));
        links = [.. cells.SelectMany(own => own)];
        shift = Math.Max(0, -weights.Min());
        shifted = Array.ConvertAll(links, link => weights[link] + shift);
        var numbering = new Numbering(table.UserCount, Scratch.None);
        users = Array.ConvertAll(links, link => numbering.FindOrAdd(table[block.Links[link]].User));
        all = Scratch.None.Filled((links.Length / Lanes.PerWord) + 1, ulong.MaxValue);
        chosen = new int[block.Carriers.Length * table.Channels];
        matching = new Matching(chosen.Length, numbering.Count, Scratch.None);
    }

    /// <summary>The steps of the last <see cref="Solve"/>.</summary>
    public long Steps => 30 + matching.Steps;

    /// <summary>The weight for the sets of these numbers, which may repeat; minus infinity if some cell must go without.</summary>
    public double Solve(List<int> sets)
    {
        places.Clear();
        foreach (int set in sets)
        {
            for (int place = firstPlace[set]; place < firstPlace[set + 1]; place++)
            {
                places.Add(place);
            }
        }

        double total = matching.Solve(new Matching.Choices(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(places), firstLane, all, users, shifted), chosen);
        return total < 0 ? double.NegativeInfinity : total - (shift * places.Count);
    }

    /// <summary>The links that the last <see cref="Solve"/> chose, set after set.</summary>
    public int[] Chosen() => Array.ConvertAll(chosen[..places.Count], lane => links[lane]);

    private static int[] Starts(IEnumerable<int> counts)
    {
        List<int> starts = [0];
        foreach (int count in counts)
        {
            starts.Add(starts[^1] + count);
        }

        return [.. starts];
    }
}
