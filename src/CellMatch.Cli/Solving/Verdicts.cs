using System.Text.Json;
using CellMatch.Formats;
using CellMatch.Formats.Json;
using CellMatch.Formats.Results;
using CellMatch.Formats.Text;
using CellMatch.Frames;
using CellMatch.Plans;

namespace CellMatch.Cli.Solving;

/// <summary>What <c>verify</c> prints. Of a batch, people are shown only the results that fail.</summary>
internal sealed class Verdicts : IDisposable
{
    private const int Version = 1, ShownViolations = 50;

    private readonly StandardOutput console = new();
    private readonly JsonOutput? json;
    private ComparisonTotals? totals;
    private int failed;
    private bool isBatch;

    public Verdicts(bool asJson) => json = asJson ? new JsonOutput(console.Stream, oneLine: true) : null;

    public int Count { get; private set; }

    /// <param name="network">That of the next result.</param>
    /// <param name="verdict">On that result.</param>
    /// <param name="rules">What it was checked under.</param>
    /// <param name="claimed">The status that it states.</param>
    /// <param name="isInBatch">Whether there are other results.</param>
    /// <param name="comparison">Null without <c>--compare</c>.</param>
    public void Add(Network network, Verdict verdict, Rules rules, SolveStatus? claimed, bool isInBatch, Comparison? comparison)
    {
        Count++;
        failed += verdict.IsValid ? 0 : 1;
        isBatch = isInBatch;
        if (comparison is not null)
        {
            totals ??= new ComparisonTotals();
            totals.Add(comparison);
        }

        console.Write(json is null ? () => WriteText(verdict, rules, claimed, comparison) : () => WriteJson(json, network, verdict, comparison));
    }

    /// <summary>Ends a run whose further verdicts would go nowhere. It fails, since its exit status would otherwise vouch for the rest.</summary>
    /// <exception cref="IOException">Standard output has failed or is closed.</exception>
    public void RequireReader()
    {
        if (console.IsAbandoned)
        {
            console.Flush();
            throw new IOException($"Standard output was closed, so only the first {Names.Count(Count, "result")} could be verified.");
        }
    }

    /// <inheritdoc cref="Interrupt.SaveWhenBlocked"/>
    public void FlushWhileBlocked() => Interrupt.PrintUnlessBlocked(console.TryFlush);

    /// <summary>Whether every result was valid.</summary>
    public bool Finish()
    {
        string[] summary = isBatch && totals is not null ? [.. totals.Lines()] : [];
        if (isBatch && json is null)
        {
            string headline = failed == 0 ? $"Valid: all {Names.Count(Count, "result")}." : $"Not valid: {failed} of {Names.Count(Count, "result")}.";
            console.Write(() => Array.ForEach([headline, .. summary], console.Text.WriteLine));
        }

        console.Flush();
        if (json is not null)
        {
            // Standard output has a line for each result, and nothing else.
            Array.ForEach(summary, Terminal.Note);
        }

        return failed == 0;
    }

    public void Dispose()
    {
        json?.Dispose();
        console.Dispose();
    }

    private static void WriteJson(JsonOutput output, Network network, Verdict verdict, Comparison? comparison)
    {
        Verification found = verdict.Whole;
        output.Writer.WriteStartObject();
        output.Writer.WriteNumber("version"u8, Version);
        output.Writer.WriteBoolean("valid"u8, found.IsFeasible);
        output.Writer.WriteNumber("objective"u8, found.Objective);
        if (comparison is not null)
        {
            JsonOutput.WriteLevel(output.Writer, "optimum"u8, comparison.Optimum ?? double.NaN);
            output.Writer.WriteNumber("best"u8, comparison.Best);
            output.Writer.WriteNumber("bound"u8, comparison.Bound);
            JsonOutput.WriteLevel(output.Writer, "gap"u8, comparison.Gap ?? double.NaN);
        }

        output.WriteList("violations"u8, found.Violations.Count, (item, i) => item.WriteStringValue(found.Violations[i]));
        if (verdict.IsOfSlot)
        {
            output.Writer.WriteNumber("held"u8, found.Held);
            output.Writer.WriteNumber("protected_broken"u8, found.ProtectedBroken);
            output.WriteList("links"u8, found.Links.Count, (item, i) => WriteLink(item, network, found.Links[i]));
            output.WriteList("protected"u8, found.ProtectedLinks.Count, (item, i) => WriteLink(item, network, found.ProtectedLinks[i]));
        }

        output.Writer.WriteEndObject();
        output.EndDocument();
    }

    private static void WriteLink(Utf8JsonWriter writer, Network network, LinkReport link)
    {
        writer.WriteStartObject();
        writer.WriteString("user"u8, network.Users[link.User].Id);
        writer.WriteString("cell"u8, network.Cells[link.Cell].Id);
        JsonOutput.WriteLevel(writer, "sinr_db"u8, link.Sinr.Db);
        writer.WriteBoolean("holds"u8, link.Holds);
        if (link.Rate is double rate)
        {
            writer.WriteNumber("rate"u8, rate);
        }

        if (link.Probability is double probability)
        {
            writer.WriteNumber("probability"u8, probability);
        }

        writer.WriteEndObject();
    }

    private static string Score(Verification found) =>
        $"Held: {NumberText.Exact(found.Held)} of {Names.Count(found.Links.Count, "link")}, objective {NumberText.Brief(found.Objective)}."
        + (found.ProtectedLinks.Count > 0 ? $" Broken: {NumberText.Exact(found.ProtectedBroken)} of {Names.Count(found.ProtectedLinks.Count, "protected user")}." : "");

    private static string InWords(Comparison comparison)
    {
        if (comparison.Optimum is double optimum)
        {
            return $"The optimum is {NumberText.Brief(optimum)}{(comparison.Gap is double gap ? $", so the gap is {Wording.Percent(gap)}" : "")}.";
        }

        return $"The optimum is not proved: it lies from {NumberText.Brief(Math.Min(comparison.Best, comparison.Bound))} "
            + $"to {NumberText.Brief(Math.Max(comparison.Best, comparison.Bound))}"
            + $"{(comparison.Gap is double most ? $", so the gap is at most {Wording.Percent(most)}" : "")}.";
    }

    private void WriteText(Verdict verdict, Rules rules, SolveStatus? claimed, Comparison? comparison)
    {
        Verification found = verdict.Whole;
        string valid = $"Valid{(verdict.Goal is FrameGoal goal ? $" {GoalNames.Of(goal)} frame" : "")}"
            + $"{(verdict.PlanGoal is PlanGoal aim ? $" plan for {PlanGoals.NameOf(aim)}" : "")}{Wording.With(rules)}";
        if (!found.IsFeasible)
        {
            WriteViolations(found.Violations, rules);
            if (found.Links.Count > 0)
            {
                console.Text.WriteLine(Score(found));
            }
        }
        else if (!isBatch && verdict.PlanGoal is not null && claimed is SolveStatus.Infeasible or SolveStatus.Unknown)
        {
            console.Text.WriteLine(
                $"Valid: it holds no plan, and its status is '{ResultWords.Of(claimed.Value)}'. Only --compare seeks a plan that would refute that.");
        }
        else if (!isBatch)
        {
            console.Text.WriteLine(claimed == SolveStatus.Infeasible ? $"{valid}: the network is in outage, as claimed."
                : $"{valid}: {Names.Count(verdict.Served, "user")} served, objective {NumberText.Brief(found.Objective)}.");
        }

        if (comparison is not null && !isBatch)
        {
            console.Text.WriteLine(InWords(comparison));
        }
    }

    private void WriteViolations(IReadOnlyList<string> violations, Rules rules)
    {
        console.Text.WriteLine(
            $"{(isBatch ? $"Network {Count} is not" : "Not")} valid{Wording.With(rules)}: {Names.Count(violations.Count, "violation")}.");
        foreach (string violation in violations.Take(ShownViolations))
        {
            console.Text.WriteLine("  " + Terminal.Safe(violation));
        }

        if (violations.Count > ShownViolations)
        {
            console.Text.WriteLine($"  and {violations.Count - ShownViolations} more, which --json lists.");
        }
    }
}
