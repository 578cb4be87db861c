using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;
using CellMatch.Formats.Text;
using static System.FormattableString;

namespace CellMatch.Cli.Solving;

/// <summary>A batch for people: a line for each network as it is solved, and then the totals.</summary>
internal sealed class BatchSummary(TextWriter writer) : ResultWriter
{
    private int count, proved, outages, unknown;
    private bool hasPlans;
    private double served, objective, seconds;

    public override void Add(ResultView result)
    {
        if (count++ == 0)
        {
            WriteRow("network", "status", "served", "objective", "bound", "gap", "time");
        }

        proved += result.Status == SolveStatus.Optimal ? 1 : 0;
        outages += result.Status == SolveStatus.Infeasible ? 1 : 0;
        unknown += result.Status == SolveStatus.Unknown ? 1 : 0;
        hasPlans = result.Plan is not null;
        served += result.Served;
        objective += result.Objective;
        seconds += result.SolveSeconds;
        WriteRow(
            NumberText.Exact(count), ResultWords.Of(result.Status), NumberText.Exact(result.Served), NumberText.Brief(result.Objective),
            NumberText.Brief(result.Bound.GetValueOrDefault()), Wording.Percent(result.Gap), Wording.Duration(result.SolveSeconds));
    }

    public override void Finish()
    {
        int unproved = count - proved - outages - unknown;
        string others = hasPlans ? Invariant($"{outages} infeasible, {unknown} unknown") : Invariant($"{outages} in outage");
        writer.WriteLine(
            Invariant($"{Names.Count(count, "network")}: {proved} optimal, {unproved} feasible, {others}. ")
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
