using System.Globalization;
using CellMatch.Declarations;
using static CellMatch.Formats.Fields.CommonFields;

namespace CellMatch.Formats.Fields;

/// <summary>
/// The one list of the fields of a schedule, in the order of JSON. It has no timings, so the same run gives the same bytes. Slots are written as
/// they are finished, so the fields before them, and every condition, may use only the options.
/// </summary>
internal static class ScheduleFields
{
    public static readonly Field Users = Shares("users", schedule => schedule.Users, (network, user) => network.Users[user].Id, OfTraffic(
        Count("arrived", row => QueueOf(row).Arrived) with { Label = "arrived" },
        Count("backlog", row => QueueOf(row).Backlog) with { Label = "backlog" },
        Amount("mean_delay", row => QueueOf(row).MeanDelay ?? double.NaN) with { Label = "mean delay" }));

    public static readonly Field Cells = Shares("cells", schedule => schedule.Cells, (network, cell) => network.Cells[cell].Id, []);

    public static readonly Field Assignments = List(
        "assignments", Subject.Link, row => Row.Each(row.Slot!.Served, place => row.With(row.Slot.Links[place]) with { Place = place }),
        [.. Link, .. OfTraffic(Count("packets", row => row.Link is null ? null : row.Slot!.Packets[row.Place]))]);

    /// <summary>The fields of each slot. A writer is handed the slots one by one.</summary>
    public static readonly Field Slots = Group("slots", Subject.Slot,
    [
        NetworkIndex with { Column = "slot", Number = row => row.Slot!.Index, Outputs = Outputs.Table },
        Status with { Number = row => (int)row.Slot!.Status },
        Amount("objective", row => row.Slot!.Objective).Only(Outputs.Json),
        Amount("bound", row => row.Slot!.Bound).Only(Outputs.Json),
        Count("served", row => row.Slot!.Served),
        .. OfTraffic(Count("arrived", row => row.Slot!.Arrived), Count("backlog", row => row.Slot!.Backlog)),
        Assignments,
    ]);

    public static readonly Field[] All =
    [
        CommonFields.Version,
        .. InJson(
            CommonFields.Algorithm,
            Words("fairness", row => OptionsOf(row).Fairness.ToString().ToLowerInvariant()),
            Count("window", row => OptionsOf(row).Window) with { When = result => result.Scheduling!.Fairness != Fairness.Queue },
            Words("fading", row => OptionsOf(row).Fading.Name),
            Amount("rician_k_db", row => OptionsOf(row).Fading.Factor?.Db) with { When = result => result.Scheduling!.Fading.Factor is not null },

            // A seed may have more digits than a double.
            new("seed", Measure.Count) { Text = row => OptionsOf(row).Solve.Seed.ToString(CultureInfo.InvariantCulture) }),
        CommonFields.Rules with { Parts = Array.ConvertAll(CommonFields.Rules.Parts, rule => rule.Always == Outputs.None ? rule : rule.Only(Outputs.Json)) },
        Slots,
        .. InJson(
            Flag("interrupted", row => row.Schedule.Interrupted),
            Amount("mean_served", row => row.Schedule.MeanServed),
            Count("outage_slots", row => row.Schedule.OutageSlots),
            Share("jain_users", row => row.Schedule.JainUsers),
            Share("jain_cells", row => row.Schedule.JainCells),
            Count("longest_wait", row => row.Schedule.LongestWait),
            Amount("mean_sum_rate", row => row.Schedule.MeanSumRate) with { Needs = RuleKeys.Rate },
            Share("jain_throughput", row => row.Schedule.JainThroughput) with { When = HasThroughput },
            Amount("load", row => OptionsOf(row).Traffic!.Load) with { When = HasLoad },
            Amount("capacity", row => QueuesOf(row).Capacity) with { When = HasLoad },
            Amount("capacity_bound", row => QueuesOf(row).CapacityBound) with { When = HasLoad }),
        .. InJson(OfTraffic(
            Amount("arrivals", row => QueuesOf(row).Arrivals),
            Count("arrived", row => QueuesOf(row).Arrived),
            Count("delivered", row => QueuesOf(row).Delivered),
            Amount("throughput", row => QueuesOf(row).Throughput),
            Amount("mean_delay", row => QueuesOf(row).MeanDelay),
            Count("delay_p95", row => QueuesOf(row).DelayP95),
            Count("backlog", row => QueuesOf(row).Backlog),
            Amount("mean_backlog", row => QueuesOf(row).MeanBacklog),
            Amount("backlog_growth", row => QueuesOf(row).BacklogGrowth),
            List("left_out", Subject.UnservedUser, LeftOutRows, [UserId, Reason]))),
        .. InJson(Users, Cells),
    ];

    private static ScheduleOptions OptionsOf(Row row) => row.Result.Scheduling!;

    private static QueueReport QueuesOf(Row row) => row.Schedule.Queues!;

    private static UserQueueReport QueueOf(Row row) => QueuesOf(row).Users[row.Place];

    private static Row[] LeftOutRows(Row row) => [.. QueuesOf(row).LeftOut.Select(user => row.Unserved(user.User, ResultWords.Of(user.Reason)))];

    private static bool HasLoad(ResultView result) => result.Scheduling!.Traffic?.Load is not null;

    private static bool HasThroughput(ResultView result) => result.Rules.Rate is not null || result.Scheduling!.Traffic is not null;

    private static Field[] InJson(params Field[] fields) => Array.ConvertAll(fields, field => field.Only(Outputs.Json));

    private static Field[] OfTraffic(params Field[] fields) =>
        Array.ConvertAll(fields, field => field with { When = result => result.Scheduling!.Traffic is not null });

    private static Field Shares(string key, Func<Schedule, IReadOnlyList<ServiceShare>> sharesOf, Func<Network, int, string> idOf, Field[] more)
    {
        return List(key, Subject.Other, row => row.Places(sharesOf(row.Schedule).Count),
        [
            Words("id", row => idOf(row.Result.Network, Of(row).Index)) with { Label = key[..^1] },
            Count("links", row => Of(row).Links) with { Label = "links" },
            Share("share", row => Of(row).Share) with { Label = "share", Format = "0.0%" },
            Count("longest_wait", row => Of(row).LongestWait) with { Label = "longest wait" },
            Amount("throughput", row => Of(row).Throughput) with { Label = "throughput", When = HasThroughput },
            .. more,
        ]);

        ServiceShare Of(Row row) => sharesOf(row.Schedule)[row.Place];
    }
}
