using CellMatch.Formats;
using CellMatch.Formats.Results;
using CellMatch.Formats.Text;
using static System.FormattableString;

namespace CellMatch.Cli.Solving;

/// <summary>What the summary of a batch shows of each result.</summary>
internal sealed record BatchRow(SolveStatus Status, int Served, double Objective, double Bound, double Gap, double SolveSeconds);

/// <summary>A batch for people: a line for each network as it is solved, and then the totals.</summary>
/// <param name="writer">Where it goes.</param>
/// <param name="firstNumber">The number of the first network that it hears of: a pipe may show only at its second that it is a batch.</param>
/// <param name="rowOf">The figures of a result.</param>
internal sealed class BatchSummary<TResult>(TextWriter writer, int firstNumber, Func<TResult, BatchRow> rowOf) : ResultWriter<TResult>
{
    private int count, proved, outages;
    private double served, objective, seconds;

    public override void Add(TResult result)
    {
        BatchRow row = rowOf(result);
        if (count++ == 0)
        {
            WriteRow("network", "status", "served", "objective", "bound", "gap", "time");
        }

        proved += row.Status == SolveStatus.Optimal ? 1 : 0;
        outages += row.Status == SolveStatus.Infeasible ? 1 : 0;
        served += row.Served;
        objective += row.Objective;
        seconds += row.SolveSeconds;
        WriteRow(
            NumberText.Exact(firstNumber + count - 1), ResultWords.Of(row.Status), NumberText.Exact(row.Served),
            NumberText.Brief(row.Objective),
            NumberText.Brief(row.Bound), Wording.Percent(row.Gap), Wording.Duration(row.SolveSeconds));
    }

    public override void Finish()
    {
        int unproved = count - proved - outages;
        writer.WriteLine(
            Invariant($"{Names.Count(count, "network")}: {proved} optimal, {unproved} feasible, {outages} in outage. ")
            + $"Mean served {NumberText.Brief(served / count)}, mean objective {NumberText.Brief(objective / count)}, "
            + $"mean time {Wording.Duration(seconds / count)}.");
        if (unproved > 0)
        {
            writer.WriteLine(GapNote.OfBatch);
        }
    }

    // The widths are fixed, because a row is printed before the later ones are known.
    private void WriteRow(params string[] fields) => writer.WriteLine(string.Join(' ', fields.Select(field => field.PadLeft(10))));
}
