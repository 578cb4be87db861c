using CellMatch.Solvers.Links;

namespace CellMatch.Solvers;

/// <summary>Says why each free user without a link has none.</summary>
internal static class UnservedDiagnosis
{
    public static IReadOnlyList<UnservedUser> Explain(Network network, Rules rules, Assignment[] pairs, bool isOutage)
    {
        var isServed = new bool[network.Gains.UserCount];
        foreach (Assignment pair in pairs)
        {
            isServed[pair.User] = true;
        }

        Scratch scratch = Job.ScratchFor(network);
        using Scratch.Loan loan = scratch.Lend();
        LinkFinder finder = isOutage ? default : LinkFinder.Of(network, rules, scratch, out _);
        List<UnservedUser> unserved = [];
        for (int user = 0; user < isServed.Length; user++)
        {
            if (!isServed[user] && network.ServingCell[user] < 0)
            {
                unserved.Add(new UnservedUser(user, isOutage ? UnservedReason.Outage : ReasonOf(user, ref finder)));
            }
        }

        return unserved.AsReadOnly();
    }

    /// <summary>Of the links that hold, the finder leaves out only those of weight 0.</summary>
    private static UnservedReason ReasonOf(int user, ref LinkFinder finder)
    {
        finder.Forget();
        bool hasLinks = finder.Visit(user) > 0;
        return finder.Reasons[user] == UnservedReason.CrowdedOut && !hasLinks ? UnservedReason.NoWeight : finder.Reasons[user];
    }
}
