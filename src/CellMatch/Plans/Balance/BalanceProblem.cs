namespace CellMatch.Plans.Balance;

/// <summary>
/// The users that have a rate under given settings, each with its links by falling rate. Weights are scaled to a mean of 1. The logarithm of the
/// objective, times the total weight, is a constant plus the <i>utility</i>: the sum of weight times log rate, less each cell's
/// <see cref="Crowding"/>. Immutable.
/// </summary>
internal sealed class BalanceProblem
{
    private readonly double constant;

    public BalanceProblem(Network network, Reception reception, RateModel? rate)
    {
        List<int> users = [];
        List<int[]> cells = [];
        List<double[]> logRates = [];
        List<(double Loss, int Cell)> links = [];
        foreach (int user in UserMatching.FreeUsers(network))
        {
            links.Clear();
            foreach (HeardCell link in reception.Covering(user))
            {
                if ((rate?.Of(link.Levels) ?? 1) is > 0 and double own)
                {
                    links.Add((-Math.Log(own), link.Cell));
                }
            }

            if (links.Count > 0)
            {
                links.Sort();
                users.Add(user);
                cells.Add([.. links.Select(link => link.Cell)]);
                logRates.Add([.. links.Select(link => -link.Loss)]);
            }
        }

        Network = network;
        Users = [.. users];
        CellsOf = [.. cells];
        LogRates = [.. logRates];
        HasEqualWeights = users.TrueForAll(user => network.UserWeight[user] == network.UserWeight[users[0]]);
        double mean = users.Sum(user => network.UserWeight[user]) / Math.Max(1, users.Count);
        Weights = Array.ConvertAll(Users, user => HasEqualWeights ? 1 : Math.Max(network.UserWeight[user] / mean, 1e-200));
        Capacities = [.. network.Cells.Select(cell => cell.MaxUsers ?? int.MaxValue)];
        constant = Weights.Sum(Crowding);
    }

    public Network Network { get; }

    /// <summary>Their indices in the network. Elsewhere a user is a place in this list, and a link a place in its user's lists.</summary>
    public int[] Users { get; }

    public int[][] CellsOf { get; }

    public double[][] LogRates { get; }

    public double[] Weights { get; }

    public bool HasEqualWeights { get; }

    public int[] Capacities { get; }

    /// <summary>W ln W, for the weight W on a cell.</summary>
    public static double Crowding(double weight) => weight > 0 ? weight * Math.Log(weight) : 0;

    /// <summary>The geometric mean of the throughputs at a utility.</summary>
    public double ObjectiveOf(double utility) => Users.Length == 0 ? 0 : Math.Exp((utility + constant) / Users.Length);

    /// <summary>The weight on each cell, given each user's link.</summary>
    public double[] LoadsOf(int[] links)
    {
        var loads = new double[Capacities.Length];
        for (int user = 0; user < links.Length; user++)
        {
            loads[CellsOf[user][links[user]]] += Weights[user];
        }

        return loads;
    }

    public double UtilityOf(int[] links) => links.Select((link, user) => Weights[user] * LogRates[user][link]).Sum() - LoadsOf(links).Sum(Crowding);
}
