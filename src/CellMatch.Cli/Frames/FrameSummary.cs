using CellMatch.Cli.Solving;
using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;
using CellMatch.Frames;
using static System.FormattableString;

namespace CellMatch.Cli.Frames;

/// <summary>One frame for people: the headline, the bottleneck, the slots, and how users and cells fare.</summary>
/// <param name="writer">Where it goes.</param>
/// <param name="frame">The frame.</param>
/// <param name="listsAll">Whether long lists are given in full.</param>
internal sealed class FrameSummary(TextWriter writer, Frame frame, bool listsAll)
{
    private const int LongestList = 30, ShortenedList = 10, NamedAtMost = 8;

    private static readonly string[] UserOrder = ["user", "demand", "throughput", "baseline_throughput"];

    private readonly Row whole = new(ResultView.Of(frame));

    private Network Network => frame.Network;

    private bool IsWhole => frame.Goal == FrameGoal.Shortest;

    public void Write()
    {
        WriteHeadline();
        if (frame.Slots.Count > 0)
        {
            FieldText.WriteLines(writer, whole);
            WriteBottleneck();
            WriteBaseline(frame.Baseline!);
            WriteSlots();
            WriteUsers();
            WriteCells();
        }

        WriteProtected();
        WriteLeftOut();
    }

    private static string Why(LeftOutReason reason) => reason switch
    {
        LeftOutReason.OutOfReach => "out of reach even alone",
        LeftOutReason.BlockedByProtection => "blocked by a protected user",
        LeftOutReason.NotAllowed => "reached only by cells that may not serve them",
        LeftOutReason.NoDemand => "with a demand of 0",
        LeftOutReason.NoWeight => "with a weight of 0",
        _ => "in the outage",
    };

    private void WriteHeadline()
    {
        string slots = Names.Count(IsWhole ? (long)frame.Objective : frame.Slots.Count, "slot");
        string free = Names.Count(frame.Users.Count + frame.LeftOut.Count, "user");
        Line(Invariant($"A {GoalNames.Of(frame.Goal)} frame of {slots} serves {frame.Users.Count} of {free}{Wording.With(frame.Rules)}: {Wording.Of(frame.Status)}"));
        string objective = frame.Goal switch
        {
            FrameGoal.Shortest => "Slots",
            FrameGoal.MaxMin => "Least throughput per demand",
            _ => "Geometric mean of the throughputs",
        };
        Line($"{objective} {NumberText.Brief(frame.Objective)}, bound {NumberText.Brief(frame.Bound)}, {Wording.Gap(frame.Gap)}; "
            + Invariant($"Jain's index {frame.Jain:0.###}; {frame.Algorithm} took {Wording.Duration(frame.SolveSeconds)}")
            + $"{Wording.Of(frame.StoppedBy)}, with the {frame.LinearSolver} linear solver.");
        if (frame.Status == SolveStatus.Feasible)
        {
            Line(GapNote.Of(frame.Algorithm));
        }
    }

    private void WriteBottleneck()
    {
        if (frame.BottleneckUsers.Count > 0)
        {
            Line($"Bottleneck users: {Ids(frame.BottleneckUsers.Select(UserId))}; their cells: {Ids(frame.BottleneckCells.Select(CellId))}.");
            return;
        }

        int tied = frame.TiedForWorst;
        string worst = Ids(frame.WorstServed.Take(Math.Max(tied, NamedAtMost)).Select(user => UserId(user.User)));
        Line("The bound shows no bottleneck. "
            + (tied == frame.Users.Count ? "All users get the same for their demand." : $"Worst served{(tied > NamedAtMost ? ", all alike" : "")}: {worst}."));
    }

    private void WriteBaseline(EqualTimeBaseline baseline)
    {
        string objective = NumberText.Brief(baseline.Objective.GetValueOrDefault());
        string score = IsWhole ? $"needs {objective} slot{(baseline.Objective == 1 ? "" : "s")}" : $"gives {objective}";
        Line($"The baseline ({baseline.Method}) {baseline.Faults ?? score}.");
    }

    private void WriteSlots()
    {
        IEnumerable<(int Index, FrameSlot Item)> shown = Section("Slots", [.. frame.Slots.Index()], "longest", slots => slots);
        TextTable.Write(writer, 3, shown
            .Select(slot => new[] { NumberText.Exact(slot.Index + 1), Stretch(slot.Item.Length), Links(slot.Item.Assignments) })
            .Prepend(["slot", ResultWords.LengthOf(frame.Goal), "links"]));
    }

    private void WriteUsers()
    {
        string unit = frame.Rules.Rate is { } rate ? rate.Unit ?? "the table's unit" : "shares of the time";
        IEnumerable<Field> columns = FrameFields.Users.Parts.In(UserOrder, field => field.Key).SelectMany<Field, Field>(field => field.Key switch
        {
            "throughput" => [field with { Label = "per frame", When = _ => IsWhole }, field with { Number = row => field.Number(row) / frame.Duration }],
            "longest_wait" => [field with { Text = row => Stretch(field.Number(row).GetValueOrDefault()) }],
            _ => [field],
        });
        IEnumerable<UserThroughput> shown = Section("Users", frame.Users, "worst served", _ => frame.WorstServed);
        FieldText.WriteTable(writer, columns, whole, shown.Select(user => whole with { User = user.User }));
        Line($"  Throughput and baseline are means over time, in {unit}.");
    }

    private void WriteCells()
    {
        IEnumerable<CellLoad> shown = Section("Cells", [.. frame.Cells.Where(cell => cell.UsersServed > 0)], "busiest", cells => cells.OrderByDescending(cell => cell.Load));
        FieldText.WriteTable(writer, FrameFields.Cells.Parts, whole, shown.Select(cell => whole with { Cell = cell.Cell }));
        if (frame.UnusedCells.Count > 0)
        {
            Line(Invariant($"  {frame.UnusedCells.Count} never needed: {Ids(frame.UnusedCells.Select(CellId))}"));
        }
    }

    private void WriteProtected()
    {
        if (frame.ProtectedLinks.MinBy(link => link.Probability ?? link.Margin.Linear) is { } tightest)
        {
            writer.WriteLine();
            Line($"{Names.Count(frame.ProtectedLinks.Count, "protected user")}; the tightest in any slot is {UserId(tightest.User)}, "
                + (tightest.Probability is double probability ? Invariant($"which holds with probability {probability:0.0000}.")
                    : $"with a margin of {Wording.Level(tightest.Margin.Db)} dB."));
        }
    }

    private void WriteLeftOut()
    {
        if (frame.LeftOut.Count == 0)
        {
            return;
        }

        writer.WriteLine();
        writer.WriteLine("Left out");
        foreach (IGrouping<LeftOutReason, LeftOutUser> group in frame.LeftOut.GroupBy(user => user.Reason).OrderBy(group => group.Key))
        {
            Line(Invariant($"  {group.Count()} {Why(group.Key)}: {Ids(group.Select(user => UserId(user.User)))}"));
        }
    }

    /// <summary>Writes the title of a list, and returns the entries to show: all, or the first of a long list in the given order.</summary>
    private IEnumerable<T> Section<T>(string title, IReadOnlyList<T> entries, string first, Func<IEnumerable<T>, IEnumerable<T>> order) =>
        FieldText.Section(writer, title, entries, listsAll || entries.Count <= LongestList ? entries.Count : ShortenedList, first, order);

    private string Links(IReadOnlyList<Assignment> pairs)
    {
        int shown = listsAll ? pairs.Count : Math.Min(pairs.Count, NamedAtMost);
        IEnumerable<string> links = pairs.Take(shown).Select(
            pair => $"{UserId(pair.User)} on {CellId(pair.Cell)}" + (frame.Rules.Channels > 1 ? Invariant($" (channel {pair.Channel + 1})") : ""));
        return string.Join(", ", links) + (shown < pairs.Count ? Invariant($" and {pairs.Count - shown} more") : "");
    }

    private string Stretch(double length) => IsWhole ? NumberText.Brief(length) : Invariant($"{100 * length:G4}%");

    private string Ids(IEnumerable<string> ids) => Names.List([.. ids], listsAll ? int.MaxValue : NamedAtMost);

    private string UserId(int user) => Network.Users[user].Id;

    private string CellId(int cell) => Network.Cells[cell].Id;

    private void Line(string text) => writer.WriteLine(Terminal.Safe(text));
}
