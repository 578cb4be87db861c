namespace CellMatch.Solvers.Links;

/// <summary>
/// Bounds that ignore interference. A user takes one link, so no answer beats the sum of the users' heaviest links; a cell
/// takes one link a channel, so none beats that sum over the cells either.
/// </summary>
internal static class CountingBound
{
    public static double Of(LinkTable table)
    {
        Span<double> heaviest = table.UserCount <= 256 ? stackalloc double[table.UserCount] : new double[table.UserCount];
        double byCells = 0, byUsers = 0;
        for (int cell = 0; cell < table.CellCount; cell++)
        {
            byCells += HeaviestLink(table, cell) * Math.Min(table.Channels, table.LinksOf(cell).Length);
        }

        foreach (ref readonly Link link in table.Links)
        {
            heaviest[link.User] = double.MaxNative(heaviest[link.User], link.Weight);
        }

        foreach (double weight in heaviest)
        {
            byUsers += weight;
        }

        return Math.Min(byCells, byUsers);
    }

    public static double HeaviestLink(LinkTable table, int cell)
    {
        double heaviest = 0;
        foreach (ref readonly Link link in table.LinksOf(cell))
        {
            heaviest = double.MaxNative(heaviest, link.Weight);
        }

        return heaviest;
    }

    /// <summary>The bound for a run that was interrupted before it had its links.</summary>
    public static double WithoutLinks(Network network, Rules rules)
    {
        double[] users = [0, .. network.UserWeight.Where((_, user) => network.ServingCell[user] < 0)];
        double[] cells = [0, .. network.CellWeight.Where((_, cell) => !network.IsAlwaysOn[cell])];
        return Math.Min(users.Sum() * cells.Max(), cells.Sum() * users.Max() * rules.Channels);
    }
}
