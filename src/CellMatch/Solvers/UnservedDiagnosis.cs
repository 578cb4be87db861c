using CellMatch.Solvers.Links;

namespace CellMatch.Solvers;

/// <summary>Says why each free user without a link has none.</summary>
internal static class UnservedDiagnosis
{
    public static IReadOnlyList<UnservedUser> Explain(Network network, Rules rules, Assignment[] pairs, bool isOutage)
    {
        var isServed = new bool[network.Users.Length];
        foreach (Assignment pair in pairs)
        {
            isServed[pair.User] = true;
        }

        LinkTable? table = isOutage ? null : Presolve.Run(network, rules);
        var hasLinks = new bool[network.Users.Length];
        foreach (ref readonly Link link in table is null ? [] : table.Links)
        {
            hasLinks[link.User] = true;
        }

        List<UnservedUser> unserved = [];
        for (int user = 0; user < isServed.Length; user++)
        {
            if (!isServed[user] && network.ServingCell[user] < 0)
            {
                // Of the links that hold, the table leaves out only those of weight 0.
                UnservedReason reason = table?.Reasons[user] ?? UnservedReason.Outage;
                unserved.Add(new UnservedUser(user, reason == UnservedReason.CrowdedOut && !hasLinks[user] ? UnservedReason.NoWeight : reason));
            }
        }

        return unserved.AsReadOnly();
    }
}
