using CellMatch.Formats;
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

    private Network Network => solution.Network;

    public void Write()
    {
        int free = Network.Users.Length - Network.ProtectedUsers.Length;
        writer.WriteLine(Invariant($"Served {solution.Served} of {Names.Count(free, "user")}{Wording.With(solution.Rules)}: ") + Wording.Of(solution.Status));
        writer.WriteLine(
            $"Objective {NumberText.Brief(solution.Objective)}, bound {NumberText.Brief(solution.Bound)}, {Wording.Gap(solution.Gap)}; "
            + $"{solution.Algorithm} took {Wording.Duration(solution.SolveSeconds)}.");
        if (solution.Status == SolveStatus.Feasible)
        {
            writer.WriteLine(GapNote.Of(solution.Algorithm));
        }

        WriteSumRate();
        WritePowerSaved();
        WriteLearning();
        WriteLinks("Links", solution.Links, solution.Rules.PowerControl);
        WriteLinks("Protected users", solution.ProtectedLinks, showsPower: false);
        WriteUnserved();
    }

    private void WriteSumRate()
    {
        if (solution.Rules.Rate is { } rate && solution.Served > 0)
        {
            writer.WriteLine($"Sum of the rates: {NumberText.Brief(solution.SumRate.GetValueOrDefault())} {rate.Unit}".TrimEnd() + ".");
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

    private void WriteLinks(string title, IReadOnlyList<LinkReport> links, bool showsPower)
    {
        if (links.Count == 0)
        {
            return;
        }

        (string Name, bool IsShown, Func<LinkReport, string> Field)[] all =
        [
            ("user", true, link => Network.Users[link.User].Id),
            ("cell", true, link => Network.Cells[link.Cell].Id),
            ("channel", solution.Rules.Channels > 1, link => NumberText.Exact(link.Channel + 1)),
            ("power dBm", showsPower, link => Wording.Level(link.TransmitPower.Dbm)),
            ("signal dBm", true, link => Wording.Level(link.Signal.Dbm)),
            ("interference dBm", true, link => Wording.Level(link.Interference.Dbm)),
            ("SINR dB", true, link => Wording.Level(link.Sinr.Db)),
            ("margin dB", links.Any(link => link.Threshold.Db > RateModel.NoThresholdDb), link => Wording.Level(link.Margin.Db)),
            ($"rate {solution.Rules.Rate?.Unit}".TrimEnd(), links[0].Rate is not null, link => NumberText.Brief(link.Rate.GetValueOrDefault())),
            ("probability", solution.Rules.Reliability is not null, link => Invariant($"{link.Probability:0.0000}")),
        ];
        var columns = Array.FindAll(all, column => column.IsShown);
        bool isShortened = !listsAll && links.Count > LongestList;
        IEnumerable<LinkReport> shown = isShortened ? links.OrderBy(link => link.Probability ?? link.Margin.Linear).Take(ShortenedList) : links;
        writer.WriteLine();
        writer.WriteLine(isShortened ? Invariant($"{title}: the {ShortenedList} tightest of {links.Count} (--all or --out lists every one)") : title);
        TextTable.Write(writer, 2,
            shown.Select(link => Array.ConvertAll(columns, column => column.Field(link))).Prepend(Array.ConvertAll(columns, column => column.Name)));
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
