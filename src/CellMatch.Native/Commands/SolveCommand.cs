using CellMatch.Formats.Fields;
using CellMatch.Native.Input;
using CellMatch.Native.Output;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

internal static class SolveCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        SolveOptions options = SolverKeywords.ReadOptions(request) with { WidestMargin = request.Flag("widest_margin") };
        bool explains = request.Flag("explain");
        Starts? starts = Starts.Of(request);
        var networks = new Networks(request, options.Rules);
        var batch = new ParallelBatch(networks.Count, options.Threads);
        options = options with { Threads = batch.ThreadsEach, HandoverCost = starts?.HandoverCost ?? 0 };
        Func<int, Network, Start>? startOf = starts?.For(networks);
        Solution[]? kept = starts is not null || options.Algorithm == Algorithm.Distributed ? new Solution[networks.Count] : null;

        var reply = new Reply(networks.Batch);
        SolverKeywords.AddRules(reply, request, options.Rules);
        var posed = new ResultView(SlotFields.All, null!, options.Rules, options.Algorithm.Name);
        var figures = new FieldArrays(reply, posed.Fields, posed);
        var links = new FieldArrays(reply, CommonFields.Link, posed, networks.Users);
        FieldArrays? unserved = explains ? new(reply, SlotFields.Unserved.Parts, posed, networks.Users) : null;
        batch.Run(SolveOne, cancellation);
        if (kept is not null)
        {
            SlotExtras.Add(reply, kept, networks.Users);
        }

        return reply;

        void SolveOne(int index, CancellationToken stop)
        {
            Network network = networks.At(index);
            Solution solution = Solver.Solve(network, startOf is null ? options : options with { StartFrom = startOf(index, network) }, stop);
            kept?[index] = solution;
            var whole = new Row(ResultView.Of(solution));
            figures.Set(index, whole);
            links.SetUsers(index, whole.With(solution.Links));
            links.SetUsers(index, whole.With(solution.ProtectedLinks));
            unserved?.SetUsers(index, SlotFields.Unserved.Rows!(whole));
        }
    }
}
