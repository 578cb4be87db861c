using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>Closes the gap that prices leave on a few cells with several channels, at full power, by trying a set of cells for each channel.</summary>
/// <remarks>
/// Under a <see cref="LagrangianBound"/> of one block with every cell, an answer is worth at most the prices' sum plus what its links weigh in the
/// block. So each channel of a better answer has one of the few sets that come close to the block's optimum. Channels are alike, so
/// sets are tried in falling order of worth, and a matching of those chosen so far bounds their links.
/// </remarks>
internal sealed class ChannelSearch
{
    private const int MostCells = 18;

    private readonly LinkTable table;
    private readonly Block block;
    private readonly SolveState state;
    private readonly Pacer pacer;
    private readonly CellSet[] sets;
    private readonly SetMatching priced, whole;
    private readonly double prices, unit;
    private readonly List<int> chosen = [];
    private double best;

    private ChannelSearch(LinkTable table, SolveState state, Block block, LagrangianBound lagrangian, double unit, CellSet[] sets, Pacer pacer)
    {
        this.table = table;
        this.state = state;
        this.block = block;
        this.unit = unit;
        this.sets = sets;
        this.pacer = pacer;
        prices = lagrangian.Bound - (table.Channels * lagrangian.BlockBounds[0]);
        priced = new SetMatching(table, block, sets, lagrangian.Weights[0]);
        whole = new SetMatching(table, block, sets, Array.ConvertAll(block.Links, link => table[link].Weight));
    }

    /// <summary>In the Lagrangian bound's unit, a value that every better answer exceeds.</summary>
    private double Cutoff => state.Grid.Cutoff(best) / unit;

    public static bool Suits(LinkTable table, Block[] blocks) =>
        table.Channels > 1 && !table.Rules.PowerControl && blocks is [{ Carriers.Length: <= MostCells }];

    /// <summary>Gives the incumbent the block's best answer, and returns the greater of its value and the value to beat. Null if the steps ran out.</summary>
    public static double? Run(LinkTable table, SolveState state, Block block, LagrangianBound lagrangian, double unit, double toBeat, Pacer pacer)
    {
        double gap = lagrangian.Bound - (state.Grid.Cutoff(toBeat) / unit);
        if (CellSets.Of(table, block, lagrangian.Weights[0], lagrangian.BlockBounds[0] - gap, pacer) is not { } sets)
        {
            return null;
        }

        var search = new ChannelSearch(table, state, block, lagrangian, unit, sets, pacer) { best = toBeat };
        return search.Extend(from: 0, worth: 0) ? search.best : null;
    }

    /// <summary>Tries the sets from this one on for the next channel. False if the steps ran out.</summary>
    private bool Extend(int from, double worth)
    {
        int channelsLeft = table.Channels - chosen.Count;
        for (int set = from; set < sets.Length && prices + worth + (channelsLeft * sets[set].Worth) > Cutoff; set++)
        {
            chosen.Add(set);
            bool goesOn = channelsLeft == 1 ? Finish() : Deepen(set);
            if (!goesOn)
            {
                return false;
            }

            chosen.RemoveAt(chosen.Count - 1);
        }

        return true;
    }

    private bool Deepen(int set)
    {
        double worth = priced.Solve(chosen);
        return !pacer.Tick(priced.Steps) && Extend(set, worth);
    }

    private bool Finish()
    {
        double value = whole.Solve(chosen);
        if (value > best)
        {
            best = value;
            _ = state.Incumbent.TryApply(Choices());
        }

        return !pacer.Tick(whole.Steps);
    }

    private Choice[] Choices()
    {
        Choice[] choices = Array.ConvertAll(Carrier.Every(state.Cells, table.Channels), carrier => new Choice(carrier, -1, 1));
        IEnumerable<int> channels = chosen.SelectMany((set, channel) => Enumerable.Repeat(channel, sets[set].Links.Length));
        foreach (var (number, channel) in whole.Chosen().Zip(channels))
        {
            int link = block.Links[number];
            int at = (channel * state.Cells.Length) + Array.BinarySearch(state.Cells, table[link].Cell);
            choices[at] = choices[at] with { Link = link };
        }

        return choices;
    }
}
