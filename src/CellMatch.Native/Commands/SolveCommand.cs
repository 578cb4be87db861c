using CellMatch.Formats.Fields;
using CellMatch.Native.Input;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

internal static class SolveCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        SolveOptions options = SolverKeywords.ReadOptions(request) with { WidestMargin = request.Flag("widest_margin") };
        bool explains = request.Flag("explain");
        var networks = new Networks(request, options.Rules);
        var batch = new ParallelBatch(networks.Count, options.Threads);
        options = options with { Threads = batch.ThreadsEach };

        var reply = new Reply(networks.Batch);
        SolverKeywords.AddRules(reply, request, options.Rules);
        var posed = new ResultView(SlotFields.All, null!, options.Rules, options.Algorithm.Name);
        var figures = new FieldArrays(reply, posed.Fields, posed);
        var links = new FieldArrays(reply, CommonFields.Link, posed, networks.Users);
        FieldArrays? unserved = explains ? new(reply, SlotFields.Unserved.Parts, posed, networks.Users) : null;
        batch.Run(SolveOne, cancellation);
        return reply;

        void SolveOne(int index, CancellationToken stop)
        {
            Solution solution = Solver.Solve(networks.At(index), options, stop);
            var whole = new Row(ResultView.Of(solution));
            figures.Set(index, whole);
            links.SetUsers(index, whole.With(solution.Links));
            links.SetUsers(index, whole.With(solution.ProtectedLinks));
            unserved?.SetUsers(index, SlotFields.Unserved.Rows!(whole));
        }
    }
}
