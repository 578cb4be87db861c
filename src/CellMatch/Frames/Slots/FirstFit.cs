using CellMatch.Frames.Goals;

namespace CellMatch.Frames.Slots;

/// <summary>Each user, the neediest first, joins the first slot in which one of its links disturbs nobody, or opens a new one.</summary>
internal static class FirstFit
{
    /// <summary>Once this many slots are open they are all closed, which keeps the time linear where thousands of users share a cell.</summary>
    private const int MostOpenSlots = 128;

    /// <summary>Returns a draft that serves each user once, with lengths that meet the needs.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="needs">Each user's need.</param>
    /// <param name="hardness">Gets the number of slots that turned each user away.</param>
    public static Draft Run(FrameProblem problem, double[] needs, double[] hardness)
    {
        var inserter = new Inserter(problem);
        List<OpenSlot> open = [];
        List<Column> columns = [];
        foreach (int user in problem.UsersByFalling(needs))
        {
            // The best link is tried everywhere first: that is quick, and it leaves the most room for later users.
            ReadOnlySpan<int> links = LinksToTry(problem, user);
            int at = Join(inserter, open, user, links[..1]);
            hardness[user] = at;
            at = at < open.Count ? at : Join(inserter, open, user, links[1..]);
            if (at == MostOpenSlots)
            {
                columns.AddRange(open.Select(slot => slot.ToColumn()));
                open.Clear();
                at = 0;
            }

            if (at == open.Count)
            {
                open.Add(new OpenSlot(problem.Coupling));
                _ = inserter.TryInsert(open[at], user, Valuation.KeepAll);
            }
        }

        columns.AddRange(open.Select(slot => slot.ToColumn()));
        return SlotLengths.Meeting(needs, columns);
    }

    /// <summary>A user's links. Under rates it is only the easiest at a good rate.</summary>
    private static ReadOnlySpan<int> LinksToTry(FrameProblem problem, int user)
    {
        ReadOnlySpan<int> links = problem.Coupling.LinksOf(user);
        if (problem.Rules.Rate is null)
        {
            return links;
        }

        double good = problem.Survey.GoodRate(user);
        int at = 0;
        while (at < links.Length - 1 && problem.Coupling.Table[links[at]].Weight < good)
        {
            at++;
        }

        return links.Slice(at, 1);
    }

    /// <summary>Puts a user into the first slot that has room for one of these links. Returns its place, or the number of slots.</summary>
    private static int Join(Inserter inserter, List<OpenSlot> slots, int user, ReadOnlySpan<int> links)
    {
        inserter.Begin(user, Valuation.KeepAll, 0);
        for (int at = 0; at < slots.Count && !links.IsEmpty; at++)
        {
            inserter.Consider(slots[at], links);
            if (inserter.Apply())
            {
                return at;
            }
        }

        return slots.Count;
    }
}
