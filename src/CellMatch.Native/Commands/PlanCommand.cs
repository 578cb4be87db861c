using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Native.Input;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

internal static class PlanCommand
{
    private const string IndexEnding = "_index";

    public static Reply Run(Request request, CancellationToken cancellation)
    {
        var posed = new PlanKeywords(request);
        SolveOptions solve = posed.Options.Solve;
        var networks = new Networks(request, solve.Rules, NetworkUse.OfPlan);
        var batch = new ParallelBatch(networks.Count, solve.Threads);
        var wholes = new Row[networks.Count];
        batch.Run(PlanOne, cancellation);
        cancellation.ThrowIfCancellationRequested();

        var reply = new Reply(networks.Batch);
        RuleKeywords.Add(reply, wholes[0].Plan!.Options);
        AddFields(reply, wholes, networks.Users, networks.Cells);
        if (Array.TrueForAll(wholes, whole => whole.Plan!.Options.Today is not null))
        {
            AddToday(reply, wholes, networks.Cells);
        }

        reply.Texts("obstacle", wholes.Select(whole => whole.Plan!.Obstacle));
        reply.Json("baselines", json => json.WriteList(wholes, whole => json.WriteList(PlanFields.Baselines.Rows!(whole), row =>
        {
            json.WriteStartObject();
            Array.ForEach(Array.FindAll(PlanFields.Baselines.Parts, part => part.IsIn(Outputs.Json, whole.Result)), part => RuleKeywords.Write(json, part, row));
            json.WriteEndObject();
        })));
        return reply;

        void PlanOne(int index, CancellationToken stop)
        {
            Network network = networks.At(index);
            PlanOptions options = posed.For(networks, network, index) with { Solve = solve with { Threads = batch.ThreadsEach } };
            wholes[index] = new Row(ResultView.Of(CellPlanner.Plan(network, options, stop)));
        }
    }

    private static void AddFields(Reply reply, Row[] wholes, int userCount, int cellCount)
    {
        ResultView first = wholes[0].Result;
        Field[] shares = [.. first.Fields.Where(field => field.Measure == Measure.Share).Select(field => field with { Outputs = Outputs.Python, When = null })];
        var figures = new FieldArrays(reply, [.. first.Fields.Where(field => field.Key != "obstacle"), .. shares], first);
        var links = new FieldArrays(reply, WithOtherCells(PlanFields.Assignments), first, userCount);
        var holes = new FieldArrays(reply, WithOtherCells(PlanFields.Unserved), first, userCount);
        var cells = new FieldArrays(reply, Array.ConvertAll(PlanFields.Cells.Parts, field => field with { FlatName = "cell_" + field.Key }), first, cellCount);
        foreach (var (index, whole) in wholes.Index())
        {
            figures.Set(index, whole);
            links.SetUsers(index, whole.With([.. whole.Plan!.Links, .. whole.Plan.ProtectedLinks]));
            holes.SetUsers(index, PlanFields.Unserved.Rows!(whole));
            foreach (PlannedCell cell in whole.Plan.Cells)
            {
                cells.Set((index * cellCount) + cell.Cell, whole with { Cell = cell.Cell });
            }
        }
    }

    /// <summary>The parts of a list, where one that points to a further cell has the name that it has in JSON.</summary>
    private static Field[] WithOtherCells(Field list) => Array.ConvertAll(list.Parts, field =>
        field.Key.EndsWith(IndexEnding, StringComparison.Ordinal) && Array.Exists(list.Parts, id => id.Measure == Measure.Text && id.Key + IndexEnding == field.Key)
            ? field with { FlatName = field.Key[..^IndexEnding.Length], Outputs = Outputs.Python } : field);

    private static void AddToday(Reply reply, Row[] wholes, int cellCount)
    {
        long[] channels = reply.Integers("today_channel", -1, cellCount);
        double[] powers = reply.Reals("today_power_dbm", double.NaN, cellCount), worths = reply.Reals("change_worth", double.NaN, cellCount);
        bool[] changed = reply.Flags("changed", cellCount);
        foreach (var (index, whole) in wholes.Index())
        {
            foreach (var (cell, channel, power) in whole.Plan!.Options.Today!)
            {
                channels[(index * cellCount) + cell] = channel;
                powers[(index * cellCount) + cell] = power.Dbm;
            }

            foreach (SettingChange change in whole.Plan.Changes)
            {
                changed[(index * cellCount) + change.Cell] = true;
                worths[(index * cellCount) + change.Cell] = change.Worth ?? double.NaN;
            }
        }
    }
}
