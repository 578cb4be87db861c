using System.Globalization;

namespace CellMatch.Benchmarks.Record;

/// <summary>A line of benchmarks/record.csv: how one network fared, and the steps of work that it took.</summary>
internal sealed record RecordEntry(string Case, long Seed, bool IsProved, double Objective, double Bound, long Steps)
{
    private const string Header = "case,seed,proved,objective,bound,steps";

    public double Gap => Portfolio.Criterion.Gap(Objective, Bound);

    public static ILookup<string, RecordEntry> ReadByCase(string path) => File.ReadLines(path).Skip(1).Select(Parse).ToLookup(entry => entry.Case);

    public static void Write(string path, IEnumerable<RecordEntry> entries) => File.WriteAllLines(path, [Header, .. entries.Select(entry => entry.ToLine())]);

    private static RecordEntry Parse(string line)
    {
        string[] fields = line.Split(',');
        CultureInfo culture = CultureInfo.InvariantCulture;
        return new RecordEntry(
            Case: fields[0],
            Seed: long.Parse(fields[1], culture),
            IsProved: fields[2] == "1",
            Objective: double.Parse(fields[3], culture),
            Bound: double.Parse(fields[4], culture),
            Steps: long.Parse(fields[5], culture));
    }

    private string ToLine() => FormattableString.Invariant($"{Case},{Seed},{(IsProved ? 1 : 0)},{Objective},{Bound},{Steps}");
}
