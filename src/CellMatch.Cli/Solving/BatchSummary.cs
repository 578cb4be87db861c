using CellMatch.Formats;
using CellMatch.Formats.Results;
using CellMatch.Formats.Text;
using static System.FormattableString;

namespace CellMatch.Cli.Solving;

/// <summary>A batch for people: a line for each network as it is solved, and then the totals.</summary>
/// <param name="writer">Where it goes.</param>
/// <param name="firstNumber">The number of the first network that it hears of: a pipe may show only at its second that it is a batch.</param>
internal sealed class BatchSummary(TextWriter writer, int firstNumber) : ResultWriter
{
    private int count, proved, outages;
    private double served, objective, seconds;

    public override void Add(Solution solution)
    {
        if (count++ == 0)
        {
            WriteRow("network", "status", "served", "objective", "bound", "gap", "time");
        }

        proved += solution.Status == SolveStatus.Optimal ? 1 : 0;
        outages += solution.Status == SolveStatus.Infeasible ? 1 : 0;
        (served, objective, seconds) = (served + solution.Served, objective + solution.Objective, seconds + solution.SolveSeconds);
        WriteRow(
            NumberText.Exact(firstNumber + count - 1), ResultWords.Of(solution.Status), NumberText.Exact(solution.Served),
            NumberText.Brief(solution.Objective),
            NumberText.Brief(solution.Bound), Wording.Percent(solution.Gap), Wording.Duration(solution.SolveSeconds));
    }

    public override void Finish() => writer.WriteLine(
        Invariant($"{Names.Count(count, "network")}: {proved} optimal, {count - proved - outages} feasible, {outages} in outage. ")
        + $"Mean served {NumberText.Brief(served / count)}, mean objective {NumberText.Brief(objective / count)}, "
        + $"mean time {Wording.Duration(seconds / count)}.");

    // The widths are fixed, because a row is printed before the later ones are known.
    private void WriteRow(params string[] fields) => writer.WriteLine(string.Join(' ', fields.Select(field => field.PadLeft(10))));
}
