using CellMatch.Solvers;
using CellMatch.Solvers.Greedy;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Margins;
using CellMatch.Solvers.Starts;

namespace CellMatch;

/// <summary>The one way to solve a network.</summary>
public static class Solver
{
    /// <summary>Sums of the same weights in another order differ by less than this share.</summary>
    internal const double WeightRounding = Criterion.SumRounding;

    private static readonly SolveOptions Defaults = new();

    /// <summary>Decides which cell serves which user, and verifies the answer. Safe to call from several threads at once.</summary>
    /// <param name="network">The network.</param>
    /// <param name="options">The algorithm, rules and limits; null for the defaults.</param>
    /// <param name="cancellation">Stops the solve like a time limit: the best answer and bound so far are returned, and nothing is thrown.</param>
    /// <exception cref="UnsupportedProblemException">The algorithm refuses this size or these rules, or a reliability meets faded gains.</exception>
    /// <exception cref="InfeasibleAnswerException">An algorithm of your own gave an answer that fails the verifier.</exception>
    public static Solution Solve(Network network, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        options ??= Defaults;
        network.RequireMeansFor(options.Rules);
        var control = options.Start(cancellation);
        if ((options.Algorithm.Refusal(network, options.Rules) ?? options.MarginRefusal) is string refusal)
        {
            throw new UnsupportedProblemException(refusal);
        }

        RepairedStart? start = options.StartFrom is null ? null : new RepairedStart(network, options);
        Solution solution = network.ProtectedUsers.Length > 0 && Verifier.IsOutage(network, options.Rules)
            ? new Solution(network, options.Rules, options.Algorithm.Name, SolveStatus.Infeasible, [], 0, 0)
            : Verified(network, start?.Network ?? network, options, Run(start?.Network ?? network, options, start, control));
        solution = options.WidestMargin ? Widened(solution, start?.Network ?? network, options, control) : solution;
        solution.Start = start?.ReportOn(solution.Pairs);
        solution.StoppedBy = control.ReasonFor(solution.Status != SolveStatus.Feasible && solution.IsWidest != false);
        solution.SolveSeconds = control.Seconds;
        solution.Steps = control.StepsSpent;
        solution.Counters = control.CountersIfAny;
        return solution;
    }

    /// <summary>
    /// Has the runtime compile and optimise what solves like this one will run, so that the first of them keeps a short limit. It solves the
    /// network again and again, for a few seconds, and starts no round after five. Call it on the thread that will solve.
    /// </summary>
    /// <param name="network">A network like those to come.</param>
    /// <param name="options">Their options; null for the defaults.</param>
    /// <exception cref="UnsupportedProblemException">The algorithm refuses this size or these rules.</exception>
    public static void WarmUp(Network network, SolveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        Rehearsal.Run(network, options ?? Defaults);
    }

    private static Solution Widened(Solution best, Network posed, SolveOptions options, RunControl control)
    {
        if (best.Status != SolveStatus.Optimal)
        {
            best.IsWidest = best.Status == SolveStatus.Infeasible;
            return best;
        }

        var (pairs, isWidest) = WidestMargin.Find(posed, options, best.Pairs, control);
        Solution widest = Verified(best.Network, posed, options, Answer.Proved(pairs));
        widest.IsWidest = isWidest;
        return widest;
    }

    private static Answer Run(Network network, SolveOptions options, RepairedStart? start, RunControl control)
    {
        Answer answer = RunAlgorithm(network, options, start, control);
        bool hasLostItsTime = answer.Pairs.Length == 0 && answer.BoundGiven(0) > 0 && control.IsInterrupted;
        if (!hasLostItsTime || !options.Algorithm.TakesFallbackAnswer)
        {
            return answer;
        }

        Assignment[] fallback = FallbackAnswer.Serve(network, options.Rules, control);
        return answer with { Pairs = start?.Settle(fallback) ?? fallback };
    }

    /// <summary>One run of the algorithm on a network that is not in outage, before verification. The cutoff is that of a <see cref="Job"/>.</summary>
    internal static Answer RunAlgorithm(Network network, SolveOptions options, RepairedStart? start, RunControl control, double cutoff = 0)
    {
        var scratch = Job.ScratchFor(network);
        using Scratch.Loan loan = scratch.Lend();
        Assignment[]? annealed = options.Algorithm.FirstAnswer(network, options, start?.Pairs ?? [], control, scratch);
        Pacer pacer = annealed is null ? Pacer.ForFirstAnswer(control) : new Pacer(control);
        if ((annealed is not null && control.IsInterrupted) || Presolve.Run(network, options.Rules, scratch, pacer) is not { } table)
        {
            return new Answer(start?.Settle(annealed ?? []) ?? annealed ?? [], CountingBound.WithoutLinks(network, options.Rules));
        }

        control.Spend(pacer.Steps);
        Assignment[]? first = start is null ? annealed : OnFirstChannels(start.Or(annealed ?? []), table.Channels);
        Answer answer = options.Algorithm.Run(new Job(table, options, control, scratch)
        {
            Start = first,
            Cutoff = cutoff,
            IsAnnealed = annealed is not null,
            AwaitsAnnealing = annealed is null,
            Tidy = start is null ? null : start.Tidied,
        });
        answer = start is null ? answer : answer with { Pairs = start.Settle(answer.Pairs) };
        if (options.Rules.PowerControl && !options.Algorithm.SetsPowers)
        {
            LeastPowers.Lower(table, answer.Pairs, control);
        }

        return answer;
    }

    /// <param name="network">The caller's.</param>
    /// <param name="posed">The same with any cost of handovers.</param>
    /// <param name="options">The options.</param>
    /// <param name="answer">The algorithm's.</param>
    private static Solution Verified(Network network, Network posed, SolveOptions options, Answer answer)
    {
        SortByUser(answer.Pairs);
        if (!Verifier.Passes(posed, answer.Pairs, options.Rules, out double objective))
        {
            throw new InvalidOperationException($"The answer of '{options.Algorithm.Name}' failed verification, which is a fault in CellMatch: "
                + Verifier.Verify(network, answer.Pairs, options.Rules).Violations[0]);
        }

        double bound = answer.BoundGiven(objective);
        bool proved = Criterion.LargestSumWithin(options.Rules.ProofTolerance).Proves(objective, bound);
        bool isExact = Criterion.LargestSum.Proves(objective, bound);
        return new Solution(
            network, options.Rules, options.Algorithm.Name, proved ? SolveStatus.Optimal : SolveStatus.Feasible, answer.Pairs, objective, isExact ? objective : bound)
        {
            Learning = answer.Learning,
        };
    }

    /// <summary>A table leaves out the channels that no answer needs, but a start may use any.</summary>
    private static Assignment[] OnFirstChannels(Assignment[] pairs, int channels)
    {
        if (Array.TrueForAll(pairs, pair => pair.Channel < channels))
        {
            return pairs;
        }

        int[] used = [.. pairs.Select(pair => pair.Channel).Distinct()];
        return Array.ConvertAll(pairs, pair => pair with { Channel = Array.IndexOf(used, pair.Channel) });
    }

    // Insertion sort for the short lists of microsecond solves, where a comparison delegate would show.
    private static void SortByUser(Assignment[] pairs)
    {
        if (pairs.Length > 64)
        {
            Array.Sort(pairs, static (left, right) => left.User.CompareTo(right.User));
            return;
        }

        for (int i = 1; i < pairs.Length; i++)
        {
            Assignment pair = pairs[i];
            int at = i;
            for (; at > 0 && pairs[at - 1].User > pair.User; at--)
            {
                pairs[at] = pairs[at - 1];
            }

            pairs[at] = pair;
        }
    }
}
