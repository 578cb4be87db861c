using CellMatch.Benchmarks.Record;

namespace CellMatch.Benchmarks;

/// <summary>Every family under a work limit, beside the stored record. It reads no clock, so the machine need not be idle.</summary>
internal static class RecordBenchmarks
{
    public static void Run(Setting setting)
    {
        ILookup<string, RecordEntry> record = RecordEntry.ReadByCase(setting.Record);
        List<RecordEntry> rewritten = [];
        setting.Output.Header("Case", "Proved", "Answers", "Mean gap", "Work to the proofs", "Verdict");
        foreach (RecordCase posed in RecordCase.All)
        {
            RecordEntry[] stored = [.. record[posed.Name]];
            if (!setting.Wants(posed.Family))
            {
                rewritten.AddRange(stored);
                continue;
            }

            RecordEntry[] present = [.. posed.Run(setting.Seed, Environment.ProcessorCount)];
            rewritten.AddRange(present);
            bool isComparable = stored.Select(entry => entry.Seed).SequenceEqual(present.Select(entry => entry.Seed));
            var change = new RecordChange(posed, isComparable ? stored : present, present);
            WriteRow(setting.Output, posed, change, isComparable ? VerdictOn(change) : "not stored");
        }

        if (setting.Rewrites)
        {
            RecordEntry.Write(setting.Record, rewritten);
        }
    }

    private static string VerdictOn(RecordChange change) => change.IsSame ? "the same" : change.Fall ?? "as good";

    private static void WriteRow(TextWriter output, RecordCase posed, RecordChange change, string verdict) => output.Row(
        posed.Name,
        $"{change.StoredProofs} → {change.Proofs} of {posed.Networks}",
        $"{change.Gain:+0.00%;-0.00%;0}",
        $"{change.StoredGap:0.00%} → {change.Gap:0.00%}",
        $"{change.WorkToProofs:× 0.00}",
        verdict);
}
