using CellMatch.Native.Wire;

namespace CellMatch.Native.Output;

/// <summary>What only some results of one slot have: the fate of a start, and the rounds of distributed play.</summary>
internal static class SlotExtras
{
    public static void Add(Reply reply, Solution[] solutions, int users)
    {
        if (solutions[0].Start is not null)
        {
            AddStarts(reply, solutions, users);
        }

        if (Array.Exists(solutions, solution => solution.Learning is not null))
        {
            AddRounds(reply, solutions);
        }
    }

    private static void AddStarts(Reply reply, Solution[] solutions, int users)
    {
        Array.ConvertAll(solutions, solution => solution.Start!.Objective).CopyTo(reply.Reals("start_objective", 0), 0);
        Array.ConvertAll(solutions, solution => solution.Start!.HandoverCost).CopyTo(reply.Reals("handover_cost", 0), 0);
        Array.ConvertAll(solutions, solution => (long)solution.Start!.LinksGone).CopyTo(reply.Integers("start_links_gone", 0), 0);
        Array.ConvertAll(solutions, solution => (long)solution.Start!.NewLinks).CopyTo(reply.Integers("new_links", 0), 0);
        long[] before = reply.Integers("start_cell", -1, users);
        foreach (var (index, solution) in solutions.Index())
        {
            int first = index * users;
            Array.ForEach(solution.Network.ProtectedUsers, user => before[first + user] = solution.Network.ServingCell[user]);
            foreach (Assignment pair in solution.Assignments)
            {
                before[first + pair.User] = pair.Cell;
            }

            foreach (LinkChange change in solution.Start!.Changes)
            {
                before[first + change.User] = change.From ?? -1;
            }
        }
    }

    private static void AddRounds(Reply reply, Solution[] solutions)
    {
        int most = solutions.Max(solution => solution.Learning?.Rounds ?? 0);
        Array.ConvertAll(solutions, solution => (long)(solution.Learning?.Rounds ?? 0)).CopyTo(reply.Integers("rounds", 0), 0);
        Array.ConvertAll(solutions, solution => solution.Learning?.Messages ?? 0).CopyTo(reply.Integers("messages", 0), 0);
        double[] byRound = reply.Reals("convergence", double.NaN, most);
        foreach (var (index, solution) in solutions.Index())
        {
            solution.Learning?.ObjectiveByRound.ToArray().CopyTo(byRound, index * most);
        }
    }
}
