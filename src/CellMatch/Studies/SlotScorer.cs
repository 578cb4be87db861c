using CellMatch.Scheduling;

namespace CellMatch.Studies;

/// <summary>Adds the answers of one slot to their outcomes, beside the optimum of the true network. One thread owns a scorer.</summary>
internal sealed class SlotScorer(CancellationToken cancellation)
{
    private readonly LinkRates rates = new();

    /// <param name="point">Where in the sweep.</param>
    /// <param name="answers">To one network; null where an algorithm skipped it.</param>
    /// <param name="scores">How each fared on the true gains; null where it was made on those.</param>
    /// <param name="outcomes">One for each answer.</param>
    public void Record(StudyPoint point, ReadOnlySpan<Solution?> answers, ReadOnlySpan<Score?> scores, ReadOnlySpan<Outcome> outcomes)
    {
        double best = 0;
        double bound = double.PositiveInfinity;
        Network? truth = null;
        for (int i = 0; i < answers.Length; i++)
        {
            // An answer to an estimate says nothing of the true optimum.
            truth ??= scores[i]?.Truth ?? answers[i]?.Network;
            Consider(scores[i] is null ? answers[i] : null);
        }

        if (truth is not null && !IsKnown() && (point.Reference is not null || double.IsInfinity(bound)))
        {
            // Where no work is to be spent on the optimum, the gap still needs some bound.
            Consider(Solver.Solve(truth, point.Reference ?? point.Solve with { WorkLimit = 1 }, cancellation));
        }

        double reference = IsKnown() ? best : bound;
        for (int i = 0; i < answers.Length; i++)
        {
            if (answers[i] is { } answer)
            {
                AddEffort(outcomes[i], answer);
                AddService(outcomes[i], answer, scores[i]);
                AddGap(outcomes[i], scores[i]?.Found.Objective ?? answer.Objective, reference, IsKnown());
            }
        }

        bool IsKnown() => Criterion.LargestSumWithin(point.Solve.Rules.ProofTolerance).Proves(best, bound);

        void Consider(Solution? answer)
        {
            best = Math.Max(best, answer?.Objective ?? best);
            bound = Math.Min(bound, answer?.Bound ?? bound);
        }
    }

    /// <summary>What the algorithm did, whatever came of it.</summary>
    private static void AddEffort(Outcome outcome, Solution answer)
    {
        outcome.Slots++;
        outcome.Served += answer.Served;
        outcome.Proofs += answer.Status == SolveStatus.Feasible ? 0 : 1;
        outcome.SavedPower += answer.Rules.PowerControl ? answer.PowerSaved.Milliwatts : 0;
        outcome.Rounds += answer.Learning?.Rounds ?? 0;
        outcome.Messages += answer.Learning?.Messages ?? 0;
        outcome.Seconds += answer.SolveSeconds;
        foreach (ref readonly Assignment pair in answer.Pairs.AsSpan())
        {
            outcome.FullPower += answer.Network.CellPower[pair.Cell];
        }
    }

    /// <summary>An answer that breaks a protected user may pass the optimum, and its shortfall is then below 0.</summary>
    private static void AddGap(Outcome outcome, double objective, double reference, bool isOptimum)
    {
        outcome.Objective += objective;
        outcome.Reference += reference;
        outcome.Shortfall += Criterion.Gap(objective, reference) <= Criterion.SumRounding ? 0 : reference - objective;
        outcome.KnownOptima += isOptimum ? 1 : 0;
    }

    /// <summary>What came of it on the true gains.</summary>
    private void AddService(Outcome outcome, Solution answer, Score? score)
    {
        (double sumRate, outcome.JainRates) = score is null ? rates.Of(answer) : LinkRates.Of(score);
        outcome.SumRate += sumRate;
        outcome.Held += score?.HeldLinks.Length ?? answer.Served;
        outcome.ExpectedServed += answer.Rules.Reliability is null ? score?.HeldLinks.Length ?? answer.Served
            : (score?.Found.Links ?? answer.Links).Sum(link => link.Probability!.Value);
        outcome.ProtectedBroken += score?.Found.ProtectedBroken > 0 ? 1 : 0;
        outcome.Outages += (score?.IsOutage ?? answer.Status == SolveStatus.Infeasible) ? 1 : 0;
    }
}
