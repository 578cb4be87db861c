using CellMatch.Formats;
using CellMatch.Native.Input;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

internal static class SolveCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        SolveOptions options = SolverKeywords.ReadOptions(request);
        bool explains = request.Flag("explain");
        var networks = new Networks(request, options.Rules);
        var spread = new Spread(networks.Count, options.Threads);
        options = options with { Threads = spread.ThreadsEach };

        var reply = new Reply(networks.Batch);
        SummaryFields.AddRates(reply, options.Rules);
        var summary = new SummaryFields(reply, options.Algorithm);
        var links = new LinkFields(reply, options.Rules, networks.Users);
        Action<int, string>? setReason = explains ? reply.Words("unserved_reason", SummaryFields.ReasonWidth, networks.Users) : null;
        spread.Run(SolveOne, cancellation);
        return reply;

        void SolveOne(int index, CancellationToken stop)
        {
            Solution solution = Solver.Solve(networks.At(index), options, stop);
            summary.Set(index, solution);
            links.Set(index, solution.Links);
            links.Set(index, solution.ProtectedLinks);
            if (setReason is not null)
            {
                foreach (UnservedUser user in solution.Unserved)
                {
                    setReason((index * networks.Users) + user.User, ResultWords.Of(user.Reason));
                }
            }
        }
    }
}
