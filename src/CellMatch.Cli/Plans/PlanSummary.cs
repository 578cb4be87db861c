using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;
using CellMatch.Plans;
using static System.FormattableString;

namespace CellMatch.Cli.Plans;

/// <summary>One plan for people: the headline, usual practice, the changes, the cells, and the holes.</summary>
/// <param name="writer">Where it goes.</param>
/// <param name="plan">The plan.</param>
/// <param name="listsAll">Whether long lists are given in full.</param>
internal sealed class PlanSummary(TextWriter writer, CellPlan plan, bool listsAll)
{
    private const int LongestList = 40, ShortenedList = 15, NamedAtMost = 8;

    private readonly Row whole = new(ResultView.Of(plan));

    private Network Network => plan.Network;

    public void Write()
    {
        if (!plan.HasPlan)
        {
            Line($"No plan for {PlanGoals.NameOf(plan.Options.Goal)}: {ResultWords.Of(plan.Status)}. {plan.Obstacle}");
            Line($"{plan.Algorithm} took {Wording.Duration(plan.SolveSeconds)}{Wording.Of(plan.StoppedBy)}.");
            return;
        }

        WriteHeadline();
        if (plan.Options.Goal == PlanGoal.Balance)
        {
            WriteThroughputs();
        }
        else
        {
            WriteBaseline(plan.Baselines[0]);
            WriteChanges();
        }

        WriteCells("Cells on", PlanFields.Cells);
        WriteCells("Always-on cells", PlanFields.AlwaysOnCells);
        WriteHoles();
    }

    private static string Why(HoleReason reason) => reason switch
    {
        HoleReason.OutOfReach => "out of reach of every cell, even alone",
        HoleReason.TooWeak => "too weak from the cells that are on",
        HoleReason.Interference => "drowned by interference",
        HoleReason.CellFull => "covered only by cells that are full",
        HoleReason.NoWeight => "with a weight of 0",
        _ => "left out",
    };

    private static string InWords(CellSetting? setting) => setting is { } on ? Invariant($"channel {on.Channel} at {on.Power}") : "off";

    private void WriteHeadline()
    {
        int free = Network.Users.Length - Network.ProtectedUsers.Length, switchable = Network.IsAlwaysOn.Count(isOn => !isOn);
        int channels = plan.Options.Goal == PlanGoal.Balance ? plan.Settings.DistinctBy(setting => setting.Channel).Count() : plan.Options.ChannelNumbers().Length;
        Line(Invariant(
            $"A plan for {PlanGoals.NameOf(plan.Options.Goal)} serves {plan.Assignments.Count} of {Names.Count(free, "user")} with {plan.Settings.Count} of ")
            + $"{Names.Count(switchable, "cell")} on {Names.Count(channels, "channel")}{Wording.With(whole.Result.Rules)}: {Wording.Of(plan.Status)}");
        string objective = plan.Options.Goal switch
        {
            PlanGoal.Coverage => "Weight served",
            PlanGoal.Cheapest => "Cost",
            _ => "Geometric mean of the throughputs",
        };
        Line($"{objective} {NumberText.Brief(plan.Objective)}, bound {NumberText.Brief(plan.Bound)}, {Wording.Gap(plan.Gap)}; "
            + $"{plan.Algorithm} took {Wording.Duration(plan.SolveSeconds)}{Wording.Of(plan.StoppedBy)}.");
        if (plan.Status == SolveStatus.Feasible)
        {
            Line(GapNote.Of(plan.Algorithm));
        }

        if (plan.Options.Goal != PlanGoal.Balance)
        {
            Line($"It serves {Service(plan.Covered, plan.Cost)}.");
        }

        if (plan.ProtectedLinks.MinBy(link => link.Margin.Linear) is { } tightest)
        {
            Line($"{Names.Count(plan.ProtectedLinks.Count, "protected user")}; the tightest is {UserId(tightest.User)}, with a margin of {Wording.Level(tightest.Margin.Db)} dB.");
        }
    }

    private string Service(double covered, double cost) =>
        $"{NumberText.Brief(covered)} of the {NumberText.Brief(plan.InReach)} in reach{(plan.InReach > 0 ? $" ({Wording.Percent(covered / plan.InReach)})" : "")}"
        + $", at a cost of {NumberText.Brief(cost)}";

    private void WriteBaseline(PlanBaseline baseline) =>
        Line($"With {baseline.InWords}: {Service(baseline.Covered, baseline.Cost)}.{(baseline.KeepsProtected ? "" : " That breaks a protected user.")}");

    private void WriteThroughputs()
    {
        writer.WriteLine();
        Line($"Throughput, in {(whole.Result.Rules.Rate is { } rate ? rate.Unit ?? "the table's unit" : "shares of the time")}");
        TextTable.Write(writer, 1, [
            ["with", "served", "geometric mean", "5%", "median", "95%"],
            Figures("the plan", plan.Assignments.Count, plan.Objective, plan.Throughputs!.Value),
            .. plan.Baselines.Select(baseline => Figures(baseline.InWords, baseline.Assignments.Count, baseline.Objective, baseline.Throughputs!.Value)),
        ]);

        static string[] Figures(string name, int served, double mean, Percentiles spread) =>
            [name, .. Array.ConvertAll([served, mean, spread.P5, spread.P50, spread.P95], NumberText.Brief)];
    }

    private void WriteChanges()
    {
        if (plan.Options.Today is not { } today)
        {
            return;
        }

        if (plan.Changes.Count == 0)
        {
            Line("Nothing changes from today.");
            return;
        }

        IEnumerable<SettingChange> shown =
            Section(Names.Count(plan.Changes.Count, "change"), plan.Changes, "worth most", changes => changes.OrderByDescending(change => change.Worth));
        TextTable.Write(writer, 3, shown
            .Select(change => new[] { CellId(change.Cell), InWords(change.From), InWords(change.To), change.Worth is double worth ? NumberText.Brief(worth) : "-" })
            .Prepend(["cell", "today", "planned", "worth"]));
        Line("  A change is worth the weight that undoing it alone would lose.");
        int[] channels = plan.Options.ChannelNumbers();
        string[] forced = [.. today.Where(setting => !channels.Contains(setting.Channel) || !plan.Options.PowerStepsDb.Any(
            step => Math.Abs(Network.Cells[setting.Cell].Power.Dbm + step - setting.Power.Dbm) <= CellSetting.SameDb)).Select(setting => CellId(setting.Cell))];
        if (forced.Length > 0)
        {
            Line($"  These must change, since --channels or --power-steps-db does not offer today's setting: {Ids(forced)}.");
        }
    }

    private void WriteCells(string title, Field list)
    {
        if (list.Rows!(whole) is { Length: > 0 } rows)
        {
            FieldText.WriteTable(
                writer, list.Parts, whole, Section(title, rows, "most needed", cells => cells.OrderByDescending(cell => cell.PlannedCell!.Value.LostIfDown)));
        }
    }

    private void WriteHoles()
    {
        IGrouping<HoleReason, PlannedUser>[] groups =
            [.. plan.Users.Where(user => user.Hole is not null).GroupBy(user => user.Hole!.Value).OrderBy(group => group.Key)];
        if (groups.Length == 0)
        {
            return;
        }

        writer.WriteLine();
        writer.WriteLine("Holes");
        foreach (IGrouping<HoleReason, PlannedUser> group in groups)
        {
            Line(Invariant($"  {group.Count()} {Why(group.Key)}: {Ids([.. group.Select(user => UserId(user.User))])}"));
            if (group.Key == HoleReason.Interference)
            {
                IEnumerable<KeyValuePair<int, int>> worst = group.Select(user => user.Interferer).OfType<int>()
                    .CountBy(cell => cell).OrderByDescending(cell => cell.Value);
                Line("    Their strongest interferers: "
                    + string.Join(", ", worst.Take(listsAll ? int.MaxValue : NamedAtMost).Select(cell => Invariant($"{CellId(cell.Key)} ({cell.Value})"))));
            }
        }
    }

    /// <summary>Writes the title of a list, and returns the entries to show: all, or the first of a long list in the given order.</summary>
    private IEnumerable<T> Section<T>(string title, IReadOnlyList<T> entries, string first, Func<IEnumerable<T>, IEnumerable<T>> order) =>
        FieldText.Section(writer, title, entries, listsAll || entries.Count <= LongestList ? entries.Count : ShortenedList, first, order);

    private string Ids(string[] ids) => Names.List(ids, listsAll ? int.MaxValue : NamedAtMost);

    private string UserId(int user) => Network.Users[user].Id;

    private string CellId(int cell) => Network.Cells[cell].Id;

    private void Line(string text) => writer.WriteLine(Terminal.Safe(text));
}
