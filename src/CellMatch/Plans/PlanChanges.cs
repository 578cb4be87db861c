namespace CellMatch.Plans;

/// <summary>The changes of a plan from today, each with the weight that undoing it alone would lose.</summary>
internal static class PlanChanges
{
    /// <summary>With capacities each change needs a matching of its own. This is the most changes times gains for which that is done.</summary>
    private const double MostWork = 3e8;

    public static SettingChange[] Of(CellPlan plan)
    {
        if (plan.Options.Today is not { } given)
        {
            return [];
        }

        Network network = plan.Network;
        CellSetting?[] today = CellSetting.ByCell(network, given), planned = CellSetting.ByCell(network, plan.Settings);
        int[] changed = [.. Enumerable.Range(0, today.Length).Where(cell => !CellSetting.AreSame(today[cell], planned[cell]))];
        var reception = Reception.Of(network, plan.Options, given);
        Array.ForEach(changed, cell => reception.Set(cell, planned[cell]));

        bool hasCapacities = network.Cells.Any(cell => cell.MaxUsers is not null);
        if (changed.Length == 0 || (hasCapacities && (double)changed.Length * network.Gains.EntryCount > MostWork))
        {
            return Array.ConvertAll(changed, cell => new SettingChange(cell, today[cell], planned[cell], null));
        }

        Func<int, double> lossAround = hasCapacities ? LossOfMatching(network, reception) : LossOfHearers(network, reception);
        return Array.ConvertAll(changed, cell =>
        {
            reception.Set(cell, today[cell]);
            double worth = lossAround(cell);
            reception.Set(cell, planned[cell]);
            return new SettingChange(cell, today[cell], planned[cell], worth);
        });
    }

    /// <summary>Returns how much less is served than now, once some cell has changed.</summary>
    private static Func<int, double> LossOfMatching(Network network, Reception reception)
    {
        var matching = new UserMatching(network, UserMatching.FreeUsers(network));
        double served = matching.Match(reception);
        return _ => served - matching.Match(reception);
    }

    /// <summary>The same without capacities, where only the users that hear the cell can fare otherwise.</summary>
    private static Func<int, double> LossOfHearers(Network network, Reception reception)
    {
        List<int>[] hearers = [.. network.Cells.Select(_ => new List<int>())];
        var served = new double[network.Users.Length];
        foreach (int user in UserMatching.FreeUsers(network))
        {
            served[user] = Served(user);
            foreach (int cell in network.Gains.HeardCells(user))
            {
                hearers[cell].Add(user);
            }
        }

        return cell => hearers[cell].Sum(user => served[user] - Served(user));

        double Served(int user) => reception.Covering(user).IsEmpty ? 0 : network.UserWeight[user];
    }
}
