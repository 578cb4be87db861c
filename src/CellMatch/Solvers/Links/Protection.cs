namespace CellMatch.Solvers.Links;

/// <summary>A guard for each protected user, and how much of its power each cell could use if it were alone with them.</summary>
internal readonly ref struct Protection
{
    public Protection(Network network, Rules rules, LinkCondition condition, scoped in Background background, Scratch scratch)
    {
        Span<double> usable = scratch.Take<double>(network.CellPower.Length).AsSpan(0, network.CellPower.Length);
        background.SwitchablePower.CopyTo(usable);
        UsablePower = usable;
        Guards = scratch.Take<Link>(network.ProtectedUsers.Length);
        for (int i = 0; i < network.ProtectedUsers.Length; i++)
        {
            Link guard = GuardOf(network, network.ProtectedUsers[i], background);
            Guards[i] = guard;
            ReadOnlySpan<int> heard = network.Gains.HeardCells(guard.User);
            ReadOnlySpan<double> gains = network.Gains.HeardGains(guard.User);
            for (int j = 0; j < heard.Length; j++)
            {
                if (condition.Load(guard.Ceiling, usable[heard[j]] * gains[j]) > guard.Budget)
                {
                    usable[heard[j]] = rules.PowerControl ? PowerOrSilence(network, heard[j], guard.Budget / gains[j]) : 0;
                }
            }
        }
    }

    /// <summary>The protected users' links, in their order. The array may be longer.</summary>
    public Link[] Guards { get; }

    /// <summary>Without power control, a cell's whole power or 0.</summary>
    public ReadOnlySpan<double> UsablePower { get; }

    private static double PowerOrSilence(Network network, int cell, double most) => most < network.CellMinPower?[cell] ? 0 : most;

    private static Link GuardOf(Network network, int user, scoped in Background background)
    {
        int cell = network.ServingCell[user];
        double signal = network.CellPower[cell] * network.Gains.Between(user, cell);
        var guard = new Link(user, cell, signal, LinkCondition.Ceiling(signal, network.UserThreshold[user]), 0, 0);
        return guard with { Budget = Math.Max(Link.LeastBudget, background.BudgetOf(guard)) };
    }
}
