using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;
using static System.FormattableString;

namespace CellMatch.Cli.Scheduling;

/// <summary>A schedule for people: served per slot, fairness, waits or queues, and each user's and cell's share.</summary>
internal sealed class ScheduleSummary(TextWriter writer, Schedule schedule, SlotLog log, bool listsAll)
{
    private const int LongestList = 60, ShortenedList = 10;

    private readonly Row whole = new(ResultView.Of(schedule));

    public void Write()
    {
        ScheduleOptions options = schedule.Options;
        string fairness = options.Fairness switch
        {
            Fairness.None => "no fairness weights",
            Fairness.Queue => "max-weight",
            _ => $"fairness between {(options.Fairness == Fairness.Users ? "users" : "cells")} over a window of {options.Window}",
        };
        string slots = Names.Count(schedule.SlotCount, "slot"), fading = options.Fading == Fading.None ? "no" : options.Fading.Name;
        writer.WriteLine($"Scheduled {slots}{Wording.With(options.Solve.Rules)}: {options.Solve.Algorithm}, {fairness}, {fading} fading.");
        if (schedule.SlotCount == 0)
        {
            return;
        }

        string users = Names.Count(schedule.Users.Count, "user");
        writer.WriteLine(Invariant($"Served per slot: {schedule.MeanServed:0.00} of {users} on average, from {log.Fewest} to {log.Most}."));
        writer.WriteLine($"  {string.Join(' ', log.First)}{(log.First.Count < schedule.SlotCount ? " ... (--json or --out has every slot)" : "")}");
        writer.WriteLine(
            $"Proved optimal: {Names.Count(schedule.SlotCount - schedule.OutageSlots - log.Unproved, "slot")}. In outage: {schedule.OutageSlots}.");
        writer.WriteLine(Invariant($"Jain's index: {schedule.JainUsers:0.000} between users, {schedule.JainCells:0.000} between cells."));
        if (options.Solve.Rules.Rate is { } rate)
        {
            string sum = $"{NumberText.Brief(schedule.MeanSumRate)} {rate.Unit}".TrimEnd();
            writer.WriteLine(Invariant($"Sum of the rates: {sum} on average. Jain's index of the users' throughputs: {schedule.JainThroughput:0.000}."));
        }

        if (schedule.Queues is { } queues)
        {
            WriteQueues(queues, options.Traffic!);
        }
        else
        {
            writer.WriteLine($"Longest wait: {Names.Count(schedule.LongestWait, "slot")}." + NeverServed());
        }

        FieldText.WriteLines(writer, whole);
        WriteShares("user", ScheduleFields.Users, schedule.Users);
        WriteShares("cell", ScheduleFields.Cells, schedule.Cells);
    }

    private void WriteQueues(QueueReport queues, Traffic traffic)
    {
        if (queues is { Capacity: double capacity, CapacityBound: double bound })
        {
            string proof = bound <= capacity * (1 + Frame.Tolerance) ? "proved" : $"not proved; it is at most {NumberText.Brief(bound)}";
            string gains = schedule.Options.Fading == Fading.None ? "" : " on the mean gains";
            writer.WriteLine($"Load: {NumberText.Brief(traffic.Load!.Value)} of a capacity{gains} of {NumberText.Brief(capacity)} ({proof}).");
        }

        string source = queues.Arrivals is double mean ? $"Poisson arrivals, {NumberText.Brief(mean)} a slot for a demand of 1" : "the trace";
        writer.WriteLine($"Packets: {queues.Arrived} from {source}. Delivered: {queues.Delivered}, or {NumberText.Brief(queues.Throughput)} a slot.");
        if (queues.MeanDelay is double delay)
        {
            writer.WriteLine(Invariant($"Delay of those delivered: {delay:0.00} slots on average, and at most {queues.DelayP95} for 95% of them."));
        }

        writer.WriteLine(Invariant(
            $"Backlog: {Names.Count(queues.Backlog, "packet")} at the end, {queues.MeanBacklog:0.00} on average, growing by {queues.BacklogGrowth:0.0000} a slot."));
        foreach (IGrouping<UnservedReason, UnservedUser> users in queues.LeftOut.GroupBy(user => user.Reason))
        {
            string ids = Names.List([.. users.Select(user => schedule.Network.Users[user.User].Id)], listsAll ? int.MaxValue : ShortenedList);
            writer.WriteLine(Terminal.Safe($"No traffic for {Names.Count(users.Count(), "user")} that no cell can serve ({ResultWords.Of(users.Key)}): {ids}."));
        }
    }

    // A user out of reach makes the longest wait the whole schedule, which says nothing about the others.
    private string NeverServed() => schedule.Users.Count(user => user.Links == 0) is not (> 0 and int never) ? ""
        : $" Never served: {Names.Count(never, "user")}" + (never == schedule.Users.Count ? "."
            : $"; the others waited at most {schedule.Users.Where(user => user.Links > 0).Max(user => user.LongestWait)}.");

    private void WriteShares(string noun, Field list, IReadOnlyList<ServiceShare> shares)
    {
        writer.WriteLine();
        IEnumerable<Row> shown = list.Rows!(whole);
        if (!listsAll && shares.Count > LongestList)
        {
            writer.WriteLine($"The {ShortenedList} least and most served of {Names.Count(shares.Count, noun)} (--all lists every one)");
            shown = shown.OrderBy(row => shares[row.Place].Links).Where((_, rank) => rank < ShortenedList || rank >= shares.Count - ShortenedList);
        }

        FieldText.WriteTable(writer, list.Parts, whole, shown);
    }
}
