using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;
using static System.FormattableString;

namespace CellMatch.Cli.Scheduling;

/// <summary>A schedule for people: served per slot, fairness, waits, and each user's and cell's share.</summary>
internal sealed class ScheduleSummary(TextWriter writer, Schedule schedule, SlotLog log, bool listsAll)
{
    private const int LongestList = 60, ShortenedList = 10;

    private readonly Row whole = new(ResultView.Of(schedule));

    public void Write()
    {
        ScheduleOptions options = schedule.Options;
        string fairness = options.Fairness == Fairness.None ? "no fairness weights"
            : $"fairness between {(options.Fairness == Fairness.Users ? "users" : "cells")} over a window of {options.Window}";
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

        writer.WriteLine($"Longest wait: {Names.Count(schedule.LongestWait, "slot")}." + NeverServed());
        FieldText.WriteLines(writer, whole);
        WriteShares("user", ScheduleFields.Users, schedule.Users);
        WriteShares("cell", ScheduleFields.Cells, schedule.Cells);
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
