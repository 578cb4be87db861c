namespace CellMatch.Frames.Goals;

/// <summary>The largest weighted geometric mean of the throughputs.</summary>
internal sealed class ProportionalGoal : Goal
{
    /// <summary>Searches weigh no user below this share of the mean, so that the lightest still get time that a double can tell from none.</summary>
    private const double LeastShareOfMean = 1e-8;

    private readonly double[] weights;

    public ProportionalGoal(FrameProblem problem)
        : base(FrameGoal.Proportional, problem)
    {
        double total = problem.Users.Sum(user => problem.Network.Users[user].Weight);
        weights = problem.ByUser(user => problem.Network.Users[user].Weight / total);
        Claims = problem.ByUser(user => Math.Max(weights[user], LeastShareOfMean / problem.Users.Length));
    }

    public override double[] Claims { get; }

    public override double ValueOf(double[] throughputs)
    {
        bool servesAll = Problem.Users.All(user => throughputs[user] > 0);
        return servesAll ? Math.Exp(Problem.Users.Sum(user => weights[user] * Math.Log(throughputs[user]))) : 0;
    }

    /// <summary>
    /// With weights w that sum to 1, the geometric mean of price · throughput / w is at most their arithmetic mean, Σ price · throughput,
    /// and that is at most the slot bound.
    /// </summary>
    public override double RawBoundOf(DualBound prices)
    {
        double logOfPrices = Problem.Users.Where(user => weights[user] > 0).Sum(user => weights[user] * (Math.Log(prices.Prices[user]) - Math.Log(weights[user])));
        return prices.SlotBound * Math.Exp(-logOfPrices) * (1 + Rounding);
    }
}
