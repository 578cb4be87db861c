using CellMatch.Solvers.Links;

namespace CellMatch.Solvers.Exact;

/// <summary>Adds the guards and frozen links of one channel to a subproblem, each as a group of alternatives.</summary>
internal readonly struct RequirementWriter(LinkTable table, Subproblem problem, ChannelView view)
{
    public int Channel => view.Channel;

    /// <summary>Adds a guard as a requirement of its own, and says whether the carriers could break it.</summary>
    public bool AddGuard(in Link guard) => End(isNeedless: Offer(guard, -1));

    /// <summary>Adds an alternative to the open requirement. True if it holds whatever the carriers do, which makes the requirement needless.</summary>
    /// <param name="link">The frozen link or guard.</param>
    /// <param name="index">Its index in the link table; -1 for a guard.</param>
    /// <param name="share">The share of its full power that the link's cell transmits.</param>
    public bool Offer(in Link link, int index, double share = 1)
    {
        double room = table.Room(link, share) - view.OutsideLoad(link);
        if (room < 0 && !problem.OpenGroup.IsEmpty)
        {
            return false;
        }

        // The first alternative is the one that holds now, so only rounding can make its room negative.
        Span<double> row = problem.NextRow();
        view.WriteLoads(link, Math.Max(room, Link.LeastBudget), row);
        if (Kernels.ClippedSum(row) < 1)
        {
            return true;
        }

        problem.Add(index, -1, 0);
        return false;
    }

    /// <summary>Ends the open requirement, and says whether it was kept.</summary>
    public bool End(bool isNeedless)
    {
        if (isNeedless)
        {
            problem.DiscardOpenGroup();
            return false;
        }

        problem.CloseGroup();
        return true;
    }
}
