using CellMatch.Cli.Frames;
using CellMatch.Formats;
using CellMatch.Formats.Results;

namespace CellMatch.Cli.Solving;

/// <summary>Verifies one stored result after another and, if asked, compares each with our own solve.</summary>
/// <param name="verdicts">Where the findings go.</param>
/// <param name="comparesWith">How to solve, under any rules; null not to.</param>
/// <param name="isDemandGiven">Whether <c>--demand</c> replaces the demands that a frame states.</param>
internal sealed class ResultCheck(Verdicts verdicts, SolveOptions? comparesWith, bool isDemandGiven)
{
    private readonly LiveLine live = new();
    private Rules? firstImplied;
    private bool hasNotedDemands;

    /// <param name="network">As it was read.</param>
    /// <param name="result">Its result.</param>
    /// <param name="rules">The result's own, but for those that options replace.</param>
    /// <param name="isInBatch">Whether there are other results.</param>
    public void Add(Network network, StoredResult result, Rules rules, bool isInBatch)
    {
        Network stated = result.WithDemands(network, replacesOwn: isDemandGiven);
        Network posed = isDemandGiven ? network : stated;
        NoteDemands(posed != network);
        Verdict verdict = result.Verify(posed, rules);

        // Options may pose another problem than the result answers. What it says of its own problem is not false for that.
        Rules own = result.RecordedRules ?? rules;
        bool isOwnProblem = posed == stated && own == rules;
        if (!isOwnProblem && verdict.FalseClaims.Count > 0 && result.Verify(stated, own) is { Association.IsFeasible: true } asStated)
        {
            verdict = verdict with { FalseClaims = asStated.FalseClaims };
        }

        Comparison? comparison = null;
        if (comparesWith is not null)
        {
            RequireOneProblem(result, rules);
            if (result.HandoverCost > 0)
            {
                throw new UsageException(
                    "The result paid for handovers from a start that it does not hold, so --compare has no optimum for it. Its own bound counts that cost. Leave --compare out.");
            }

            SolveOptions options = comparesWith with { Rules = rules, Progress = live };
            comparison = result.Frame is { } frame
                ? Comparison.Of(verdict.Association, FramePlanner.Plan(posed, ToolFrames.Options(frame.Goal, options), Interrupt.Token))
                : Comparison.Of(verdict.Association, Solver.Solve(posed, options, Interrupt.Token));
            live.Clear();
            if (verdict.IsValid && isOwnProblem)
            {
                verdict = verdict with { FalseClaims = [.. result.RefutedBy(verdict, comparison.Best)] };
            }
        }

        verdicts.Add(network, verdict, rules, result.Status, isInBatch, comparison);
    }

    private void NoteDemands(bool areTaken)
    {
        if (areTaken && !hasNotedDemands)
        {
            hasNotedDemands = true;
            Terminal.Note("The demands are those that the frame states. --demand replaces them.");
        }
    }

    // An answer that happens to use one channel of two would be compared with the optimum of one.
    private void RequireOneProblem(StoredResult result, Rules rules)
    {
        if (result.RecordedRules is null && (firstImplied ??= rules) != rules)
        {
            string option = rules.Channels == firstImplied.Channels ? "--power-control" : $"--channels with their number, at least {Math.Max(rules.Channels, firstImplied.Channels)}";
            throw new UsageException(
                $"The results record no rules, and the links of result {verdicts.Count + 1} imply others than those before it, so their gaps would be to different problems. Give {option}.");
        }
    }
}
