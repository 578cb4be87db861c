using CellMatch.Frames;
using CellMatch.Frames.Goals;
using static System.FormattableString;

namespace CellMatch;

/// <summary>Checks a frame against the definition, each slot through <see cref="Verifier"/>. Every planned frame passes through it.</summary>
public static class FrameVerifier
{
    /// <summary>Shares may sum to this much over 1, and a demand of a few slots may be missed by this share of it.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>2⁵³. Beyond it a double no longer tells a number of slots from the next.</summary>
    private const double MostSlots = 1L << 53;

    /// <summary>Checks that every slot is feasible, that the lengths suit the goal, and that every user in reach is served.</summary>
    /// <param name="network">The network.</param>
    /// <param name="goal">What the lengths mean, and what the objective is.</param>
    /// <param name="slots">The frame.</param>
    /// <param name="rules">The problem posed; null for <see cref="Rules.Default"/>.</param>
    public static FrameVerification Verify(Network network, FrameGoal goal, IEnumerable<FrameSlot> slots, Rules? rules = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(slots);
        rules ??= Rules.Default;
        return Verifier.IsOutage(network, rules)
            ? new FrameVerification(0, Verifier.Verify(network, [], rules).Violations)
            : Verify(new FrameProblem(network, rules), goal, [.. slots]);
    }

    /// <summary>
    /// How much of a demand may be missing, for the rounding of rates and of their sum. A share of a large demand would be whole slots, so it is
    /// at most a millionth of what the user's best slot gives, or the sum's last digits where those are more, and never over half a slot.
    /// </summary>
    internal static double Allowance(double demand, double bestRate)
    {
        const double LastDigits = 4e-15;
        return Math.Min(Tolerance * demand, Math.Clamp(LastDigits * demand, 1e-6 * bestRate, 0.5 * bestRate));
    }

    internal static FrameVerification Verify(FrameProblem problem, FrameGoal goal, FrameSlot[] slots)
    {
        List<string> violations = [];
        List<Column> columns = [];
        List<double> lengths = [];
        foreach (var (at, slot) in slots.Index())
        {
            string[] faults = [.. FaultsOf(problem, goal, slot)];
            violations.AddRange(faults.Select(fault => Invariant($"Slot {at + 1}: {fault}")));
            columns.Add(problem.ColumnOf(faults.Length == 0 ? WithoutSilent(problem, slot.Pairs) : []));
            lengths.Add(IsLength(goal, slot.Length) ? slot.Length : 0);
        }

        double total = lengths.Sum();
        if (goal != FrameGoal.Shortest && total > 1 + Tolerance)
        {
            violations.Add(Invariant($"The shares sum to {total:G10}, which is more than 1."));
        }

        if (goal == FrameGoal.Shortest && total >= MostSlots)
        {
            violations.Add(Invariant($"The repeats sum to {total:G4}, which is too many to count exactly."));
        }

        // The users of a slot that fails are not blamed a second time.
        var draft = new Draft(columns, lengths);
        violations.AddRange(violations.Count == 0 ? Shortfalls(problem, goal, draft) : []);
        if (goal == FrameGoal.Shortest)
        {
            return new FrameVerification(total, violations);
        }

        return new FrameVerification(problem.Users.Length == 0 ? 0 : Goal.Of(goal, problem).ValueOf(draft), violations);
    }

    private static Assignment[] WithoutSilent(FrameProblem problem, Assignment[] pairs)
    {
        IReadOnlyList<LinkReport>? links = problem.Rules.HasContinuousPowers ? Verifier.Verify(problem.Network, pairs, problem.Rules).Links : null;
        return [.. pairs.Where((_, at) => links?[at].Holds ?? true)];
    }

    private static bool IsLength(FrameGoal goal, double length) => length is > 0 and < MostSlots && (goal != FrameGoal.Shortest || double.IsInteger(length));

    private static IReadOnlyList<string> FaultsOf(FrameProblem problem, FrameGoal goal, FrameSlot slot)
    {
        if (!IsLength(goal, slot.Length))
        {
            return [goal == FrameGoal.Shortest
                ? Invariant($"It is repeated {slot.Length} times, which is not a whole number above 0 and below 9e15.")
                : Invariant($"Its share is {slot.Length}, which is not a number above 0 and at most 1.")];
        }

        return Verifier.Passes(problem.Network, slot.Pairs, problem.Rules, out _) ? [] : Verifier.Verify(problem.Network, slot.Pairs, problem.Rules).Violations;
    }

    private static IEnumerable<string> Shortfalls(FrameProblem problem, FrameGoal goal, Draft draft)
    {
        double[] got = draft.Throughputs(problem.UserCount);
        foreach (int index in problem.Users)
        {
            User user = problem.Network.Users[index];
            if (got[index] == 0)
            {
                yield return $"User '{user.Id}' is in reach, but no slot serves it.";
            }
            else if (goal == FrameGoal.Shortest && user.Demand - got[index] > Allowance(user.Demand, problem.BestRates[index]))
            {
                yield return Invariant($"User '{user.Id}' gets {got[index]}, below its demand of {user.Demand}.");
            }
        }
    }
}
