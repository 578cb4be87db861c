using CellMatch.Declarations;
using CellMatch.Formats.Claims;
using static CellMatch.Formats.Fields.CommonFields;

namespace CellMatch.Formats.Fields;

/// <summary>The one list of the fields of a slot's result, in the order of JSON.</summary>
internal static class SlotFields
{
    public static readonly Field Assignments = List("assignments", Subject.Link, row => row.With(row.Solution!.Links), Link);

    public static readonly Field Unserved = List(
        "unserved", Subject.UnservedUser, UnservedRows, Prefixed("unserved_", [NetworkIndex, UserIndex, UserId, Reason]))
        .Only(Outputs.Json | Outputs.Arrays);

    public static readonly Field Changes = OfStart(List("changes", Subject.Other, ChangeRows, Prefixed("change_",
    [
        NetworkIndex, UserIndex, UserId,
        .. CellOfChange("from", change => change.From),
        .. CellOfChange("to", change => change.To),
    ])));

    public static readonly Field[] All =
    [
        CommonFields.Version, CommonFields.Network, Status, CommonFields.Algorithm, Objective, Bound, Gap, Served, SolveSeconds, StoppedBy, CommonFields.Rules,
        Amount("sum_rate", row => row.Solution!.SumRate) with
        {
            Label = "Sum of the rates",
            Outputs = Outputs.Json | Outputs.Arrays,
            Needs = RuleKeys.Rate,
            Truth = row => row.Result.Links?.Sum(link => link.Rate ?? 1),
        },
        Amount("power_saved_mw", row => row.Result.Links?.Sum(link => Unused(row.Result.Network, link))) with
        {
            Outputs = Outputs.Json | Outputs.Arrays,
            When = result => result.Rules.PowerControl,
            Slack = row => Rounding.SixDigits * row.Result.Links!.Sum(link => link.TransmitPower.Milliwatts),
        },
        Flag("is_widest", row => row.Solution!.IsWidest) with
        {
            Outputs = Outputs.Json | Outputs.Arrays,
            When = result => result.Solution?.IsWidest is not null,
            IsRead = false,
        },
        OfLearning(Count("rounds", row => row.Solution!.Learning?.Rounds)),
        OfLearning(Count("messages", row => row.Solution!.Learning?.Messages)),
        OfLearning(List("convergence", Subject.Other, row => row.Places(row.Solution!.Learning?.ObjectiveByRound.Count ?? 0), Prefixed(
            "round_", [NetworkIndex, Amount("objective", row => row.Solution!.Learning!.ObjectiveByRound[row.Place])])) with { IsBare = true }),
        OfStart(Amount("start_objective", row => row.Solution!.Start?.Objective)),
        OfStart(Count("start_links_gone", row => row.Solution!.Start?.LinksGone)),

        // Stored files have no start, so verify takes these two on trust, and holds the objective to them.
        OfStart(Amount("handover_cost", row => row.Solution!.Start?.HandoverCost), (result, cost) => result.HandoverCost = cost) with { Range = (0, Decibels.LinearLimit) },
        OfStart(Count("new_links", row => row.Solution!.Start?.NewLinks), (result, count) => result.NewLinks = (int)count) with { Range = (0, int.MaxValue) },
        Assignments,
        Protected,
        Unserved,
        Changes,
    ];

    private static double Unused(Network network, LinkReport link) => Math.Max(0, network.CellPower[link.Cell] - link.TransmitPower.Milliwatts);

    private static Field OfLearning(Field field) =>
        field with { Outputs = Outputs.Json | Outputs.Arrays, When = result => result.Solution!.Learning is not null, IsRead = false };

    private static Field OfStart(Field field, Action<Results.StoredResult, double>? store = null) => field with
    {
        Outputs = store is null ? Outputs.Json | Outputs.Arrays : Outputs.Files,
        When = result => result.Solution?.Start is not null,
        IsRead = store is not null,
        Store = store,
    };

    /// <summary>One end of a change: its id in JSON, and in arrays its index, which is one below the first for no cell.</summary>
    private static Field[] CellOfChange(string key, Func<LinkChange, int?> cellOf)
    {
        int? CellOf(Row row) => cellOf(row.Solution!.Start!.Changes[row.Place]);
        return
        [
            CellIndex with { FlatName = key + "_index", Number = row => CellOf(row) ?? -1 },
            CellId with { Key = key, Label = key, Outputs = Outputs.Json, Text = row => CellOf(row) is int cell ? row.Result.Network.Cells[cell].Id : null },
        ];
    }

    private static Row[] ChangeRows(Row row)
    {
        IReadOnlyList<LinkChange> changes = row.Solution!.Start?.Changes ?? [];
        return Row.Each(changes.Count, place => row with { Place = place, User = changes[place].User });
    }

    private static Row[] UnservedRows(Row row)
    {
        IReadOnlyList<UnservedUser> users = row.Solution!.Unserved;
        return Row.Each(users.Count, place => row with { User = users[place].User, Reason = (int)users[place].Reason });
    }
}
