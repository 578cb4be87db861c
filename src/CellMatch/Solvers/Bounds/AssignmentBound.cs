using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Bounds;

/// <summary>
/// Every answer is a matching of carriers and users, so the heaviest matching that ignores interference bounds it. That is nearly exact
/// at thresholds far below 0 dB, where carriers compete for users and hardly disturb each other.
/// </summary>
internal static class AssignmentBound
{
    private const int MostCarriers = 1024;

    /// <summary>The most carriers times links, which is about what the matching may cost.</summary>
    private const long MostWork = 200_000_000;

    public static Subsolver<SolveState> Subsolver { get; } = new("assignment", Role.Setup, Run)
    {
        Applies = state => state.HasLinkWeights && (state.Table.HasSharedUsers || state.Table.Channels > 1),
    };

    /// <summary>Infinite if the network is too large.</summary>
    public static double Of(LinkTable table, int[] cells, RunControl control, Pacer pacer) => Match(table, cells, _ => true, control, pacer).Weight;

    /// <summary>The heaviest matching of links that hold with all these cells on at full power. Guards aside, it is an answer.</summary>
    private static HashSet<(int User, int Cell)> WithAllOn(LinkTable table, int[] cells, RunControl control, Pacer pacer)
    {
        var transmit = new double[table.CellCount];
        Array.ForEach(cells, cell => transmit[cell] = table.Network.CellPower[cell]);
        return [.. Match(table, cells, Holds, control, pacer).Links.Select(link => (table[link].User, table[link].Cell))];

        bool Holds(int link) => !pacer.Tick(table.Network.Gains.HeardCells(table[link].User).Length / 4) && table.LoadOn(table[link], transmit) <= table[link].Budget;
    }

    private static IEnumerable<Turn> Run(SolveState state)
    {
        var pacer = new Pacer(state.Control);
        if (state.Best.Tighten(Of(state.Table, state.Cells, state.Control, pacer)) && state.Table.Channels == 1)
        {
            MatchHeaviestCells(state, pacer);
        }

        yield return pacer.Steps;
    }

    /// <summary>Where cells compete for users, a good answer is a matching with most of them on. The lightest may not be worth their interference.</summary>
    private static void MatchHeaviestCells(SolveState state, Pacer pacer)
    {
        const int Parts = 4;
        int[] heaviestFirst = [.. state.Cells.OrderByDescending(cell => CountingBound.HeaviestLink(state.Table, cell))];
        double before = -1;
        for (int parts = Parts; parts > 0 && state.Best.Value > before && !state.IsOver; parts--)
        {
            before = state.Best.Value;
            int[] on = heaviestFirst[..(heaviestFirst.Length * parts / Parts)];
            LinkRanking ranking = Rankings.Favouring(WithAllOn(state.Table, on, state.Control, pacer));
            state.Best.Offer(GreedyAlgorithm.Admit(state.Job, ranking, pacer));
        }
    }

    private static (double Weight, int[] Links) Match(LinkTable table, int[] cells, Func<int, bool> isUsable, RunControl control, Pacer pacer)
    {
        long carrierCount = (long)cells.Length * table.Channels;
        long links = cells.Sum(cell => table.EndOfEssential(cell) - table.FirstLink(cell)) * (long)table.Channels;
        if (carrierCount > MostCarriers || carrierCount * links > Math.Min(MostWork, control.StepsLeft))
        {
            return (double.PositiveInfinity, []);
        }

        var matching = new OpenMatching((int)carrierCount, (int)links, table.UserCount, Scratch.None);
        List<int> linkOfOption = [];
        foreach (Carrier carrier in Carrier.Every(cells, table.Channels))
        {
            foreach (int link in HeaviestFirst(table, carrier.Cell).Where(isUsable))
            {
                matching.Add(table[link].User, table[link].Weight);
                linkOfOption.Add(link);
            }

            matching.CloseCarrier();
        }

        int[] carriers = [.. Enumerable.Range(0, (int)carrierCount)];
        double bound = matching.Solve(carriers, Scratch.None.Filled((matching.LaneCount / Lanes.PerWord) + 1, ulong.MaxValue), control);
        pacer.Count(matching.Steps + (50 * links));
        if (bound < 0)
        {
            return (double.PositiveInfinity, []);
        }

        var options = new int[carrierCount];
        matching.Record(carriers, options);
        return (bound, [.. options.Where(option => option >= 0).Select(option => linkOfOption[option])]);
    }

    private static IEnumerable<int> HeaviestFirst(LinkTable table, int cell) =>
        Enumerable.Range(table.FirstLink(cell), table.EndOfEssential(cell) - table.FirstLink(cell)).OrderByDescending(link => table[link].Weight);
}
