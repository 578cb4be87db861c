using System.Net;
using CellMatch.Declarations;
using static System.FormattableString;

namespace CellMatch.Reports.Html;

/// <summary>The numbers at the top of the page. They are plain markup, so that previews that run no script show them too.</summary>
internal static class Headline
{
    public static string Setting(Network network, Rules rules)
    {
        string[] parts =
        [
            Count(network.Users.Length, "user"),
            Count(network.Cells.Length, "cell"),
            Thresholds(network),
            $"noise {Span(network.Users.Select(user => (user.Noise ?? network.Noise).Dbm), network.Noise.Dbm)} dBm",
            .. RuleKeys.Phrases(rules),
        ];
        return string.Join(" · ", parts);
    }

    public static string Setting(CellPlan plan)
    {
        PlanOptions options = plan.Options;
        int[] channels = options.ChannelNumbers();
        string?[] parts =
        [
            $"plan for {Plans.PlanGoals.NameOf(options.Goal)}",
            Setting(plan.Network, new Rules { Rate = options.Solve.Rules.Rate }),
            channels.Length > 12 ? Count(channels.Length, "channel") : $"channel{(channels.Length == 1 ? "" : "s")} {string.Join(", ", channels)}",
            options.PowerStepsDb is [0] ? null : $"steps of {string.Join(", ", options.PowerStepsDb.Select(Level))} dB",
            options.MinSignal is Power least ? $"least signal {Level(least.Dbm)} dBm" : null,
            options.Budget is double budget ? $"budget {Amount(budget)}" : null,
            options.Cover is double share ? Invariant($"to serve {100 * share:0.##}%") : null,
            options.MaxChanges is int most ? $"at most {Count(most, "change")}" : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }

    public static string Tiles(CellPlan plan) => Tiles(Facts(plan)) + NoteOnGap(plan.Status, plan.Algorithm);

    public static string Tiles(Solution solution) => Tiles(Facts(solution)) + NoteOnGap(solution.Status, solution.Algorithm);

    public static string Tiles(Frame frame) => Tiles(Facts(frame)) + NoteOnGap(frame.Status, frame.Algorithm);

    private static string NoteOnGap(SolveStatus status, string algorithm) =>
        status == SolveStatus.Feasible ? $"\n<p id=\"gap-note\" class=\"note\">{WebUtility.HtmlEncode(GapNote.Of(algorithm))}</p>" : "";

    private static string Thresholds(Network network)
    {
        double[] levels = [.. network.Users.Select(user => (user.Threshold ?? network.Threshold).Db).DefaultIfEmpty(network.Threshold.Db).Where(db => db > RateModel.NoThresholdDb)];
        return levels.Length == 0 ? "no threshold" : $"threshold {Span(levels, network.Threshold.Db)} dB";
    }

    private static string Tiles(IEnumerable<(string Label, string Value, string Note)> facts)
    {
        IEnumerable<string> tiles = facts.Select(fact => $"<div><dt>{fact.Label}</dt><dd class=\"value\">{fact.Value}</dd><dd>{WebUtility.HtmlEncode(fact.Note)}</dd></div>");
        return $"<dl id=\"headline\">\n{string.Join("\n", tiles)}\n</dl>";
    }

    private static IEnumerable<(string Label, string Value, string Note)> Facts(Solution solution)
    {
        Network network = solution.Network;
        int free = network.Users.Length - network.ProtectedUsers.Length, alwaysOn = network.IsAlwaysOn.Count(on => on);
        yield return ("Served", Invariant($"{solution.Served:N0}"), $"of {Count(free, network.ProtectedUsers.Length > 0 ? "free user" : "user")}");
        yield return Status(solution.Status, solution.Gap);
        yield return ("Objective", Amount(solution.Objective), $"bound {Amount(solution.Bound)}");
        if (solution.SumRate is double sumRate)
        {
            yield return ("Sum rate", Amount(sumRate), solution.Rules.Rate!.Unit ?? "in the table's unit");
        }

        yield return (
            "Cells on",
            Invariant($"{solution.Assignments.DistinctBy(pair => pair.Cell).Count() + alwaysOn:N0}"),
            Invariant($"of {network.Cells.Length:N0}") + (alwaysOn > 0 ? Invariant($", {alwaysOn:N0} always on") : ""));
        if (solution.ProtectedLinks.Count > 0)
        {
            yield return Protected(solution.ProtectedLinks);
        }

        if (solution.Rules.PowerControl && solution.Served > 0)
        {
            double saved = solution.PowerSaved.Milliwatts, full = solution.Assignments.Sum(pair => network.CellPower[pair.Cell]);
            yield return ("Power saved", Invariant($"{100 * saved / full:0.#}%"), $"{Amount(saved)} of {Amount(full)} mW");
        }

        if (solution.Links.Concat(solution.ProtectedLinks).Min(link => link.Probability) is double probability)
        {
            yield return ("Least probability", Invariant($"{probability:0.0000}"), "of a link holding under fading");
        }

        if (solution.Learning is { } learning)
        {
            yield return ("Rounds", Invariant($"{learning.Rounds:N0}"), Count(learning.Messages, "message"));
        }

        yield return ("Solve time", Duration(solution.SolveSeconds), $"with {solution.Algorithm}");
    }

    private static IEnumerable<(string Label, string Value, string Note)> Facts(Frame frame)
    {
        int free = frame.Users.Count + frame.LeftOut.Count;
        yield return frame.Goal switch
        {
            FrameGoal.Shortest => ("Slots", Invariant($"{frame.Objective:N0}"), Invariant($"no frame has fewer than {frame.Bound:N0}")),
            FrameGoal.MaxMin => ("Worst user", Invariant($"{frame.Objective:G4}"), Invariant($"throughput per demand; bound {frame.Bound:G4}")),
            _ => ("Geometric mean", Invariant($"{frame.Objective:G4}"), Invariant($"of the throughputs; bound {frame.Bound:G4}")),
        };
        yield return Status(frame.Status, frame.Gap);
        string among = Count(free, frame.ProtectedLinks.Count > 0 ? "free user" : "user");
        yield return ("Served", Invariant($"{frame.Users.Count:N0}"), Invariant($"of {among}; Jain's index {frame.Jain:0.###}"));
        yield return ("Cells used", Invariant($"{frame.Cells.Count - frame.UnusedCells.Count:N0}"), Invariant($"of {frame.Cells.Count:N0} switchable"));
        if (frame.Baseline is { } baseline)
        {
            double objective = baseline.Objective.GetValueOrDefault();
            string score = frame.Goal == FrameGoal.Shortest ? Amount(objective) : Invariant($"{objective:G4}");
            yield return ("Baseline", baseline.IsValid ? score : "Not valid", baseline.Faults ?? baseline.Method);
        }

        if (frame.ProtectedLinks.Count > 0)
        {
            yield return Protected(frame.ProtectedLinks);
        }

        yield return ("Solve time", Duration(frame.SolveSeconds), $"priced by {frame.Algorithm}");
    }

    private static IEnumerable<(string Label, string Value, string Note)> Facts(CellPlan plan)
    {
        Network network = plan.Network;
        if (plan.HasPlan)
        {
            int free = network.Users.Length - network.ProtectedUsers.Length;
            yield return ("Served", Invariant($"{plan.Assignments.Count:N0}"), $"of {Count(free, network.ProtectedUsers.Length > 0 ? "free user" : "user")}");
            yield return Status(plan.Status, plan.Gap);
            yield return plan.Options.Goal switch
            {
                PlanGoal.Coverage => ("Weight served", Amount(plan.Objective), $"bound {Amount(plan.Bound)}; {Amount(plan.InReach)} in reach"),
                PlanGoal.Cheapest => ("Cost", Amount(plan.Objective), $"no plan costs less than {Amount(plan.Bound)}"),
                _ => ("Geometric mean", Invariant($"{plan.Objective:G4}"), Invariant($"of the throughputs; bound {plan.Bound:G4}")),
            };
            yield return ("Cells on", Invariant($"{plan.Settings.Count:N0}"), Invariant($"of {network.IsAlwaysOn.Count(isOn => !isOn):N0} switchable"));
        }
        else
        {
            yield return ("Status", plan.Status == SolveStatus.Infeasible ? "Infeasible" : "Unknown", plan.Obstacle!);
        }

        PlanBaseline usual = plan.Baselines[0];
        string score = plan.Options.Goal == PlanGoal.Balance ? Invariant($"{usual.Objective:G4}") : Amount(usual.Objective);
        yield return ("Usual practice", score, $"with {usual.InWords}{(usual.KeepsProtected ? "" : ", which breaks a protected user")}");
        if (plan.ProtectedLinks.Count > 0)
        {
            yield return Protected(plan.ProtectedLinks);
        }

        yield return ("Solve time", Duration(plan.SolveSeconds), $"with {plan.Algorithm}");
    }

    private static (string, string, string) Status(SolveStatus status, double gap) => status switch
    {
        SolveStatus.Optimal => ("Status", "Optimal", "proved: none is better"),
        SolveStatus.Feasible => ("Status", "Feasible", Invariant($"gap at most {100 * gap:0.##}%")),
        _ => ("Status", "Infeasible", "outage: a protected user fails with every switchable cell silent"),
    };

    private static (string, string, string) Protected(IReadOnlyList<LinkReport> links)
    {
        double margin = links.Min(link => link.Margin.Db);
        return ("Protected", Invariant($"{links.Count:N0}"), double.IsFinite(margin) ? $"least margin {Level(margin)} dB" : "one hears no signal");
    }

    private static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    private static string Amount(double value) => value is 0 or (>= 1 and < 1e9) ? Invariant($"{value:#,0.##}") : Invariant($"{value:G3}");

    // Adding 0 turns the negative zero of a tie into a plain one.
    private static string Level(double level) => Invariant($"{Math.Round(level, 2) + 0.0:0.##}").Replace('-', '−');

    private static string Span(IEnumerable<double> levels, double fallback)
    {
        double[] all = [.. levels.DefaultIfEmpty(fallback)];
        return all.Min() == all.Max() ? Level(all[0]) : $"{Level(all.Min())} to {Level(all.Max())}";
    }

    private static string Duration(double seconds) => seconds switch
    {
        >= 1 => Invariant($"{seconds:0.0#} s"),
        >= 0.1 => Invariant($"{seconds * 1e3:0} ms"),
        >= 1e-3 => Invariant($"{seconds * 1e3:0.#} ms"),
        _ => Invariant($"{seconds * 1e6:0} µs"),
    };
}
