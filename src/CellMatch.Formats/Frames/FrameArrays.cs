using CellMatch.Formats.Arrays;
using CellMatch.Frames;

namespace CellMatch.Formats.Frames;

/// <summary>Lays frames out as the variables that docs/frames.md lists.</summary>
internal sealed class FrameArrays(IReadOnlyList<Frame> frames, int indexBase)
    : ArrayLayout<Frame>(frames, indexBase, frame => frame.Network, frame => frame.Rules)
{
    /// <summary>The variables, each made when it is reached.</summary>
    public static IEnumerable<ResultVariable> Of(IReadOnlyList<Frame> frames, int indexBase)
    {
        var arrays = new FrameArrays(frames, indexBase);
        return arrays.Summary().Concat(arrays.RulesInUse()).Concat(arrays.Slots()).Concat(arrays.Links("protected_", frame => frame.ProtectedLinks))
            .Concat(arrays.Users()).Concat(arrays.Cells());
    }

    private IEnumerable<ResultVariable> Summary() =>
    [
        .. Header(),
        PerNetwork("goal", frame => GoalNames.Of(frame.Goal)),
        PerNetwork("goal_index", frame => (int)frame.Goal + IndexBase),
        PerNetwork("status", frame => ResultWords.Of(frame.Status)),
        PerNetwork("algorithm", frame => frame.Algorithm),
        PerNetwork("objective", frame => frame.Objective),
        PerNetwork("bound", frame => frame.Bound),
        PerNetwork("gap", frame => frame.Gap),
        PerNetwork("served", frame => (long)frame.Users.Count),
        PerNetwork("jain", frame => frame.Jain),
        PerNetwork("baseline_objective", frame => frame.Baseline?.Objective ?? double.NaN),
        PerNetwork("baseline_starved", frame => (long)(frame.Baseline?.Starved ?? 0)),
        PerNetwork("solve_seconds", frame => frame.SolveSeconds),
    ];

    // Slots are numbered through the whole batch, so that slot_index always indexes slot_length.
    private IEnumerable<ResultVariable> Slots()
    {
        var slots = Rows(frame => frame.Slots);
        yield return Column("slot_network_index", slots, row => row.Index + IndexBase);
        yield return Column("slot_length", slots, row => row.Item.Length);
        yield return Column("slot_index", [.. slots.SelectMany((row, at) => Enumerable.Repeat(at, row.Item.Assignments.Count))], at => at + IndexBase);
        foreach (ResultVariable variable in Links("", frame => frame.Slots.SelectMany(frame.LinksOf)))
        {
            yield return variable;
        }
    }

    private IEnumerable<ResultVariable> Users()
    {
        var served = Rows(frame => frame.Users);
        var leftOut = Rows(frame => frame.LeftOut);
        return
        [
            .. UserColumns("served_", served, user => user.User),
            Column("demand", served, row => row.Network.Users[row.Item.User].Demand),
            Column("throughput", served, row => row.Item.Throughput),
            Column("longest_wait", served, row => row.Item.LongestWait),
            Column("price", served, row => row.Item.Price),
            .. UserColumns("bottleneck_", Rows(frame => frame.BottleneckUsers), user => user),
            .. UserColumns("left_out_", leftOut, user => user.User),
            Column("left_out_reason", leftOut, row => ResultWords.Of(row.Item.Reason)),
        ];
    }

    private IEnumerable<ResultVariable> Cells()
    {
        var cells = Rows(frame => frame.Cells);
        var bottleneck = Rows(frame => frame.BottleneckCells);
        yield return Column("load_network_index", cells, row => row.Index + IndexBase);
        yield return Column("load_cell_index", cells, row => row.Item.Cell + IndexBase);
        yield return Column("load_cell_id", cells, row => row.Network.Cells[row.Item.Cell].Id);
        yield return Column("cell_load", cells, row => row.Item.Load);
        yield return Column("bottleneck_cell_network_index", bottleneck, row => row.Index + IndexBase);
        yield return Column("bottleneck_cell_index", bottleneck, row => row.Item + IndexBase);
        yield return Column("bottleneck_cell_id", bottleneck, row => row.Network.Cells[row.Item].Id);
    }
}
