using CellMatch.Formats;
using CellMatch.Formats.Json;
using CellMatch.Formats.Text;

namespace CellMatch.Cli.Solving;

/// <summary>What <c>verify</c> prints. Of a batch, people are shown only the results that fail.</summary>
internal sealed class Verdicts : IDisposable
{
    private const int Version = 1, ShownViolations = 50;

    private readonly StandardOutput console = new();
    private readonly JsonOutput? json;
    private int failed;
    private bool isBatch;

    public Verdicts(bool asJson) => json = asJson ? new JsonOutput(console.Stream, oneLine: true) : null;

    public int Count { get; private set; }

    public void Add(Verification found, Rules rules, SolveStatus? claimed, bool isInBatch) => console.Write(() =>
    {
        (Count, failed, isBatch) = (Count + 1, failed + (found.IsFeasible ? 0 : 1), isInBatch);
        if (json is not null)
        {
            WriteJson(json, found);
        }
        else if (!found.IsFeasible)
        {
            WriteViolations(found.Violations, rules);
        }
        else if (!isInBatch)
        {
            console.Text.WriteLine(claimed == SolveStatus.Infeasible ? $"Valid{Wording.With(rules)}: the network is in outage, as claimed."
                : $"Valid{Wording.With(rules)}: {Names.Count(found.Links.Count, "user")} served, objective {NumberText.Brief(found.Objective)}.");
        }
    });

    /// <summary>Whether every result was valid.</summary>
    public bool Finish()
    {
        if (isBatch && json is null)
        {
            console.Write(() => console.Text.WriteLine(
                failed == 0 ? $"Valid: all {Names.Count(Count, "result")}." : $"Not valid: {failed} of {Names.Count(Count, "result")}."));
        }

        console.Flush();
        return failed == 0;
    }

    public void Dispose()
    {
        json?.Dispose();
        console.Dispose();
    }

    private static void WriteJson(JsonOutput output, Verification found)
    {
        output.Writer.WriteStartObject();
        output.Writer.WriteNumber("version"u8, Version);
        output.Writer.WriteBoolean("valid"u8, found.IsFeasible);
        output.Writer.WriteNumber("objective"u8, found.Objective);
        output.WriteList("violations"u8, found.Violations.Count, (item, i) => item.WriteStringValue(found.Violations[i]));
        output.Writer.WriteEndObject();
        output.EndDocument();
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
