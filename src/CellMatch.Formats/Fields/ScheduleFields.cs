using System.Globalization;
using CellMatch.Declarations;
using static CellMatch.Formats.Fields.CommonFields;

namespace CellMatch.Formats.Fields;

/// <summary>The one list of the fields of a schedule, in the order of JSON. It has no timings, so the same run gives the same bytes.</summary>
internal static class ScheduleFields
{
    public static readonly Field Users = Shares("users", schedule => schedule.Users, (network, user) => network.Users[user].Id);

    public static readonly Field Cells = Shares("cells", schedule => schedule.Cells, (network, cell) => network.Cells[cell].Id);

    public static readonly Field Slots = List("slots", Subject.Slot, row => row.Places(row.Schedule.Slots.Count),
    [
        NetworkIndex with { Column = "slot", Number = row => row.Place, Outputs = Outputs.Table },
        Status with { Number = row => (int)SlotOf(row).Status },
        Amount("objective", row => SlotOf(row).Objective).Only(Outputs.Json),
        Amount("bound", row => SlotOf(row).Bound).Only(Outputs.Json),
        Count("served", row => SlotOf(row).Links.Count),
        List("assignments", Subject.Link, row => row.With(SlotOf(row).Links), Link),
    ]);

    public static readonly Field[] All =
    [
        CommonFields.Version,
        .. InJson(
            CommonFields.Algorithm,
            Words("fairness", row => row.Schedule.Options.Fairness.ToString().ToLowerInvariant()),
            Count("window", row => row.Schedule.Options.Window),
            Words("fading", row => row.Schedule.Options.Fading.Name),
            Amount("rician_k_db", row => row.Schedule.Options.Fading.Factor?.Db) with { When = result => result.Schedule!.Options.Fading.Factor is not null },

            // A seed may have more digits than a double.
            new("seed", Measure.Count) { Text = row => row.Schedule.Options.Solve.Seed.ToString(CultureInfo.InvariantCulture) }),
        CommonFields.Rules with { Parts = Array.ConvertAll(CommonFields.Rules.Parts, rule => rule.Always == Outputs.None ? rule : rule.Only(Outputs.Json)) },
        .. InJson(
            Flag("interrupted", row => row.Schedule.Interrupted),
            Amount("mean_served", row => row.Schedule.MeanServed),
            Count("outage_slots", row => row.Schedule.OutageSlots),
            Share("jain_users", row => row.Schedule.JainUsers),
            Share("jain_cells", row => row.Schedule.JainCells),
            Count("longest_wait", row => row.Schedule.LongestWait),
            Amount("mean_sum_rate", row => row.Schedule.MeanSumRate) with { Needs = RuleKeys.Rate },
            Share("jain_throughput", row => row.Schedule.JainThroughput) with { Needs = RuleKeys.Rate },
            Users,
            Cells),
        Slots,
    ];

    private static ScheduledSlot SlotOf(Row row) => row.Schedule.Slots[row.Place];

    private static Field[] InJson(params Field[] fields) => Array.ConvertAll(fields, field => field.Only(Outputs.Json));

    private static Field Shares(string key, Func<Schedule, IReadOnlyList<ServiceShare>> sharesOf, Func<Network, int, string> idOf)
    {
        return List(key, Subject.Other, row => row.Places(sharesOf(row.Schedule).Count),
        [
            Words("id", row => idOf(row.Result.Network, Of(row).Index)) with { Label = key[..^1] },
            Count("links", row => Of(row).Links) with { Label = "links" },
            Share("share", row => Of(row).Share) with { Label = "share", Format = "0.0%" },
            Count("longest_wait", row => Of(row).LongestWait) with { Label = "longest wait" },
            Amount("throughput", row => Of(row).Throughput) with { Label = "throughput", When = result => result.Rules.Rate is not null },
        ]);

        ServiceShare Of(Row row) => sharesOf(row.Schedule)[row.Place];
    }
}
