using System.CommandLine;
using static System.FormattableString;

namespace CellMatch.Cli.Solving;

/// <summary>The table of <c>--stats</c>: what each method took and gained, summed over the networks of a run.</summary>
internal sealed class StatisticsTable
{
    private readonly OrderedDictionary<string, StatisticsTable> parts = [];
    private double work, seconds;
    private long answers, bounds;

    public static Option<bool> Option() =>
        new("--stats") { Description = "Print each method's work, time and gains on standard error, summed over the networks." };

    /// <summary>Adds the statistics of one solve.</summary>
    public void Add(MethodStatistics method)
    {
        if (!parts.TryGetValue(method.Name, out StatisticsTable? row))
        {
            row = new StatisticsTable();
            parts.Add(method.Name, row);
        }

        row.work += method.Work;
        row.seconds += method.Seconds;
        row.answers += method.Answers;
        row.bounds += method.Bounds;
        foreach (MethodStatistics part in method.Parts)
        {
            row.Add(part);
        }
    }

    public void Write(TextWriter writer) => TextTable.Write(writer, textColumns: 1, Rows(indent: "").Prepend(["Method", "Work", "Seconds", "Answers", "Bounds"]));

    private IEnumerable<string[]> Rows(string indent) => parts.SelectMany(part => part.Value.Rows(indent + "  ").Prepend(part.Value.Row(indent + part.Key)));

    private string[] Row(string name) => [name, Invariant($"{work:0}"), Invariant($"{seconds:0.000000}"), Invariant($"{answers}"), Invariant($"{bounds}")];
}
