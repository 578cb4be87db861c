using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Text;
using static System.FormattableString;

namespace CellMatch.Cli.Solving;

/// <summary>One result for people: the headline, the links, the protected users, and why others went unserved.</summary>
/// <param name="writer">Where it goes.</param>
/// <param name="solution">The result.</param>
/// <param name="listsAll">Whether long lists are given in full.</param>
internal sealed class Summary(TextWriter writer, Solution solution, bool listsAll)
{
    private const int LongestList = 200, ShortenedList = 20, NamedUsers = 12, CurvePoints = 8;

    private static readonly string[] LinkOrder = ["user", "cell", "channel", "power_dbm", "signal_dbm", "interference_dbm"];

    private readonly Row whole = new(ResultView.Of(solution));

    private Network Network => solution.Network;

    public void Write()
    {
        int free = Network.Users.Length - Network.ProtectedUsers.Length;
        writer.WriteLine(Invariant($"Served {solution.Served} of {Names.Count(free, "user")}{Wording.With(solution.Rules)}: ") + Wording.Of(solution.Status));
        writer.WriteLine(
            $"Objective {NumberText.Brief(solution.Objective)}, bound {NumberText.Brief(solution.Bound)}, {Wording.Gap(solution.Gap)}; "
            + $"{solution.Algorithm} took {Wording.Duration(solution.SolveSeconds)}{Wording.Of(solution.StoppedBy)}.");
        if (solution.Status == SolveStatus.Feasible)
        {
            writer.WriteLine(GapNote.Of(solution.Algorithm));
        }

        if (solution.Served > 0)
        {
            FieldText.WriteLines(writer, whole);
        }

        WriteMargin();
        WriteStart();
        WritePowerSaved();
        WriteLearning();
        WriteLinks("Links", SlotFields.Assignments);
        WriteChanges();
        WriteLinks("Protected users", CommonFields.Protected);
        WriteUnserved();
    }

    private void WriteMargin()
    {
        if (solution is { IsWidest: bool isWidest, Served: > 0 })
        {
            double least = solution.Links.Concat(solution.ProtectedLinks).Min(link => link.Margin.Db);
            writer.WriteLine(Invariant($"Least margin: {Math.Max(0, least):0.00} dB, ") + (isWidest ? "the widest of the best answers."
                : solution.Status == SolveStatus.Optimal ? "not proved the widest." : "not widened, since that needs the optimum proved first."));
        }
    }

    private void WriteStart()
    {
        if (solution.Start is { } start)
        {
            string gone = start.LinksGone > 0 ? $", and {Names.Count(start.LinksGone, "link")} of it had left the network" : "";
            string cost = start.HandoverCost > 0 ? $", at a cost of {NumberText.Brief(start.HandoverCost)} each" : "";
            writer.WriteLine(
                $"The repaired start was worth {NumberText.Brief(start.Objective)}{gone}. "
                + $"The answer has {Names.Count(start.Changes.Count, "change")}, with {Names.Count(start.NewLinks, "new link")}{cost}.");
        }
    }

    private void WriteChanges()
    {
        Row[] changes = SlotFields.Changes.Rows!(whole);
        if (changes.Length > 0)
        {
            bool isShortened = !listsAll && changes.Length > LongestList;
            writer.WriteLine();
            writer.WriteLine(isShortened ? Invariant($"Changes: the first {ShortenedList} of {changes.Length} (--all or --out lists every one)") : "Changes");
            FieldText.WriteTable(writer, SlotFields.Changes.Parts, whole, isShortened ? changes.Take(ShortenedList) : changes);
        }
    }

    private void WritePowerSaved()
    {
        if (solution.Rules.PowerControl && solution.Served > 0)
        {
            double full = solution.Assignments.Sum(pair => Network.CellPower[pair.Cell]), saved = solution.PowerSaved.Milliwatts;
            writer.WriteLine(
                $"Power saved: {NumberText.Brief(saved)} mW of the active cells' {NumberText.Brief(full)} mW ({Wording.Percent(saved / full)}).");
        }
    }

    private void WriteLearning()
    {
        if (solution.Learning is { Rounds: > 0 } learning)
        {
            // Most of the learning happens early, so the rounds shown are spaced by ratio.
            IEnumerable<int> rounds = Enumerable.Range(0, CurvePoints).Select(
                point => (int)Math.Round(Math.Pow(learning.Rounds, point / (CurvePoints - 1.0)))).Distinct();
            writer.WriteLine(
                $"Played {Names.Count(learning.Rounds, "round")} with {Names.Count(learning.Messages, "message")}. Convergence (round: objective): "
                + string.Join(", ", rounds.Select(round => $"{round}: {NumberText.Brief(learning.ObjectiveByRound[round - 1])}")) + ".");
        }
    }

    private void WriteLinks(string title, Field list)
    {
        Row[] links = list.Rows!(whole);
        if (links.Length == 0)
        {
            return;
        }

        bool hasThresholds = links.Any(row => row.Link!.Threshold.Db > RateModel.NoThresholdDb), isShortened = !listsAll && links.Length > LongestList;
        IEnumerable<Field> columns = list.Parts.Where(field => field.Key switch
        {
            "margin_db" => hasThresholds,
            "power_dbm" => list.Subject == Subject.Link,
            _ => true,
        });
        writer.WriteLine();
        writer.WriteLine(isShortened ? Invariant($"{title}: the {ShortenedList} tightest of {links.Length} (--all or --out lists every one)") : title);
        FieldText.WriteTable(writer, columns.In(LinkOrder, field => field.Key), whole,
            isShortened ? links.OrderBy(row => row.Link!.Probability ?? row.Link.Margin.Linear).Take(ShortenedList) : links);
    }

    private void WriteUnserved()
    {
        if (solution.Unserved.Count == 0)
        {
            return;
        }

        writer.WriteLine();
        writer.WriteLine("Unserved");
        WriteUnserved(UnservedReason.OutOfReach, "out of reach even alone");
        WriteUnserved(UnservedReason.BlockedByProtection, "blocked by a protected user");
        WriteUnserved(UnservedReason.CrowdedOut, "crowded out");
        WriteUnserved(UnservedReason.Outage, "in the outage");
        WriteUnserved(UnservedReason.NotAllowed, "reached only by cells that may not serve them");
        WriteUnserved(UnservedReason.NoWeight, "of weight 0, or in reach only of cells of weight 0");
    }

    private void WriteUnserved(UnservedReason reason, string words)
    {
        List<string> ids = [];
        for (int at = 0; at < solution.Unserved.Count; at++)
        {
            UnservedUser user = solution.Unserved[at];
            if (user.Reason == reason)
            {
                ids.Add(Network.Users[user.User].Id);
            }
        }

        if (ids.Count > 0)
        {
            writer.WriteLine(Terminal.Safe(Invariant($"  {ids.Count} {words}: {Names.List(ids, listsAll ? ids.Count : NamedUsers)}")));
        }
    }
}
