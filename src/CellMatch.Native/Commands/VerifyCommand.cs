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
        var comparisons = new Comparison?[networks.Count];
        batch.Run(VerifyOne, cancellation);
        Reply reply = Of(networks.Batch, verdicts, compares ? comparisons : null);
        if (frame is null)
        {
            AddLinks(reply, Array.ConvertAll(verdicts, verdict => verdict.Association), networks.Users, options.Rules);
        }

        return reply;

        void VerifyOne(int index, CancellationToken stop)
        {
            Network network = networks.At(index);
            SolveOptions own = answers.ImpliesDiagonal(network) ? options with { Rules = options.Rules with { Pairing = Pairing.Diagonal } } : options;
            verdicts[index] = answers.At(index, network, own.Rules).Verify(network, own.Rules);
            if (compares)
            {
                Verification found = verdicts[index].Association;
                comparisons[index] = frame is null ? Comparison.Of(found, Solver.Solve(network, own, stop))
                    : Comparison.Of(found, FramePlanner.Plan(network, frame with { Solve = own }, stop));
            }
        }
    }

    /// <summary>What is said of every kind of answer.</summary>
    /// <param name="batch">The number of networks; null for one that is no batch.</param>
    /// <param name="verdicts">One for each.</param>
    /// <param name="comparisons">Null unless they were asked for.</param>
    public static Reply Of(int? batch, Verdict[] verdicts, Comparison?[]? comparisons)
    {
        var reply = new Reply(batch);
        AddVerdicts(reply, verdicts);
        if (comparisons is not null)
        {
            AddComparisons(reply, comparisons);
        }

        return reply;
    }

    // The violations are a line each, and a form feed parts those of one network from the next.
    private static void AddVerdicts(Reply reply, Verdict[] verdicts)
    {
        Array.ConvertAll(verdicts, verdict => verdict.IsValid).CopyTo(reply.Flags("valid"), 0);
        Array.ConvertAll(verdicts, verdict => verdict.Association.Objective).CopyTo(reply.Reals("objective", 0), 0);
        Array.ConvertAll(verdicts, verdict => (long)verdict.Served).CopyTo(reply.Integers("served", 0), 0);
        reply.Text("violations", string.Join('\f', verdicts.Select(verdict => string.Join('\n', verdict.Whole.Violations))));
    }

    private static void AddLinks(Reply reply, Verification[] found, int users, Rules rules)
    {
        Array.ConvertAll(found, one => (long)one.Held).CopyTo(reply.Integers("held", 0), 0);
        Array.ConvertAll(found, one => (long)one.ProtectedBroken).CopyTo(reply.Integers("protected_broken", 0), 0);
        double[] sinrs = reply.Reals("sinr_db", double.NaN, users);
        bool[] holds = reply.Flags("holds", users);
        double[]? rates = rules.Rate is null ? null : reply.Reals("rate", 0, users);
        for (int index = 0; index < found.Length; index++)
        {
            foreach (LinkReport link in found[index].Links.Concat(found[index].ProtectedLinks))
            {
                sinrs[(index * users) + link.User] = link.Sinr.Db;
                holds[(index * users) + link.User] = link.Holds;
                rates?[(index * users) + link.User] = link.Holds ? link.Rate ?? 0 : 0;
            }
        }
    }

    private static void AddComparisons(Reply reply, Comparison?[] comparisons)
    {
        Add("optimum", comparison => comparison.Optimum);
        Add("best", comparison => comparison.Best);
        Add("bound", comparison => comparison.Bound);
        Add("gap", comparison => comparison.Gap);

        void Add(string name, Func<Comparison, double?> value) =>
            Array.ConvertAll(comparisons, comparison => comparison is null ? double.NaN : value(comparison) ?? double.NaN).CopyTo(reply.Reals(name, 0), 0);
    }
}
