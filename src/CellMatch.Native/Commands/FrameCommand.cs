using CellMatch.Formats;
using CellMatch.Formats.Fields;
using CellMatch.Frames;
using CellMatch.Native.Input;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

internal static class FrameCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        SolveOptions solve = SolverKeywords.ReadOptions(request);
        FrameOptions options = SolverKeywords.ReadFrame(request) ?? throw new UsageException($"goal: Use one of {Names.List(GoalNames.All)}.");
        var networks = new Networks(request, solve.Rules);
        var batch = new ParallelBatch(networks.Count, solve.Threads);
        options = options with { Solve = solve with { Threads = batch.ThreadsEach } };
        var frames = new Frame[networks.Count];
        batch.Run((index, stop) => frames[index] = FramePlanner.Plan(networks.At(index), options, stop), cancellation);
        cancellation.ThrowIfCancellationRequested();

        var reply = new Reply(networks.Batch);
        SolverKeywords.AddRules(reply, request, solve.Rules);
        Row[] wholes = Array.ConvertAll(frames, frame => new Row(ResultView.Of(frame)));
        AddFigures(reply, wholes, networks.Users, networks.Cells);
        AddSlots(reply, wholes, networks.Users);
        return reply;
    }

    private static void AddFigures(Reply reply, Row[] wholes, int userCount, int cellCount)
    {
        ResultView first = wholes[0].Result;
        var figures = new FieldArrays(reply, first.Fields, first);
        var users = new FieldArrays(reply, FrameFields.Users.Parts, first, userCount);
        var leftOut = new FieldArrays(reply, FrameFields.LeftOut.Parts, first, userCount);
        var cells = new FieldArrays(reply, FrameFields.Cells.Parts, first, cellCount);
        foreach (var (index, whole) in wholes.Index())
        {
            figures.Set(index, whole);
            users.SetUsers(index, Row.Each(userCount, user => whole with { User = user }));
            leftOut.SetUsers(index, FrameFields.LeftOut.Rows!(whole));
            Array.ForEach(FrameFields.Cells.Rows!(whole), row => cells.Set((index * cellCount) + row.Cell, row));
        }
    }

    // In a batch, the frames with fewer slots end in empty ones of length 0.
    private static void AddSlots(Reply reply, Row[] wholes, int userCount)
    {
        int most = wholes.Max(whole => whole.Frame!.Slots.Count);
        var slots = new FieldArrays(reply, FrameFields.Slots.Parts, wholes[0].Result, most);
        var links = new FieldArrays(reply, CommonFields.Link, wholes[0].Result, most, userCount);
        foreach (var (index, whole) in wholes.Index())
        {
            foreach (Row slot in FrameFields.Slots.Rows!(whole))
            {
                int line = (index * most) + slot.Place;
                Verification found = Verifier.Verify(whole.Result.Network, whole.Frame!.Slots[slot.Place].Assignments, whole.Result.Rules);
                slots.Set(line, slot);
                links.SetUsers(line, slot.With([.. found.Links, .. found.ProtectedLinks]));
            }
        }
    }
}
