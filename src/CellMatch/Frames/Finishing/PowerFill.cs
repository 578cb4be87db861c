using CellMatch.Frames.Goals;
using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Finishing;

/// <summary>Under power control, adds the users that fit into a slot only if the powers of its other links rise.</summary>
internal static class PowerFill
{
    /// <summary>Each try solves a linear system, which is cubic in the links.</summary>
    private const int MostLinks = 64;

    /// <summary>Takes a draft at its least powers, and returns one.</summary>
    public static Draft Run(Goal goal, Draft draft, RunControl control)
    {
        double[] got = draft.Throughputs(goal.Problem.UserCount);
        Column[] columns = [.. draft.Columns];
        for (int at = 0; at < columns.Length && !control.ShouldStop; at++)
        {
            Assignment[] pairs = [.. columns[at].Pairs];
            foreach (int user in goal.Problem.Users.Except(columns[at].Users).OrderBy(user => got[user] / goal.Claims[user]))
            {
                pairs = pairs.Length < MostLinks && !control.ShouldStop ? WithUser(goal.Problem, pairs, user, control) : pairs;
            }

            columns[at].AddTo(got, -draft.Lengths[at]);
            columns[at] = goal.Problem.ColumnOf(pairs);
            columns[at].AddTo(got, draft.Lengths[at]);
        }

        return new Draft(columns, draft.Lengths);
    }

    /// <summary>The pairs with the user added, or as they were if it does not fit.</summary>
    private static Assignment[] WithUser(FrameProblem problem, Assignment[] pairs, int user, RunControl control)
    {
        var targets = new double[pairs.Length + 1];
        LeastPowers.WritePresentTargets(problem.Table, pairs, targets);
        targets[^1] = problem.Rules.LeastSinr(problem.Network.UserThreshold[user]);
        int channels = Math.Min(problem.Table.Channels, pairs.Max(pair => pair.Channel) + 2);
        for (int channel = 0; channel < channels; channel++)
        {
            Assignment[] others = Array.FindAll(pairs, pair => pair.Channel == channel);
            double heard = others.Sum(pair => (pair.Power?.Milliwatts ?? 0) * problem.Coupling.Gain(user, pair.Cell));
            foreach (int index in problem.Coupling.LinksOf(user))
            {
                // The others are at their least powers, so the interference can only rise.
                Link link = problem.Table[index];
                if (heard > link.Budget || Array.Exists(others, pair => pair.Cell == link.Cell))
                {
                    continue;
                }

                Assignment[] more = [.. pairs, new Assignment(user, link.Cell) { Channel = channel }];
                control.Spend(more.Length * more.Length * (20L + more.Length));
                if (LeastPowers.TrySet(problem.Table, more, targets))
                {
                    return more;
                }
            }
        }

        return pairs;
    }
}
