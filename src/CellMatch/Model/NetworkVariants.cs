namespace CellMatch;

/// <summary>
/// The networks that solvers derive for their subproblems. A variant's arrays no longer agree with its <see cref="Network.Cells"/> and
/// <see cref="Network.Users"/>, so it is for solving only. Given arrays are neither copied nor checked.
/// </summary>
internal static class NetworkVariants
{
    public static Network WithWeights(this Network network, double[] userWeights, double[] cellWeights) =>
        new(network, network.Gains) { UserWeight = userWeights, CellWeight = cellWeights, HasHiddenWeights = true };

    /// <summary>A link whose pair is not in a start becomes worth less.</summary>
    public static Network WithHandover(this Network network, ReadOnlySpan<Assignment> start, double cost)
    {
        var startCell = new int[network.Gains.UserCount];
        Array.Fill(startCell, -1);
        foreach (Assignment pair in start)
        {
            startCell[pair.User] = pair.Cell;
        }

        return new(network, network.Gains) { Handover = new Handover(startCell, cost) };
    }

    /// <summary>Each free user's threshold becomes the SINR that it needs for the lowest rate. Without rates it is the same network.</summary>
    public static Network WithLeastSinrs(this Network network, Rules rules)
    {
        if (rules.Rate is null)
        {
            return network;
        }

        double[] thresholds = [.. network.UserThreshold];
        for (int user = 0; user < thresholds.Length; user++)
        {
            thresholds[user] = network.ServingCell[user] < 0 ? rules.LeastSinr(thresholds[user]) : thresholds[user];
        }

        return new(network, network.Gains) { UserThreshold = thresholds, Handover = network.Handover is null ? null : network.Handover with { AwaitsRates = true } };
    }

    /// <summary>Every user's threshold, a protected one's too, is multiplied by a factor.</summary>
    public static Network WithThresholdsTimes(this Network network, double factor) =>
        new(network, network.Gains) { UserThreshold = Array.ConvertAll(network.UserThreshold, threshold => threshold * factor) };

    /// <summary>Under a rate table, a rate then counts only up to its user's cap.</summary>
    public static Network WithRateCaps(this Network network, double[]? caps) => new(network, network.Gains) { RateCaps = caps };

    /// <summary>A free user becomes protected, and a switchable cell is always on to serve it.</summary>
    public static Network WithProtected(this Network network, int user, int cell)
    {
        bool[] isAlwaysOn = [.. network.IsAlwaysOn];
        int[] servingCell = [.. network.ServingCell];
        isAlwaysOn[cell] = true;
        servingCell[user] = cell;
        return new(network, network.Gains) { IsAlwaysOn = isAlwaysOn, ServingCell = servingCell, ProtectedUsers = Network.UsersWithCell(servingCell) };
    }

    /// <summary>One cell may no longer serve one user.</summary>
    public static Network WithBarred(this Network network, int user, int cell)
    {
        int[]?[] allowed = network.AllowedCells is null ? new int[]?[network.Users.Length] : [.. network.AllowedCells];
        allowed[user] = Array.FindAll(allowed[user] ?? network.Gains.HeardCells(user).ToArray(), other => other != cell);
        return new(network, network.Gains) { AllowedCells = allowed };
    }
}
