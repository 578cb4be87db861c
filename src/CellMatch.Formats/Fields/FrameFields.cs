using CellMatch.Frames;
using static CellMatch.Formats.Fields.CommonFields;

namespace CellMatch.Formats.Fields;

/// <summary>The one list of the fields of a frame, in the order of JSON.</summary>
internal static class FrameFields
{
    public static readonly Field Goal = new("goal", Measure.Choice)
    {
        Choices = [.. GoalNames.All],
        Number = row => (int)row.Frame!.Goal,
        IsRead = false,
    };

    public static readonly Field Assignments = List("assignments", Subject.Link, row => row.With(row.Frame!.LinksOf(row.Frame.Slots[row.Place])), Link);

    public static readonly Field Slots = List("slots", Subject.Slot, row => row.Places(row.Frame!.Slots.Count),
    [
        NetworkIndex with { FlatName = "slot_network_index" },
        NetworkIndex with { Column = "slot", Number = row => row.Place < 0 ? null : row.Place, Outputs = Outputs.Table },
        Length("repeat"),
        Length("share"),
        Amount("slot_length", row => row.Frame!.Slots[row.Place].Length) with { Outputs = Outputs.Arrays | Outputs.Python, Fill = 0, IsRead = false },
        Assignments,
    ]);

    public static readonly Field Users = List("users", Subject.ServedUser, row => [.. row.Frame!.Users.Select(user => row with { User = user.User })],
    [
        .. Prefixed("served_", [NetworkIndex, UserIndex, UserId]),
        Amount("demand", row => row.User < 0 ? null : row.Result.Network.Users[row.User].Demand) with { Label = "demand" },
        Amount("throughput", row => row.Service?.Throughput) with
        {
            Label = "throughput",
            Fill = 0,
            Truth = row => row.Service?.Throughput ?? 0,
            Slack = row => row.Result.ThroughputError * (row.Service?.Throughput ?? 0),
        },
        Share("longest_wait", row => row.Service?.LongestWait) with { Label = "longest wait", Slack = row => row.Result.LengthError },

        // Only a search could confirm a price. ClaimCheck tests what it can of them.
        Amount("price", row => row.Service?.Price) with { Label = "price", Format = "0.####", Fill = 0, Truth = _ => null },
        Amount("baseline_throughput", row => row.Result.Baseline?.Throughputs[row.User]) with
        {
            Label = "baseline",
            Outputs = Outputs.Json | Outputs.Python,
            Fill = 0,
        },
    ]);

    public static readonly Field Cells = List("cells", Subject.Cell, row => [.. row.Frame!.Cells.Select(cell => row with { Cell = cell.Cell })],
    [
        .. Prefixed("load_", [NetworkIndex, CellIndex, CellId]),
        .. Prefixed("cell_",
        [
            Share("load", row => row.Load?.Load) with { Label = "load", Format = "0.##%", Slack = row => 2 * row.Result.LengthError },
            Count("users", row => row.Load?.UsersServed ?? 0) with { Label = "users", Outputs = Outputs.Json },
        ]),
    ]);

    public static readonly Field UnusedCells = List("unused_cells", Subject.Cell, row => CellRows(row, row.Frame!.UnusedCells), [CellId]) with
    {
        Outputs = Outputs.Json,
        IsBare = true,
    };

    public static readonly Field LeftOut = List(
        "left_out", Subject.UnservedUser, row => [.. row.Frame!.LeftOut.Select(user => row.Unserved(user.User, ResultWords.Of(user.Reason)))],
        Prefixed("left_out_", [NetworkIndex, UserIndex, UserId, Reason with { Column = "left_out" }]));

    public static readonly Field[] All =
    [
        CommonFields.Version, CommonFields.Network, Goal, Status, CommonFields.Algorithm, Objective, Bound, Gap, Served,
        Share("jain", row => row.Frame?.Jain) with { Slack = row => 4 * row.Result.ThroughputError },
        Words("linear_solver", row => row.Frame!.LinearSolver.Name).Only(Outputs.All & ~Outputs.Table),
        Amount("price_bound", row => row.Frame!.BoundOfPrices) with { Outputs = Outputs.Python, IsRead = false },
        SolveSeconds, StoppedBy, CommonFields.Rules, Slots, Users, Cells, UnusedCells,
        Bottleneck("users", row => [.. row.Frame!.BottleneckUsers.Select(user => row with { User = user })], [NetworkIndex, UserIndex, UserId]),
        Bottleneck("cells", row => CellRows(row, row.Frame!.BottleneckCells), [NetworkIndex with { FlatName = "cell_network_index" }, CellIndex, CellId]),
        Protected, LeftOut,
        Group("baseline", Subject.Baseline, Prefixed("baseline_",
        [
            Amount("objective", row => row.Result.Baseline?.Objective),
            Count("starved", row => row.Result.Baseline?.Starved),
            Share("jain", row => row.Result.Baseline?.Jain).Only(Outputs.Json),
            Flag("keeps_protected", row => row.Result.Baseline?.KeepsProtected).Only(Outputs.Json),
        ])) with { Outputs = Outputs.Json | Outputs.Arrays, When = result => result.Baseline is not null, Always = Outputs.Arrays },
    ];

    private static Field Length(string key) => new(key, Measure.Amount)
    {
        Number = row => row.Place >= 0 && key == ResultWords.LengthOf(row.Frame!.Goal) ? row.Frame.Slots[row.Place].Length : null,
        Outputs = Outputs.Json | Outputs.Table,
        When = result => key == ResultWords.LengthOf(result.Frame!.Goal),
        Always = Outputs.Table,
        Store = (result, length) => result.Frame!.Lengths[^1] = length,
    };

    private static Field Bottleneck(string members, Func<Row, Row[]> rows, Field[] parts)
    {
        Field list = List("bottleneck_" + members, Subject.Other, rows, Prefixed("bottleneck_", parts));
        return list with { Outputs = Outputs.Json | Outputs.Arrays, IsBare = true, IsRead = false };
    }

    private static Row[] CellRows(Row row, IReadOnlyList<int> cells) => [.. cells.Select(cell => row with { Cell = cell })];
}
