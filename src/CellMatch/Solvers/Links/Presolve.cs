namespace CellMatch.Solvers.Links;

/// <summary>Turns a network into its <see cref="LinkTable"/>, in time and memory that follow the number of gains.</summary>
internal static class Presolve
{
    /// <summary>With more gains, or steps of them, than this the links are found twice, to count them and to place them, since a list of them would triple their memory.</summary>
    private const int MostGainsToList = 1 << 18;

    /// <summary>Links are counted and placed this many at a time, so that their waits for memory overlap.</summary>
    private const int Batch = 512;

    /// <summary>The table, with no limit on time and in memory of its own.</summary>
    public static LinkTable Run(Network network, Rules rules) => Run(network, rules, Scratch.None, new Pacer(null))!;

    /// <summary>The table; null if the run was interrupted. Once it has <paramref name="enoughLinks"/>, later users are left out.</summary>
    public static LinkTable? Run(Network network, Rules rules, Scratch scratch, Pacer pacer, int enoughLinks = int.MaxValue)
    {
        RateTableLimit.Check(network, rules);
        var condition = new LinkCondition(rules.Reliability);
        var finder = LinkFinder.Of(network, rules, scratch, out Protection protection);
        bool findsTwice = (long)network.Gains.EntryCount * Math.Max(1, (rules.Rate?.Steps.Count ?? 0) / RateTableLimit.FreeSteps) > MostGainsToList && enoughLinks == int.MaxValue;
        var sorter = new LinkSorter(network.CellPower.Length, scratch);
        int reached = 0;
        bool hasSharedUsers = false;
        for (int user = 0; user < network.UserNoise.Length && finder.Found.Length < enoughLinks; user++)
        {
            int links = network.ServingCell[user] < 0 ? finder.Visit(user) : 0;
            reached += links > 0 ? 1 : 0;
            hasSharedUsers |= links > 1 && CanBeShared(condition, rules.LeastSinr(network.UserThreshold[user])) && finder.Found[^links].Cell != finder.Found[^1].Cell;
            if (findsTwice && finder.Found.Length >= Batch)
            {
                sorter.Count(finder.Found);
                finder.Forget();
            }

            if (pacer.Tick(8 + (4L * network.Gains.HeardCells(user).Length) + (rules.Rate is null ? 0 : 20L * links)))
            {
                return null;
            }
        }

        sorter.Count(finder.Found);
        sorter.MakeRoom();
        if (!(findsTwice ? FindAndPlace(network, ref finder, sorter, pacer) : sorter.Place(finder.Found, pacer)))
        {
            return null;
        }

        return new LinkTable(network, rules, condition, sorter.Links, sorter.CellStart, scratch)
        {
            AllGuards = protection.Guards,
            Floors = finder.Floors,
            Channels = Math.Clamp(reached, 1, rules.Channels),
            HasSharedUsers = hasSharedUsers,
        };
    }

    // The best case for two links of one user is two equal signals and no noise.
    private static bool CanBeShared(LinkCondition condition, double threshold)
    {
        double ceiling = LinkCondition.CeilingFactor(threshold);
        return condition.Holds(ceiling, 0, condition.Load(ceiling, 1));
    }

    /// <summary>False if the run was interrupted.</summary>
    private static bool FindAndPlace(Network network, ref LinkFinder finder, in LinkSorter sorter, Pacer pacer)
    {
        finder.Forget();
        for (int user = 0; user < network.UserNoise.Length; user++)
        {
            if (finder.Reasons[user] == UnservedReason.CrowdedOut)
            {
                _ = finder.Visit(user);
                pacer.Count(4L * network.Gains.HeardCells(user).Length);
            }

            if (finder.Found.Length >= Batch)
            {
                if (!sorter.Place(finder.Found, pacer))
                {
                    return false;
                }

                finder.Forget();
            }
        }

        return sorter.Place(finder.Found, pacer);
    }
}
