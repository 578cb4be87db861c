namespace CellMatch.Solvers.Links;

/// <summary>
/// Bounds that ignore interference. A user takes one link, so no answer beats the sum of the users' heaviest links; a cell
/// takes one link a channel, so none beats that sum over the cells either.
/// </summary>
internal static class CountingBound
{
    /// <summary>The share that covers the rounding of a sum of loads taken in another order.</summary>
    public const double LoadRounding = 1e-12;

    public static double Of(LinkTable table)
    {
        Span<double> heaviest = table.UserCount <= 256 ? stackalloc double[table.UserCount] : new double[table.UserCount];
        double byCells = 0;
        double byUsers = 0;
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

    /// <summary>How many of these loads can fit into a room together. It sorts them.</summary>
    public static int MostThatFit(Span<double> loads, double room)
    {
        loads.Sort();
        int count = 0;
        for (double sum = 0; count < loads.Length && sum + loads[count] <= room * (1 + LoadRounding); count++)
        {
            sum += loads[count];
        }

        return count;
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
        var users = default(Weights);
        for (int user = 0; user < network.UserWeight.Length; user++)
        {
            users = users.With(network.ServingCell[user] < 0 ? network.UserWeight[user] : 0);
        }

        var cells = default(Weights);
        for (int cell = 0; cell < network.CellWeight.Length; cell++)
        {
            cells = cells.With(network.IsAlwaysOn[cell] ? 0 : network.CellWeight[cell]);
        }

        // A product too small for a double loses up to a unit of the last place.
        double bound = Math.Min(users.Sum * cells.Most, cells.Sum * users.Most * rules.Channels) * MostRate(network, rules.Rate);
        return users.Most > 0 && cells.Most > 0 ? bound + (network.UserWeight.Length * double.Epsilon) : 0;
    }

    /// <summary>A rate that no link exceeds: a table's last, or that of the largest power and gain over the least noise.</summary>
    private static double MostRate(Network network, RateModel? rate)
    {
        if (rate is null || network.Gains.EntryCount == 0)
        {
            return 1;
        }

        double gain = 0;
        for (int user = 0; user < network.Gains.UserCount; user++)
        {
            foreach (double entry in network.Gains.HeardGains(user))
            {
                gain = double.MaxNative(gain, entry);
            }
        }

        return rate.Of(new LinkLevels(gain * network.CellPower.Max(), 0, network.UserNoise.Min()));
    }

    private readonly record struct Weights(double Sum, double Most)
    {
        public Weights With(double weight) => new(Sum + weight, double.MaxNative(Most, weight));
    }
}
