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
        OfLearning(Count("rounds", row => row.Solution!.Learning?.Rounds)),
        OfLearning(Count("messages", row => row.Solution!.Learning?.Messages)),
        OfLearning(List("convergence", Subject.Other, row => row.Places(row.Solution!.Learning?.ObjectiveByRound.Count ?? 0), Prefixed(
            "round_", [NetworkIndex, Amount("objective", row => row.Solution!.Learning!.ObjectiveByRound[row.Place])])) with { IsBare = true }),
        Assignments,
        Protected,
        Unserved,
    ];

    private static double Unused(Network network, LinkReport link) => Math.Max(0, network.CellPower[link.Cell] - link.TransmitPower.Milliwatts);

    private static Field OfLearning(Field field) =>
        field with { Outputs = Outputs.Json | Outputs.Arrays, When = result => result.Solution!.Learning is not null, IsRead = false };

    private static Row[] UnservedRows(Row row)
    {
        IReadOnlyList<UnservedUser> users = row.Solution!.Unserved;
        return Row.Each(users.Count, place => row with { User = users[place].User, Reason = (int)users[place].Reason });
    }
}
