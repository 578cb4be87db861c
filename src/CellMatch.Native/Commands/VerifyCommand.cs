using CellMatch.Formats.Results;
using CellMatch.Native.Input;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Commands;

internal static class VerifyCommand
{
    public static Reply Run(Request request, CancellationToken cancellation)
    {
        FrameOptions? frame = SolverKeywords.ReadFrame(request);
        bool compares = request.Flag("compare");
        var answers = new Answers(request, frame?.Goal);
        SolveOptions options = SolverKeywords.ReadOptions(request);
        var networks = new Networks(request, options.Rules);
        answers.CheckShapes(networks);
        var batch = new ParallelBatch(networks.Count, options.Threads);
        options = options with { Rules = answers.Implied(options.Rules), Threads = batch.ThreadsEach };

        var verdicts = new Verdict[networks.Count];
        var comparisons = new Comparison[compares ? networks.Count : 0];
        batch.Run(VerifyOne, cancellation);
        var reply = new Reply(networks.Batch);
        AddVerdicts(reply, verdicts);
        if (frame is null)
        {
            AddLinks(reply, Array.ConvertAll(verdicts, verdict => verdict.Association), networks.Users);
        }

        if (compares)
        {
            AddComparisons(reply, comparisons);
        }

        return reply;

        void VerifyOne(int index, CancellationToken stop)
        {
            Network network = networks.At(index);
            verdicts[index] = answers.At(index, network, options.Rules).Verify(network, options.Rules);
            if (compares)
            {
                Verification found = verdicts[index].Association;
                comparisons[index] = frame is null ? Comparison.Of(found, Solver.Solve(network, options, stop))
                    : Comparison.Of(found, FramePlanner.Plan(network, frame with { Solve = options }, stop));
            }
        }
    }

    // The violations are a line each, and a form feed parts those of one network from the next.
    private static void AddVerdicts(Reply reply, Verdict[] verdicts)
    {
        Array.ConvertAll(verdicts, verdict => verdict.IsValid).CopyTo(reply.Flags("valid"), 0);
        Array.ConvertAll(verdicts, verdict => verdict.Association.Objective).CopyTo(reply.Reals("objective", 0), 0);
        Array.ConvertAll(verdicts, verdict => (long)verdict.Served).CopyTo(reply.Integers("served", 0), 0);
        reply.Text("violations", string.Join('\f', verdicts.Select(verdict => string.Join('\n', verdict.Whole.Violations))));
    }

    private static void AddLinks(Reply reply, Verification[] found, int users)
    {
        Array.ConvertAll(found, one => (long)one.Held).CopyTo(reply.Integers("held", 0), 0);
        Array.ConvertAll(found, one => (long)one.ProtectedBroken).CopyTo(reply.Integers("protected_broken", 0), 0);
        double[] sinrs = reply.Reals("sinr_db", double.NaN, users);
        bool[] holds = reply.Flags("holds", users);
        for (int index = 0; index < found.Length; index++)
        {
            foreach (LinkReport link in found[index].Links.Concat(found[index].ProtectedLinks))
            {
                sinrs[(index * users) + link.User] = link.Sinr.Db;
                holds[(index * users) + link.User] = link.Holds;
            }
        }
    }

    private static void AddComparisons(Reply reply, Comparison[] comparisons)
    {
        Add("optimum", comparison => comparison.Optimum);
        Add("best", comparison => comparison.Best);
        Add("bound", comparison => comparison.Bound);
        Add("gap", comparison => comparison.Gap);

        void Add(string name, Func<Comparison, double?> value) =>
            Array.ConvertAll(comparisons, comparison => value(comparison) ?? double.NaN).CopyTo(reply.Reals(name, 0), 0);
    }
}
